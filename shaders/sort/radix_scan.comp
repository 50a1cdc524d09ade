#version 460
// Turns each block's count of a digit into the count in the blocks before it, and totals the digits.
#include "sort/radix.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(std430) buffer BlockDigits { uint block_digits[]; };
layout(std430) writeonly buffer DigitTotals { uint digit_totals[]; };

const uint SHARES = WIDE_GROUP / RADIX_SCAN_DIGITS;
shared uint share_sums[SHARES][RADIX_SCAN_DIGITS];

void main() {
    uint column = gl_LocalInvocationIndex % RADIX_SCAN_DIGITS;
    uint share = gl_LocalInvocationIndex / RADIX_SCAN_DIGITS;
    uint digit = gl_WorkGroupID.x * RADIX_SCAN_DIGITS + column;
    uint blocks = divide_up(pair_count(), RADIX_BLOCK);
    uvec2 range = min(uvec2(share, share + 1) * divide_up(blocks, SHARES), blocks);

    uint sum = 0;
    for (uint block = range.x; block < range.y; block++) sum += block_digits[block * RADIX_DIGITS + digit];
    share_sums[share][column] = sum;
    barrier();
    uint before = 0;
    for (uint earlier = 0; earlier < share; earlier++) before += share_sums[earlier][column];
    if (share == SHARES - 1) digit_totals[digit] = before + sum;
    for (uint block = range.x; block < range.y; block++) {
        uint count = block_digits[block * RADIX_DIGITS + digit];
        block_digits[block * RADIX_DIGITS + digit] = before;
        before += count;
    }
}
