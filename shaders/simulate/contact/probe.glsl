// The surfaces that are known only where they are probed: height fields, distance fields and the scene's depth.
#ifndef PROBE_GLSL
#define PROBE_GLSL
#include "simulate/contact/depth.glsl"
#include "simulate/contact/grids.glsl"

// Probes along a path, at most.
const uint STRIDES = 16;
// The pixels of the depth buffer between probes.
const float DEPTH_STRIDE = 8.0;

// The metres between probes near a point.
float stride_at(uint collider, uint traits, vec3 point) {
    float detail = colliders[collider].detail;
    return is_kind(traits, COLLIDER_DEPTH) ? min(detail, DEPTH_STRIDE * depth_blur(point).y) : detail;
}

// How far the surface itself may be off there, which the skin takes on.
float blur_at(uint traits, vec3 point) { return is_kind(traits, COLLIDER_DEPTH) ? depth_blur(point).x : 0.0; }

// For a particle of this radius, with no skin. A grid's surface goes on beyond its box. See depth.glsl for `hidden`.
Surface probe_at(uint collider, uint traits, vec3 point, float radius, float noise, out bool hidden) {
    hidden = false;
    if (is_kind(traits, COLLIDER_DEPTH)) return depth_surface(point, radius, colliders[collider].detail, noise, hidden);
    point -= colliders[collider].low;
    return is_kind(traits, COLLIDER_DISTANCES) ? distance_surface(collider, point, radius)
         : is_kind(traits, COLLIDER_HEIGHTS) ? height_surface(collider, point, radius) : Surface(vec3(0), 1e18);
}

// Rounds the rim of a grid's surface, for a point that may be outside its box.
Surface around_rim(Surface surface, uint collider, uint traits, vec3 point, float radius) {
    Solid bounds = solid_of(collider, traits, 0.0);
    vec3 outside = point - clamp(point, bounds.low, bounds.high);
    if (is_kind(traits, COLLIDER_HEIGHTS)) outside.y = 0.0;
    if (outside == vec3(0)) return surface;
    float above = max(surface.gap + radius, 0.0);
    return Surface(normalize_or(outside + above * surface.normal, surface.normal), length(vec4(outside, above)) - radius);
}

#endif
