// Batcher's bitonic sort of up to BITONIC_BLOCK pairs in shared memory.
//
// An invocation takes eight pairs into registers and does three steps of the network on them, so there
// is a third of the usual barriers and shared-memory traffic. A stage's first step compares mirrored
// places, so every comparison puts the smaller pair first, and padding to a power of two need not exist.
//
// Include it after the workgroup size, and define load_pair and store_pair.
#extension GL_EXT_control_flow_attributes : require
#include "include/constants.glsl"
#include "sort/pair.glsl"

uvec2 load_pair(uint index);
void store_pair(uint index, uvec2 pair);

shared uvec2 block[BITONIC_BLOCK];

// What stands past the end.
const uvec2 NO_PAIR = uvec2(NO_KEY);

// Spreads every eighth element over the banks.
uint banked(uint index) { return index ^ (index >> 4 & 7); }

void merge_eight(inout uvec2 p[8]) {
    order(p[0], p[4]); order(p[1], p[5]); order(p[2], p[6]); order(p[3], p[7]);
    order(p[0], p[2]); order(p[1], p[3]); order(p[4], p[6]); order(p[5], p[7]);
    order(p[0], p[1]); order(p[2], p[3]); order(p[4], p[5]); order(p[6], p[7]);
}

// Two sorts of four that run opposite ways make a bitonic eight.
void sort_eight(inout uvec2 p[8]) {
    order(p[0], p[1]); order(p[2], p[3]); order(p[0], p[2]); order(p[1], p[3]); order(p[1], p[2]);
    order(p[7], p[6]); order(p[5], p[4]); order(p[7], p[5]); order(p[6], p[4]); order(p[6], p[5]);
    merge_eight(p);
}

const uint FROM_MEMORY = 1;
const uint TO_MEMORY = 2;
const uint UNSORTED = 4;

// Three steps, with strides from 4 << shift down to 1 << shift. `flags` is known when compiling.
void sort_round(uint count, uint shift, bool mirror, uint flags) {
    uint low_bits = (1u << shift) - 1;
    uint octet = gl_LocalInvocationIndex;
    uint base = (octet & ~low_bits) * 8 | (octet & low_bits);
    if (base < count) do {
        uint upper = mirror ? base ^ low_bits : base;
        uvec2 pairs[8];
        [[unroll]] for (uint i = 0; i < 8; i++) {
            uint index = i < 4 ? base + (i << shift) : upper + ((mirror ? 11 - i : i) << shift);
            // In shared memory a lane reads only places of its own, also past the end. No round that loads
            // from memory stores there.
            uvec2 found = (flags & FROM_MEMORY) != 0 ? load_pair(min(index, count - 1)) : block[banked(index)];
            pairs[i] = mix(NO_PAIR, found, bvec2(index < count));
        }
        if ((flags & UNSORTED) != 0) sort_eight(pairs); else merge_eight(pairs);
        [[unroll]] for (uint i = 0; i < 8; i++) {
            uint index = (i < 4 ? base : upper) + (i << shift);
            if ((flags & TO_MEMORY) == 0) block[banked(index)] = pairs[i];
            else if (index < count) store_pair(index, pairs[i]);
        }
        octet += gl_WorkGroupSize.x;
        base = (octet & ~low_bits) * 8 | (octet & low_bits);
    } while (base < count);
    if ((flags & TO_MEMORY) == 0) barrier();
}

// A stage's last round may repeat steps, which changes nothing.
void sort_block(uint count) {
    sort_round(count, 0, false, FROM_MEMORY | UNSORTED);
    uint stages = findMSB(max(count, 2) - 1) + 1;
    uint stage = 4;
    uint shift = 1;
    if (stages >= 4) do {
        sort_round(count, shift, shift == stage - 3, 0);
        shift = shift == 0 ? ++stage - 3 : max(shift, 3) - 3;
    } while (stage < stages || shift > 0);
    sort_round(count, 0, false, TO_MEMORY);
}

// The ten steps that end a stage longer than a block.
void merge_block(uint count) {
    sort_round(count, 7, false, FROM_MEMORY);
    sort_round(count, 4, false, 0);
    sort_round(count, 1, false, 0);
    sort_round(count, 0, false, TO_MEMORY);
}
