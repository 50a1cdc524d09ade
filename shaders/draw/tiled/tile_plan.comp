#version 460
// Gives each tile its place in the list memory, and lists the chunks, those of deep tiles first. If the
// lists do not fit, it leaves every tile empty and hands the frame to the sort and the quads. One workgroup.
#include "draw/tiled/tiles.glsl"
#include "sort/size.glsl"
layout(local_size_x = WIDE_GROUP) in;
#include "include/scan.glsl"

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) buffer TileGroupBuffer { TileGroups groups; };
layout(std430) writeonly buffer SortSizeBuffer { SortSize size; };
layout(std430) readonly buffer TileCounts { uint tile_counts[]; };
layout(std430) writeonly buffer TileCursors { uint tile_cursors[]; };
layout(std430) writeonly buffer Chunks { Chunk chunks[]; };

shared uint deepest;

// A deep tile's chunks are whole, since each later holds a picture of the tile.
uint room_for(uint count) { return count > BITONIC_BLOCK ? chunks_for(count) * BITONIC_BLOCK : count; }

void main() {
    if (gl_LocalInvocationIndex == 0) deepest = 0;
    uint tile_count = tile_grid().x * tile_grid().y;
    uvec2 tiles = share_of(tile_count);
    uvec3 share = uvec3(0); // entries, chunks of deep tiles, shallow tiles
    uint most = 0;
    for (uint tile = tiles.x; tile < tiles.y; tile++) {
        uint count = tile_counts[tile];
        share += count > BITONIC_BLOCK ? uvec3(room_for(count), chunks_for(count), 0) : uvec3(count, 0, 1);
        most = max(most, chunks_for(count));
    }
    uvec3 total;
    uint first = sum_before(share.x, total.x);
    uint deep = sum_before(share.y, total.y);
    uint shallow = total.y + sum_before(share.z, total.z);
    bool fits = view_counters.bins <= push.capacity && view_counters.boxed_tiles.y == 0 && total.x <= push.capacity;
    atomicMax(deepest, most);

    for (uint tile = tiles.x; tile < tiles.y; tile++) {
        uint count = fits ? tile_counts[tile] : 0;
        tile_cursors[tile] = first;
        if (count > BITONIC_BLOCK) {
            for (uint index = 0; index < chunks_for(count); index++) chunks[deep++] = Chunk(tile, first, count, index);
        } else {
            chunks[fits ? shallow++ : tile] = Chunk(tile, first, count, 0);
        }
        first += room_for(count);
    }
    barrier();

    if (gl_LocalInvocationIndex != 0) return;
    uint deep_chunks = fits ? total.y : 0;
    view_counters.tile_entries = total.x;
    view_counters.overflowed = uint(!fits);
    view_counters.chunks = fits ? total.y + total.z : tile_count;
    view_counters.deep_chunks = deep_chunks;
    groups.scatter = uvec4(fits ? groups.bins.x : 0, 1, 1, 0);
    groups.chunks = chunk_groups(view_counters.chunks);
    groups.deep_chunks = chunk_groups(deep_chunks);
    for (uint merge = 0; merge < TILE_MERGES; merge++) groups.merges[merge] = chunk_groups(deepest > 1u << merge ? deep_chunks : 0);
    uint quads = push.is_sorted != 0 ? view_counters.merged_visible : view_counters.merged;
    view_counters.draws[MERGED_DRAW] = draw_arguments(0, fits ? 0 : quads, push.corners);
    size = fits ? sort_size(0, 0) : sort_size(view_counters.merged, view_counters.merged_visible);
}
