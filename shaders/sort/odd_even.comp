#version 460
// One pass of the network over key-value pairs: an invocation for each compare-and-swap.
#include "include/constants.glsl"
#include "sort/network.glsl"
#include "sort/pair.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform OddEvenPush { NetworkPass pass; } push;

layout(std430) buffer Pairs { Pair pairs[]; };

void main() {
    if (gl_GlobalInvocationID.x >= push.pass.comparisons) return;
    uint low = lower_index(push.pass, gl_GlobalInvocationID.x);
    uint high = low + push.pass.stride;
    Pair a = pairs[low];
    Pair b = pairs[high];
    if (goes_after(a, b)) {
        pairs[low] = b;
        pairs[high] = a;
    }
}
