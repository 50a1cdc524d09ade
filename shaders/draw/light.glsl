// Ambient light, a sun and a few point lights, in view space.
#ifndef LIGHT_GLSL
#define LIGHT_GLSL
#include "draw/view.glsl"

uint pack_direction(vec3 direction) {
    uvec3 codes = uvec3(ivec3(round(clamp(direction, -1.0, 1.0) * 511.0))) & 0x3ff;
    return codes.x | codes.y << 10 | codes.z << 20;
}

vec3 unpack_direction(uint codes) { return vec3(ivec3(codes << 22, codes << 12, codes << 2) >> 22) / 511.0; }

// What does not depend on the place.
struct Daylight {
    vec3 ambient;
    vec3 sun_color;
    vec3 to_sun;
    uint lamps;
};

Daylight daylight() { return Daylight(view.ambient.rgb, view.sun_color.rgb, view.to_sun.xyz, view.light_count); }

// With a normal of 0, each light counts in full.
vec3 light_at(Daylight day, vec3 position, vec3 normal) {
    float flat_share = normal == vec3(0) ? 1.0 : 0.0;
    vec3 sum = day.ambient + day.sun_color * max(dot(normal, day.to_sun), flat_share);
    uint i = 0;
    if (day.lamps > 0) do {
        vec3 offset = view.light_positions[i].xyz - position;
        float squared = dot(offset, offset);
        sum += view.light_colors[i].rgb * (max(dot(normal, offset) * inversesqrt(max(squared, 1e-12)), flat_share) / (1.0 + squared));
    } while (++i < day.lamps);
    return sum;
}

#endif
