#ifndef CURVE_GLSL
#define CURVE_GLSL
#include "draw/look_record.glsl"

struct Key {
    vec4 value;
    vec4 times; // its own, and those of its curve's next three keys. One that does not exist comes after all
};

layout(std430) readonly buffer Keys { Key keys[]; };
TEXELS Keys_texels;

vec4 value_of(uint key) { return HAS_LONG_VIEWS ? floats_at(Keys_texels, 2 * key) : keys[key].value; }

vec4 times_from(uint key) { return HAS_LONG_VIEWS ? floats_at(Keys_texels, 2 * key + 1) : keys[key].times; }

// Straight lines between keyframes, flat before the first and after the last; 1 if there are none.
vec4 curve_at(uvec2 range, float at) {
    if (!HAS_CURVES || range.x == range.y) return vec4(1);
    at = min(at, 1e30);
    uint key = range.x;
    vec2 span;
    bool goes_on = true;
    do {
        vec4 times = times_from(key);
        // Lanes leave at different times. See "Shaders" in docs/architecture.md.
        if (goes_on) {
            bvec3 is_past = lessThanEqual(times.yzw, vec3(at));
            span = is_past.y ? times.zw : is_past.x ? times.yz : times.xy;
            key += uint(is_past.x) + uint(is_past.y) + uint(is_past.z);
            goes_on = is_past.z;
        }
    } while (goes_on);
    float share = clamp((at - span.x) / max(span.y - span.x, 1e-20), 0.0, 1.0);
    return mix(value_of(key), value_of(min(key + 1, range.y - 1)), share);
}

#endif
