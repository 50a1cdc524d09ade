#version 460
// Sorts one chunk in shared memory. The lists are those of the tiles, or the view's one list of all merged sprites.
#pragma variants tiles view
#include "include/constants.glsl"
layout(local_size_x = 128, local_size_x_id = SORT_LANES_ID) in;
#include "sort/block_sort.glsl"
#include "draw/order/chunks.glsl"
#include "draw/view_counters.glsl"

layout(push_constant) uniform SortChunksPush {
    Merging merging;
    uint corners;
} push;

layout(std430) buffer Lists { uvec2 lists[]; };

#ifdef VARIANT_TILES
layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Chunks { Chunk chunks[]; };

Chunk find_chunk() {
    if (this_chunk() >= view_counters.chunks) return Chunk(0, 0, 0, 0);
    return chunks[dealt_chunk(view_counters.chunks)];
}
#else
layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };

// The host dispatches this pass for the most pairs that there could be. It sizes what follows.
Chunk find_chunk() {
    uint count = view_counters.pairs;
    if (gl_GlobalInvocationID.x == 0) view_counters.draws[MERGED_DRAW] = draw_arguments(0, count, push.corners);
    if (gl_GlobalInvocationID.x < merges_for(count, push.merging)) view_counters.merges[gl_GlobalInvocationID.x] = merge_groups(chunks_for(count));
    return Chunk(0, 0, count, gl_WorkGroupID.x);
}
#endif

uint from, to;

uvec2 load_pair(uint index) { return lists[from + index]; }

void store_pair(uint index, uvec2 pair) { lists[to + index] = pair; }

void main() {
    Chunk chunk = find_chunk();
    uint skipped = chunk.index * BITONIC_BLOCK;
    from = chunk.first + skipped;
    to = start_before(0, chunk, push.merging) + skipped;
    if (skipped < chunk.count) sort_block(min(chunk.count - skipped, BITONIC_BLOCK));
}
