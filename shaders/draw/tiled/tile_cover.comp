#version 460
// Finds which tiles of its bin a sprite really shows in, and counts each tile's sprites.
#include "draw/stored_sprites.glsl"
#include "draw/tiled/tiles.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) buffer Lists { uvec2 lists[]; };
layout(std430) buffer TileCounts { uint tile_counts[]; };

void main() {
    bool fits = view_counters.bins <= push.capacity && view_counters.boxed_tiles.y == 0;
    if (!fits || gl_GlobalInvocationID.x >= view_counters.bins) return;
    uvec2 record = lists[push.capacity + gl_GlobalInvocationID.x];
    Footprint footprint = footprints[record.x];
    Paint paint = paints[record.x];
    bool is_disc = (material_of(paint) & MATERIAL_DISC) != 0;
    uvec4 under = tiles_under(footprint, paint);
    mat2 to_sprite = inverse_of(axes_of(footprint, paint));
    vec2 tile_reach = extent_of(to_sprite) * (0.5 * TILE - 0.49);

    uint touched = 0;
    for (uint bit = 0; bit < BIN * BIN; bit++) {
        uvec2 tile = first_tile_of_bin(record) + uvec2(bit % BIN, bit / BIN);
        // Along the sprite's own axes, how far its centre is from the tile's nearest pixel.
        vec2 gap = max(abs(to_sprite * ((vec2(tile) + 0.5) * TILE - footprint.center)) - tile_reach, 0.0);
        bool boxed = all(greaterThanEqual(tile, under.xy)) && all(lessThan(tile, under.zw));
        touched |= uint(boxed && (is_disc ? dot(gap, gap) : max(gap.x, gap.y)) <= 1.0) << bit;
    }
    uint shown = 0;
    for (; touched != 0; touched &= touched - 1) {
        uint bit = findLSB(touched);
        uint tile = tile_of_bit(record, bit);
        if (HAS_SCENE && footprint.distance > tile_ranges[tile].y) continue;
        atomicAdd(tile_counts[tile], 1);
        shown |= 1u << bit;
    }
    lists[push.capacity + gl_GlobalInvocationID.x].y = record.y | shown << 16;
}
