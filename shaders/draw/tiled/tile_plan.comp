#version 460
// Gives each tile its place in the list memory, and lists the chunks, those of deep tiles first. If the lists do not
// fit, the same passes sort one list of all sprites, and quads draw that. One workgroup.
#include "draw/tiled/tiles.glsl"
layout(local_size_x = WIDE_GROUP) in;
#include "include/scan.glsl"

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) buffer TileGroupBuffer { TileGroups groups; };
layout(std430) readonly buffer TileCounts { uint tile_counts[]; };
layout(std430) writeonly buffer TileCursors { uint tile_cursors[]; };
layout(std430) writeonly buffer Chunks { Chunk chunks[]; };

shared uint longest;

// A deep tile's chunks are whole, since each later holds a picture of the tile.
uint room_for(uint count) { return count > BITONIC_BLOCK ? chunks_for(count) * BITONIC_BLOCK : count; }

void size_the_passes(uint chunk_count, uint deep_chunks, uint longest_list) {
    view_counters.chunks = chunk_count;
    view_counters.deep_chunks = deep_chunks;
    groups.sort = chunk_groups(chunk_count);
    for (uint merge = 0; merge < merges_for(longest_list, push.merging); merge++) view_counters.merges[merge] = merge_groups(deep_chunks);
}

void hand_to_the_quads() {
    uint count = max(view_counters.pairs, push.kept_pairs);
    for (uint index = gl_LocalInvocationIndex; index < chunks_for(count); index += WIDE_GROUP) chunks[index] = Chunk(0, 0, count, index);
    if (gl_LocalInvocationIndex != 0) return;
    size_the_passes(chunks_for(count), chunks_for(count), count);
    groups.scatter = chunk_groups(divide_up(count, WIDE_GROUP));
    view_counters.overflowed = 1;
    view_counters.draws[MERGED_DRAW] = draw_arguments(0, count, push.corners);
}

void main() {
    if (gl_LocalInvocationIndex == 0) longest = 0;
    uvec2 tiles = share_of(tile_grid().x * tile_grid().y);
    uvec3 share = uvec3(0); // entries, chunks of deep tiles, shallow tiles
    uint most = 0;
    for (uint tile = tiles.x; tile < tiles.y; tile++) {
        uint count = tile_counts[tile];
        share += count > BITONIC_BLOCK ? uvec3(room_for(count), chunks_for(count), 0) : uvec3(count, 0, count != 0);
        most = max(most, count);
    }
    uvec3 total;
    uint first = sum_before(share.x, total.x);
    uint deep = sum_before(share.y, total.y);
    uint shallow = total.y + sum_before(share.z, total.z);
    atomicMax(longest, most);
    barrier();

    if (gl_LocalInvocationIndex == 0) view_counters.tile_entries = total.x;
    if (view_counters.bins > push.budget || view_counters.boxed_tiles.y != 0 || total.x > push.budget) {
        hand_to_the_quads();
        return;
    }
    for (uint tile = tiles.x; tile < tiles.y; tile++) {
        uint count = tile_counts[tile];
        tile_cursors[tile] = first;
        if (count > BITONIC_BLOCK) {
            for (uint index = 0; index < chunks_for(count); index++) chunks[deep++] = Chunk(tile, first, count, index);
        } else if (count != 0) {
            chunks[shallow++] = Chunk(tile, first, count, 0);
        }
        first += room_for(count);
    }

    if (gl_LocalInvocationIndex != 0) return;
    uint chunk_count = total.y + total.z;
    size_the_passes(chunk_count, total.y, longest);
    groups.scatter = chunk_groups(groups.bins.x);
    groups.blend = chunk_groups(chunk_count);
    groups.stack = chunk_groups(total.y);
    groups.composite = uvec4(6 * chunk_count, 1, 0, 0);
    view_counters.draws[MERGED_DRAW] = draw_arguments(0, 0, push.corners);
}
