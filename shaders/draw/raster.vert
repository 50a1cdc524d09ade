#version 460
// Makes the corners of a quad, or a point, from a sprite. There are no vertex buffers.
#pragma variants quads_bare quads_plain quads_rich points_plain points_rich
#include "draw/corners.glsl"
#include "draw/stored_sprites.glsl"
#include "draw/view_counters.glsl"
#include "sort/pair.glsl"

layout(constant_id = 14) const bool SORTED = false;
// Whether this is the draw of the sprites that multiply, or of the others.
layout(constant_id = 36) const bool MULTIPLYING = false;

layout(push_constant) uniform RasterPush { Raster raster; } push;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Pairs { Pair pairs[]; };

void main() {
#ifdef VARIANT_QUADS
    uint index = gl_InstanceIndex * (MULTIPLYING ? view_counters.unsorted_draw.per_instance : view_counters.draw.per_instance) + gl_VertexIndex / CORNERS;
#else
    uint index = gl_VertexIndex;
#endif
    uint last = (MULTIPLYING ? view_counters.unsorted_draw.sprites : view_counters.draw.sprites) - 1;
    uint sprite = SORTED && !MULTIPLYING ? pairs[min(index, last)].value : min(index, last);
    Footprint footprint = footprints[sprite];
    Paint paint = paints[sprite];
    // The paint of a hidden sprite is stale, and may name a look that is gone.
    if (footprint.radius == 0.0) paint.blue_material = 0;
    put_vertex(push.raster, footprint, paint, gl_VertexIndex % CORNERS, index > last || multiplies(paint) != MULTIPLYING);
#ifdef VARIANT_RICH
    out_finish = finish_of(footprint, paint, detail_of(sprite));
#endif
}
