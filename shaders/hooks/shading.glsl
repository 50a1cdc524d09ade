// Calls the host's hooks for light and for a pixel. Include it after `Light`. Positions and normals are in view space.
#include "hooks/material.glsl"

vec3 in_the_world(vec3 point, float weight) { return vec4(point, weight) * view.to_world; }

vec2 screen_place_of(vec3 position) {
    vec3 pixel = to_homogeneous(position, 1.0);
    return pixel.xy / (max(pixel.z, 1e-12) * view.size);
}

// Sprites carry their colour as halves.
vec3 as_color(vec3 color) { return clamp(finite_or(color, vec3(0)), 0.0, 65504.0); }

#ifdef HOOK_LIGHT
Light hooked_light(Light light, Identity identity, vec3 position, vec3 normal) {
    SpindriftLight told = SpindriftLight(in_the_world(position, 1.0), in_the_world(normal, 0.0) / HOST_UNIT, screen_place_of(position),
                                         position.z * HOST_UNIT, light.ambient, light.sun, light.lamps);
    spindrift_light(told_of(identity), told);
    return Light(as_color(told.ambient + told.sun + told.points), vec3(0), vec3(0));
}
#endif

#ifdef HOOK_PIXEL
// `color` is premultiplied, and if it `adds`, its alpha is negative.
vec4 hooked_pixel(vec4 color, bool adds, Identity identity, vec3 position, vec2 uv) {
    // A premultiplied image may have light where it has no opacity.
    float opacity = max(abs(color.a), max(max(color.r, color.g), color.b) / 65504.0);
    SpindriftPixel told = SpindriftPixel(in_the_world(position, 1.0), screen_place_of(position), position.z * HOST_UNIT, uv, adds,
                                         vec4(color.rgb / max(opacity, 1e-30), opacity));
    spindrift_pixel(told_of(identity), told);
    return vec4(as_color(told.color.rgb), mix(1.0, -1.0, adds)) * min(as_color(told.color.aaa).x, 1.0);
}
#endif
