// From a sprite to a vertex of its quad, its fitted polygon or its point.
#include "draw/brush.glsl"
#include "draw/view_counters.glsl"

layout(constant_id = 40) const bool ONE_SAMPLE = false;

// Flat squares need only their colour.
#ifdef VARIANT_BARE
layout(location = 0) flat out vec4 out_color;
#else
layout(location = 0) flat out Brush out_brush;
#endif
#ifdef VARIANT_RICH
layout(location = 3) flat out Finish out_finish;
#endif

// A point must be clipped to vanish. A quad need only have no area, which spares the clipper.
#ifdef VARIANT_POINTS
const vec4 NOWHERE = vec4(0, 0, -1, 1);
#else
const vec4 NOWHERE = vec4(0, 0, 0.5, 1);
#endif

// Corners go round from +X toward +Y, two for each quadrant.
vec2 polygon_corner(uint look, uint corner, float radius) {
    uint quadrant = corner / 2;
    vec2 side = vec2(quadrant == 0 || quadrant == 3 ? 1 : -1, quadrant < 2 ? 1 : -1);
    vec4 sides = looks[look].sides;
    // A smaller mip level spreads the picture by up to three pixels.
    float margin = 3.0 / radius;
    vec2 reach = min(mix(sides.zw, sides.xy, greaterThan(side, vec2(0))) + margin, 1.0);
    float cut = max(reach.x + reach.y - looks[look].corners[quadrant] - 2.0 * margin, 0.0);
    return side * (reach - ((corner ^ quadrant) % 2 == 0 ? vec2(0, cut) : vec2(cut, 0)));
}

void put_vertex(Raster raster, Footprint footprint, Paint paint, uint corner, bool fitted, bool hidden) {
    Brush brush = brush_of(footprint, paint);
#ifdef VARIANT_BARE
    out_color = brush.color;
#else
    // In the framebuffer's pixels, so that no fragment has to convert.
    out_brush = Brush(brush.color, brush.to_sprite / raster.scale, vec4(brush.place.xy * raster.scale + raster.origin, brush.place.zw));
#endif
    vec2 center = footprint.center * raster.scale;
    mat2 axes = axes_of(footprint, paint) * raster.scale;
    // Cutting the sprite to the viewport spares the clipper, and keeps a point's centre in view, where
    // it cannot vanish whole.
    vec2 low = max(center - extent_of(axes), 0.0);
    vec2 high = min(center + extent_of(axes), raster.size);
#ifdef VARIANT_POINTS
    vec2 pixel = 0.5 * (low + high);
    // Devices round sizes in their own ways, so the point is made larger and trimmed when shaded.
    gl_PointSize = clamp(max(high.x - low.x, high.y - low.y) + 0.25, 1.0, view.largest_point);
#else
    // Rasterizers round corners to as little as a sixteenth of a pixel. Whole pixels come out the same on
    // all of them, and as on the compute paths.
    vec4 box = ONE_SAMPLE ? pixels_between(low, high) : vec4(low, high);
    bvec2 far_side = bvec2(corner == 1 || corner == 2, corner >= 2);
    vec2 pixel = fitted    ? center + axes * polygon_corner(look_of(paint), corner, footprint.radius)
               : HAS_TURNS ? center + axes * (vec2(far_side) * 2.0 - 1.0)
                           : mix(box.xy, box.zw, far_side);
#endif
    gl_Position = hidden || footprint.radius == 0.0 ? NOWHERE : vec4(pixel / raster.size * 2.0 - 1.0, depth_at(footprint.distance), 1);
}
