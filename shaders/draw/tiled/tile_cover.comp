#version 460
// Finds which tiles of its bin a sprite really shows in, and counts each tile's sprites.
#include "draw/stored_sprites.glsl"
#include "draw/tiled/tiles.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Pairs { Pair pairs[]; };
layout(std430) buffer Lists { uvec2 lists[]; };
layout(std430) buffer TileCounts { uint tile_counts[]; };

// How far a tile's pixel centres are from its middle, and a little more.
const float TILE_REACH = 0.5 * TILE - 0.49;

void main() {
    bool fits = view_counters.bins <= push.budget && view_counters.boxed_tiles.y == 0;
    if (!fits || gl_GlobalInvocationID.x >= view_counters.bins) return;
    uvec2 record = lists[record_at(gl_GlobalInvocationID.x)];
    uint sprite = pairs[record.x].value;
    Footprint footprint = footprint_of(sprite);
    Paint paint = paint_of(sprite);
    Shape shape = shape_of(footprint, paint, tilt_of(sprite, paint));
    uvec4 under = tiles_under(footprint, shape);
    bool is_round = !is_tilted(paint) && all(shape.outline.is_round);
    float nearest = shape.distances.z - dot(abs(shape.distances.xy), reach_of(shape));
    // All that it covers is within 1 of this matrix's points.
    mat3 from = shape.from_pixels;
    [[unroll]] for (uint column = 0; column < 3; column++) from[column].xy /= reach_of(shape);
    // How much further inside each of its four edges a tile gets than its middle.
    vec4 tile_reach = (abs(from[0].z + vec4(from[0].xy, -from[0].xy)) + abs(from[1].z + vec4(from[1].xy, -from[1].xy))) * TILE_REACH;

    uint touched = 0;
    for (uint bit = 0; bit < BIN * BIN; bit++) {
        uvec2 tile = tile_of_bit(record, bit);
        vec3 middle = from * vec3((vec2(tile) + 0.5) * TILE, 1);
        // Along the sprite's own axes, how far its centre is from the tile's nearest pixel.
        vec2 gap = max(max(-middle.xy - tile_reach.xy, middle.xy - tile_reach.zw), is_round ? 0.0 : -1e30);
        bool boxed = all(greaterThanEqual(tile, under.xy)) && all(lessThan(tile, under.zw));
        touched |= uint(boxed && (is_round ? dot(gap, gap) <= middle.z * middle.z : max(gap.x, gap.y) <= middle.z)) << bit;
    }
    uint shown = 0;
    for (; touched != 0; touched &= touched - 1) {
        uint bit = findLSB(touched);
        uint tile = number_of(tile_of_bit(record, bit));
        if (HAS_SCENE && nearest > tile_ranges[tile].y) continue;
        atomicAdd(tile_counts[tile], 1);
        shown |= 1u << bit;
    }
    lists[record_at(gl_GlobalInvocationID.x)].y = record.y | shown << 16;
}
