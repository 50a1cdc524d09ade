#version 460
// Two triangles over the pixels that were splatted into one layer.
#include "draw/splat/composite.glsl"
#include "draw/view.glsl"
#include "draw/view_counters.glsl"

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };

void main() {
    vec2 high = vec2(view_counters.reaches[push.layer][2], view_counters.reaches[push.layer][3]);
    vec2 low = min(view.size - vec2(view_counters.reaches[push.layer][0], view_counters.reaches[push.layer][1]), high);
    // Corners 0, 1, 2 and then 1, 2, 3.
    uint corner = gl_VertexIndex % 3 + gl_VertexIndex / 3;
    gl_Position = vec4(mix(low, high, bvec2(corner & 1, corner >> 1)) / view.size * 2.0 - 1.0, 0, 1);
}
