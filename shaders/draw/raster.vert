#version 460
// Makes the corners of a quad, or a point, from a sprite. There are no vertex buffers.
#pragma variants quads_upright quads_turned quads_rich quads_layered points_upright points_turned points_rich
#include "draw/corners.glsl"
#include "draw/stored_sprites.glsl"
#include "draw/view_counters.glsl"
#include "sort/pair.glsl"

// A kept order holds all sprites, so there each of the two draws leaves out those of the other.
layout(constant_id = 30) const bool SPLITS_BY_BLEND = false;
// Whether this is the draw of the sprites that multiply.
layout(constant_id = 36) const bool MULTIPLYING = false;

layout(push_constant) uniform RasterPush {
    Raster raster;
    uint draw;
    uint corners;
    uint is_sorted;
} push;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Pairs { Pair pairs[]; };

void main() {
    // Only a sprite with an image can be fitted.
    bool fitted = HAS_DETAILS && push.corners == 8;
#ifdef VARIANT_QUADS
    uint index = gl_InstanceIndex * view_counters.draws[push.draw].per_instance + (gl_VertexIndex >> (fitted ? 3 : 2));
#else
    uint index = gl_VertexIndex;
#endif
    index += view_counters.draws[push.draw].first;
    uint last = view_counters.draws[push.draw].last;
    uint sprite = min(index, last);
    if (push.is_sorted != 0) sprite = pairs[sprite].value;
    Footprint footprint = footprint_of(sprite);
    Paint paint = paint_of(sprite, footprint);
    bool is_of_other_draw = SPLITS_BY_BLEND && multiplies(paint) != MULTIPLYING;
    put_vertex(push.raster, Sprite(footprint, paint, tilt_of(sprite, paint), detail_of(sprite, footprint, paint)),
               gl_VertexIndex & (fitted ? 7 : 3), fitted, index > last || is_of_other_draw);
}
