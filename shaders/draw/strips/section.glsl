// What a strip's vertices pass on besides a sprite's varyings. Unlike those, it is interpolated. Include it
// after those.
#include "draw/brush.glsl"

// Whether the draw has sprites among its segments.
layout(constant_id = 47) const bool HAS_SPRITES = true;

layout(location = FREE_LOCATION) VARYING vec4 passed_color;   // not premultiplied
// Metres from the strip's middle, and half its width; the way from head to tail; and the distance along the view axis.
layout(location = FREE_LOCATION + 1) VARYING vec4 passed_section;
#ifdef VARIANT_LAYERED
layout(location = FREE_LOCATION + 2) VARYING float passed_erosion;
#endif

// A segment's brush holds only what is the same all over it, and has edges that no sprite can have.
Brush brush_of_segment(Paint paint) {
    return Brush(vec4(1, 1, 1, is_additive(paint) ? alpha_of_adding() : 1.0), vec4(0), vec4(0, 0, is_disc(paint), 0), vec4(-1), vec4(0, 0, 0, has_perspective()));
}

bool is_segment(Brush brush) { return !HAS_SPRITES || brush.edges.x < 0.0; }

#ifdef IN_FRAGMENT_SHADER
// A pixel takes the mean of the strip over its own width, so a thin strip gives the same light wherever it falls.
Spot spot_on_segment(Brush brush) {
    vec4 section = passed_section;
    vec3 along_x = dFdx(section.xyz);
    vec3 along_y = dFdy(section.xyz);
    float half_width = max(section.y, 1e-20);
    float pixel = max(longest_of(vec2(along_x.x, along_y.x)), 1e-20);
    vec2 ends = clamp(section.x + vec2(-0.5, 0.5) * pixel, -half_width, half_width) / half_width;
    Spot spot;
    spot.at = vec2(0.5 * (ends.x + ends.y), 1.0 - 2.0 * clamp(section.z, 0.0, 1.0));
    vec2 across = clamp((vec2(along_x.x, along_y.x) - spot.at.x * vec2(along_x.y, along_y.y)) / half_width, -1e6, 1e6);
    spot.steps = mat2(across.x, -2.0 * along_x.z, across.y, -2.0 * along_y.z);
    spot.distance = section.w;
    spot.cover = min((ends.y - ends.x) * half_width / pixel, 1.0);
    spot.body = 1.0 - brush.place.z * (ends.x * ends.x + ends.x * ends.y + ends.y * ends.y) / 3.0;
    return spot;
}
#endif
