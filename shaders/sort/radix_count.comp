#version 460
// Counts each digit in each block.
#include "sort/radix.glsl"
layout(local_size_x = 128, local_size_x_id = SORT_LANES_ID) in;

layout(std430) readonly buffer Source { Pair source[]; };
layout(std430) writeonly buffer BlockDigits { uint block_digits[]; };

shared uint counts[RADIX_DIGITS];

void main() {
    uint lane = gl_LocalInvocationIndex;
    uint first = gl_WorkGroupID.x * RADIX_BLOCK;
    uint end = min(first + RADIX_BLOCK, pair_count());
    for (uint digit = lane; digit < RADIX_DIGITS; digit += gl_WorkGroupSize.x) counts[digit] = 0;
    barrier();
    for (uint i = first + lane; i < end; i += gl_WorkGroupSize.x) {
        uint key = source[i].key;
        if (takes_part(key)) atomicAdd(counts[digit_of(key)], 1);
    }
    barrier();
    for (uint digit = lane; digit < RADIX_DIGITS; digit += gl_WorkGroupSize.x) {
        block_digits[gl_WorkGroupID.x * RADIX_DIGITS + digit] = counts[digit];
    }
}
