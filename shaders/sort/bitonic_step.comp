#version 460
// One step of a bitonic sort whose stride is too long for a block.
// As in block_sort.glsl, a stage's first step compares mirrored places.
#include "sort/pair.glsl"
#include "sort/size.glsl"
layout(local_size_x = 128, local_size_x_id = SORT_LANES_ID) in;

layout(push_constant) uniform BitonicStepPush {
    uint merge;
    uint stride;
} push;

layout(std430) readonly buffer SortSizeBuffer { SortSize size; };
layout(std430) buffer Pairs { Pair pairs[]; };

void main() {
    uint count = push.merge / 2 < size.counts[1] ? size.counts[1] : 0;
    for (uint i = gl_LocalInvocationIndex; i < BITONIC_BLOCK / 2; i += gl_WorkGroupSize.x) {
        uint comparison = gl_WorkGroupID.x * (BITONIC_BLOCK / 2) + i;
        uint high = 2 * comparison - (comparison & (push.stride - 1)) + push.stride;
        if (high >= count) break;
        uint low = high ^ (2 * push.stride == push.merge ? push.merge - 1 : push.stride);
        Pair a = pairs[low];
        Pair b = pairs[high];
        if (goes_after(a, b)) {
            pairs[low] = b;
            pairs[high] = a;
        }
    }
}
