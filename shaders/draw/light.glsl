// Ambient light, a sun and point lights, in view space.
#ifndef LIGHT_GLSL
#define LIGHT_GLSL
#include "draw/view.glsl"
#include "include/registers.glsl"
#include "include/texels.glsl"

TEXELS View_texels;

// A GPU loads a lamp once for a whole wave where it can. Texels would take more registers.
Lamp lamp_at(uint number) {
    if (!HAS_SPARE_REGISTERS) return view.lamps[number];
    vec4 place = floats_at(View_texels, FIRST_LAMP_TEXEL + 2 * number);
    vec4 shine = floats_at(View_texels, FIRST_LAMP_TEXEL + 2 * number + 1);
    return Lamp(place.xyz, place.w, shine.rgb, shine.w);
}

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
    uvec2 lamps; // those that may reach it
};

// What reaches a point.
struct Light {
    vec3 ambient;
    vec3 sun;
    vec3 lamps;
};

#ifdef HOOKS_SHADE
#include "hooks/shading.glsl"
#endif

Daylight daylight(uvec2 lamps) { return Daylight(view.ambient.rgb, view.sun_color.rgb, view.to_sun.xyz, lamps); }

vec3 sum_of(Light light) { return light.ambient + light.sun + light.lamps; }

// The lamps that reach into a ball. A sprite finds them once, so that its pixels pay for no others.
uvec2 lamps_near(vec3 center, float radius) {
    uvec2 lamps = uvec2(0);
    uint i = 0;
    if (view.lamp_count > 0) do {
        Lamp lamp = lamp_at(i);
        float gap = max(distance(lamp.position, center) - radius, 0.0);
        lamps |= uvec2(i < 32, i >= 32) * uint(gap * gap * lamp.window < 1.0) << i % 32;
    } while (++i < view.lamp_count);
    return lamps;
}

// With a normal of 0, each light counts in full.
Light light_at(Daylight day, vec3 position, vec3 normal) {
    float flat_share = normal == vec3(0) ? 1.0 : 0.0;
    Light light = Light(day.ambient, day.sun_color * max(dot(normal, day.to_sun), flat_share), vec3(0));
    uvec2 left = day.lamps;
    if (left != uvec2(0)) do {
        bool is_high = left.x == 0;
        Lamp lamp = lamp_at(findLSB(mix(left.x, left.y, is_high)) + 32 * int(is_high));
        vec3 offset = lamp.position - position;
        float squared = dot(offset, offset);
        // The window is from Karis, "Real Shading in Unreal Engine 4", 2013.
        float out_of_range = min(squared * lamp.window, 1.0);
        float window = 1.0 - out_of_range * out_of_range;
        float facing = max(dot(normal, offset) * inversesqrt(max(squared, 1e-12)), flat_share);
        light.lamps += lamp.color * (facing * window * window / (1.0 + squared * lamp.falloff));
        left &= left - uvec2(!is_high, is_high);
    } while (left != uvec2(0));
    return light;
}

#endif
