#version 460
// Sorts one chunk of a tile's list in shared memory.
#include "include/constants.glsl"
layout(local_size_x = 128, local_size_x_id = SORT_LANES_ID) in;
#include "sort/block_sort.glsl"
#include "draw/tiled/tiles.glsl"

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Chunks { Chunk chunks[]; };
layout(std430) buffer Lists { uvec2 lists[]; };

uint first;

uvec2 load_pair(uint index) { return lists[first + index]; }

void store_pair(uint index, uvec2 pair) { lists[first + index] = pair; }

void main() {
    if (this_chunk() >= view_counters.chunks) return;
    Chunk chunk = chunks[this_chunk()];
    first = chunk.first + chunk.index * BITONIC_BLOCK;
    uint count = min(chunk.count - chunk.index * BITONIC_BLOCK, BITONIC_BLOCK);
    if (count > 1) sort_block(count);
}
