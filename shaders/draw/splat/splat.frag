#version 460
// Adds the sums to the host's target.
#include "draw/fragment.glsl"
#include "draw/splat/composite.glsl"
#include "draw/splat/splat.glsl"

layout(constant_id = 44) const bool IS_PACKED = false;

layout(std430) readonly buffer Sums { uint sums[]; };
layout(std430) readonly buffer LowBits { uvec2 low_bits[]; };

layout(location = 0) out vec4 out_color;

void main() {
    uvec2 pixel = pixel_within(push.origin, push.size);
    uint index = (push.layer * uint(push.size.y) + pixel.y) * uint(push.size.x) + pixel.x;
    uvec3 sum = ONE_HUE ? uvec3(sums[index]) : uvec3(sums[3 * index], sums[3 * index + 1], sums[3 * index + 2]);
    if (IS_PACKED) sum |= unpack_low_bits(low_bits[index]);
    // A pixel with nothing need not be blended.
    if (sum == uvec3(0)) discard;
    // A sprite carries its colour as halves.
    vec3 color = vec3(unpackHalf2x16(packHalf2x16(push.color.rg)), unpackHalf2x16(packHalf2x16(push.color.bb)).x);
    vec3 hue = ONE_HUE ? color / brightest_of(color) : vec3(1);
    out_color = vec4(min(vec3(sum) / FIXED_ONE, 65504.0) * hue, 0);
}
