#version 460
// Two triangles over the pixels that were splatted into one layer.
#include "draw/splat/composite.glsl"
#include "draw/view.glsl"
#include "draw/view_counters.glsl"

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };

void main() {
    uvec2 strips = view_counters.strips[push.layer];
    // In whole pixels, and with one to spare for rounding.
    vec2 low = max(floor(vec2(findLSB(strips)) * view.size / 32.0) - 1.0, 0.0);
    vec2 high = strips.x == 0 ? low : min(ceil(vec2(findMSB(strips) + 1) * view.size / 32.0) + 1.0, view.size);
    // Corners 0, 1, 2 and then 1, 2, 3.
    uint corner = gl_VertexIndex % 3 + gl_VertexIndex / 3;
    gl_Position = vec4(mix(low, high, bvec2(corner & 1, corner >> 1)) / view.size * 2.0 - 1.0, 0, 1);
}
