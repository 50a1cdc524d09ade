// The engine's sun, and its shadow map.

const vec3 TO_SUN = normalize(vec3(-0.75, 0.6, -0.3));
// The map sees this far from the origin, in metres.
const float SUN_REACH = 7.0;

vec3 to_sun_clip(vec3 position) {
    vec3 right = normalize(cross(vec3(0, 1, 0), TO_SUN));
    vec3 seen = position * mat3(right, cross(TO_SUN, right), TO_SUN) / SUN_REACH;
    return vec3(seen.xy, 0.5 + 0.5 * seen.z);
}

#ifndef CASTS_SHADOWS
layout(set = 1, binding = 0) uniform sampler2DShadow shadow_map;

// From 0 in shadow to 1 in the sun.
float sunlight_at(vec3 position) {
    vec3 clip = to_sun_clip(position + 0.04 * TO_SUN);
    return textureLod(shadow_map, vec3(0.5 + 0.5 * clip.xy, clip.z), 0.0);
}
#endif
