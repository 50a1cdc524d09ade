#ifndef CURVE_GLSL
#define CURVE_GLSL
#include "draw/look_record.glsl"

struct Key {
    vec4 value;
    float at;
};

layout(std430) readonly buffer Keys { Key keys[]; };

// Straight lines between keyframes, flat before the first and after the last; 1 if there are none.
vec4 curve_at(uvec2 range, float at) {
    if (!HAS_CURVES || range.x == range.y) return vec4(1);
    uint next = range.x;
    while (next < range.y && keys[next].at <= at) next++;
    Key before = keys[max(next, range.x + 1) - 1];
    Key after = keys[min(next, range.y - 1)];
    return mix(before.value, after.value, after.at > before.at ? (at - before.at) / (after.at - before.at) : 0.0);
}

#endif
