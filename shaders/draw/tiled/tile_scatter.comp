#version 460
// Puts an entry for each sprite into the lists of its tiles. If they do not fit, it makes one list of all
// pairs instead.
#include "draw/stored_sprites.glsl"
#include "draw/tiled/tiles.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Pairs { Pair pairs[]; };
layout(std430) buffer Lists { uvec2 lists[]; };
layout(std430) buffer TileCursors { uint tile_cursors[]; };

uvec2 pair_at(uint place) { return uvec2(push.kept_pairs != 0 ? place : pairs[place].key, pairs[place].value); }

void main() {
    uint own = this_chunk() * WIDE_GROUP + gl_LocalInvocationIndex;
    if (view_counters.overflowed != 0) {
        if (own < max(view_counters.pairs, push.kept_pairs)) lists[own] = pair_at(own);
        return;
    }
    if (own >= view_counters.bins) return;
    uvec2 record = lists[record_at(own)];
    uvec2 pair = pair_at(record.x);
    Paint paint = paint_of(pair.y);
    ivec4 box = ivec4(pixels_under(shape_of(footprint_of(pair.y), paint, tilt_of(pair.y, paint))));
    for (uint shown = record.y >> 16; shown != 0; shown &= shown - 1) {
        uvec2 tile = tile_of_bit(record, findLSB(shown));
        uint entry = pair.y << QUARTER_BITS | quarters_under(box - ivec4(tile.xyxy * TILE));
        lists[atomicAdd(tile_cursors[number_of(tile)], 1)] = uvec2(pair.x, entry);
    }
}
