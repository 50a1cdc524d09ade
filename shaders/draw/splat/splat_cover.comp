#version 460
// Notes each sprite that blends with alpha in the cells under it.
#include "draw/shape.glsl"
#include "draw/splat/cover.glsl"
#include "draw/stored_sprites.glsl"
#include "draw/view_counters.glsl"
#include "sort/pair.glsl"
layout(local_size_x = GROUP) in;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Pairs { Pair pairs[]; };
layout(std430) buffer Cover { uint cover[][2]; };

void main() {
    for (uint place = gl_GlobalInvocationID.x; place < view_counters.pairs; place += gl_NumWorkGroups.x * GROUP) {
        Pair pair = pairs[place];
        Paint paint = paint_of(pair.value);
        vec4 box = pixels_under(shape_of(footprint_of(pair.value), paint, tilt_of(pair.value, paint)));
        if (is_additive(paint) || any(greaterThanEqual(box.xy, box.zw))) continue;
        ivec4 cells = cells_under(box, view.size);
        ivec2 cell = cells.xy;
        do {
            atomicMax(cover[cell.y * COVER_CELLS + cell.x][0], cover_of(pair.key).x);
            atomicMax(cover[cell.y * COVER_CELLS + cell.x][1], cover_of(pair.key).y);
            cell = cell_after(cell, cells);
        } while (cell.y <= cells.w);
    }
}
