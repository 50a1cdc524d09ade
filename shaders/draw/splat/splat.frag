#version 460
// Adds the sums to the host's target.
#include "draw/fragment.glsl"
#include "draw/splat/splat.glsl"

layout(push_constant) uniform SplatPush {
    vec3 color; // with ONE_HUE, that of every sprite
    vec2 origin;
    vec2 size;
} push;

layout(std430) readonly buffer Sums { uint sums[]; };

layout(location = 0) out vec4 out_color;

void main() {
    uvec2 pixel = pixel_within(push.origin, push.size);
    uint first = (pixel.y * uint(push.size.x) + pixel.x) * CHANNELS;
    uvec3 sum = ONE_HUE ? uvec3(sums[first]) : uvec3(sums[first], sums[first + 1], sums[first + 2]);
    // A pixel with nothing need not be blended.
    if (sum == uvec3(0)) discard;
    // A sprite carries its colour as halves.
    vec3 color = vec3(unpackHalf2x16(packHalf2x16(push.color.rg)), unpackHalf2x16(packHalf2x16(push.color.bb)).x);
    vec3 hue = ONE_HUE ? color / brightest_of(color) : vec3(1);
    out_color = vec4(min(vec3(sum) / FIXED_ONE, 65504.0) * hue, 0);
}
