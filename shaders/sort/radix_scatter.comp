#version 460
// Moves each pair to its digit's next place. A workgroup is at most 32 wide, so that the lanes that
// share a digit fit one mask; that is one wave or less on a GPU, where its barriers cost nothing.
#include "sort/radix.glsl"
layout(local_size_x = 32, local_size_x_id = SCATTER_LANES_ID) in;
#define MOST_LANES 32
#include "include/scan.glsl"

layout(std430) readonly buffer Source { Pair source[]; };
layout(std430) writeonly buffer Destination { Pair destination[]; };
layout(std430) readonly buffer BlockDigits { uint block_digits[]; };
layout(std430) readonly buffer DigitTotals { uint digit_totals[]; };

// For each digit: its next place, and the lanes that hold it in this row.
shared uvec2 cursors[RADIX_DIGITS];

void main() {
    uvec2 digits = share_of(RADIX_DIGITS);
    uint share = 0;
    for (uint digit = digits.x; digit < digits.y; digit++) share += digit_totals[digit];
    uint unused;
    uint place = sum_before(share, unused);
    for (uint digit = digits.x; digit < digits.y; digit++) {
        cursors[digit] = uvec2(place + block_digits[gl_WorkGroupID.x * RADIX_DIGITS + digit], 0);
        place += digit_totals[digit];
    }

    uint lane = gl_LocalInvocationIndex;
    uint end = min((gl_WorkGroupID.x + 1) * RADIX_BLOCK, pair_count());
    for (uint row = gl_WorkGroupID.x * RADIX_BLOCK; row < end; row += gl_WorkGroupSize.x) {
        Pair pair = source[min(row + lane, end - 1)];
        bool moves = row + lane < end && takes_part(pair.key);
        uint digit = digit_of(pair.key);
        barrier();
        if (moves) atomicOr(cursors[digit].y, 1u << lane);
        barrier();
        uvec2 cursor = cursors[digit];
        uint rank = bitCount(cursor.y & ((1u << lane) - 1));
        barrier();
        if (moves) destination[cursor.x + rank] = pair;
        if (moves && rank == 0) cursors[digit] = uvec2(cursor.x + bitCount(cursor.y), 0);
    }
}
