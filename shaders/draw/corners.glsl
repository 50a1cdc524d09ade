// From a sprite to a vertex of its quad, its fitted polygon or its point.
#define VARYING out
#include "draw/varyings.glsl"
#include "draw/view_counters.glsl"

// Not every device clips points, so a hidden one is also small and beside the scissor. A quad need only have no area,
// which spares the clipper.
#ifdef VARIANT_POINTS
const vec4 NOWHERE = vec4(-4, -4, -1, 1);
#else
const vec4 NOWHERE = vec4(0, 0, 0.5, 1);
#endif

// The fragment shader decides what a sprite covers, so its polygon is larger by this, in pixels. Rasterizers round
// corners to as little as a sixteenth of a pixel, and with several samples a pixel must be inside as a whole.
const float SLACK = ONE_SAMPLE ? 1.0 / 16.0 : 1.0;

vec4 clip_position(Raster raster, vec2 pixel, float distance) { return vec4(pixel / raster.size * 2.0 - 1.0, depth_at(distance), 1); }

// The same from a pixel of the view times w, and w.
vec4 clip_position(Raster raster, vec3 projected, float distance) {
    return vec4(projected.xy * raster.scale / raster.size * 2.0 - projected.z, dot(view.z_row, vec2(distance, 1)), projected.z);
}

#ifdef VARIANT_POINTS
// Cutting the sprite to the viewport keeps the point's centre in view, where it cannot vanish whole.
vec4 point_over(Raster raster, Shape shape) {
    vec4 box = pixels_under(shape) * raster.scale;
    // Devices round sizes in their own ways, so the point is made larger and trimmed when shaded.
    gl_PointSize = clamp(longest_of(box.zw - box.xy) + 0.25, 1.0, view.largest_point);
    // A point has one depth, also if it shows a streak that passes the camera.
    float farthest = shape.distances.z + abs(shape.distances.x) + abs(shape.distances.y);
    float distance = DRAWS_TILTS ? min(max(shape.distances.z, mix(view.range.x, farthest, 1e-3)), view.range.y) : shape.distances.z;
    return clip_position(raster, 0.5 * (box.xy + box.zw), distance);
}
#else
// Corners go round from +X toward +Y, two for each quadrant. `pixel` is the size of one along the sprite's axes.
vec2 polygon_corner(uint look, uint corner, vec2 pixel, vec2 most) {
    uint quadrant = corner / 2;
    vec2 side = vec2(quadrant == 0 || quadrant == 3 ? 1 : -1, quadrant < 2 ? 1 : -1);
    mat2x4 polygon = polygon_at(look);
    vec4 sides = polygon[0];
    vec2 corners = quadrant < 2 ? polygon[1].xy : polygon[1].zw;
    vec2 margin = MIP_SPREAD * pixel;
    vec2 reach = min(mix(sides.zw, sides.xy, greaterThan(side, vec2(0))) + margin, most);
    float cut = max(reach.x + reach.y - (quadrant % 2 == 0 ? corners.x : corners.y) - margin.x - margin.y, 0.0);
    return side * (reach - ((corner ^ quadrant) % 2 == 0 ? vec2(0, cut) : vec2(cut, 0)));
}

// The pixels of the framebuffer under a flat sprite.
vec4 box_of(Raster raster, Shape shape) {
    // The matrix of one that might have been tilted is scaled by its w.
    float scale = DRAWS_TILTS ? raster.scale / shape.to_pixels[2].z : raster.scale;
    vec2 extent = extent_of(mat2(shape.to_pixels), reach_of(shape)) * scale;
    vec2 center = shape.to_pixels[2].xy * scale;
    return clamp(pixels_between(center - extent, center + extent), vec4(0), raster.size.xyxy);
}

// A rasterizer takes longer to set up a triangle than to shade a few pixels. So a box whose width and height add up to
// no more than this gets a single one, around its pixels' centres.
const float SPECK = 5.0;

vec4 corner_of(Raster raster, Shape shape, Paint paint, uint corner, bool fitted) {
    bvec2 far_side = bvec2(corner == 1 || corner == 2, corner >= 2);
    vec4 box = box_of(raster, shape);
    float legs = box.z - box.x + box.w - box.y;
    if (ONE_SAMPLE && legs <= SPECK && !is_tilted(paint)) {
        return clip_position(raster, box.xy + vec2(corner == 1, corner >= 2) * max(legs - 0.75, 0.0), shape.distances.z);
    }
    // Whole pixels come out the same on all rasterizers, and cutting them to the viewport spares the clipper.
    if (!HAS_TURNS) return clip_position(raster, mix(box.xy, box.zw, far_side), shape.distances.z);
    vec2 reach = reach_of(shape) + SLACK * shape.pixel;
    vec3 at = vec3(fitted ? polygon_corner(look_of(paint), corner, shape.pixel, reach) : mix(-reach, reach, far_side), 1);
    vec3 projected = shape.to_pixels * at;
    float distance = dot(shape.distances, at);
    if (!DRAWS_TILTS) return clip_position(raster, projected.xy * raster.scale, distance);
    return clip_position(raster, projected, distance);
}
#endif

// For the pixels of a framebuffer.
Finish finish_in(Raster raster, Finish finish) {
    finish.to_ray.xy /= raster.scale;
    finish.to_ray.zw -= finish.to_ray.xy * raster.origin;
    return finish;
}

void put_vertex(Raster raster, Sprite sprite, uint corner, bool fitted, bool hidden) {
    Shape shape = shape_of(sprite.footprint, sprite.paint, sprite.tilt);
    passed_brush = packed_brush(brush_in(raster, brush_of(shape, sprite.paint)));
#ifdef PASSES_FINISH
    passed_finish = finish_in(raster, finish_of(shape, sprite.paint, sprite.detail));
#endif
    hidden = hidden || sprite.footprint.radius == 0.0;
#ifdef VARIANT_POINTS
    vec4 position = point_over(raster, shape);
    if (hidden) gl_PointSize = 1.0;
#else
    vec4 position = corner_of(raster, shape, sprite.paint, corner, fitted);
#endif
    gl_Position = hidden ? NOWHERE : position;
}
