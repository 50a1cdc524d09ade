// Adds light to the sums, in two steps. The first is all that most pixels need, and returns what is left for
// the second.
#include "draw/splat/splat.glsl"

layout(std430) buffer Sums { uint sums[]; };

#ifdef VARIANT_PACKED
layout(std430) buffer LowBits { uint64_t low_bits[]; };

uvec3 add_light(uint pixel, uvec3 value) {
    uvec2 added = pack_low_bits(value);
    uvec2 before = unpackUint2x32(atomicAdd(low_bits[pixel], packUint2x32(added)));
    // The sum again, word by word, which takes fewer registers. Where it differs from the two's xor, a carry came in.
    uint between;
    uint low = uaddCarry(before.x, added.x, between);
    uvec2 carried = before ^ added ^ uvec2(low, before.y + added.y + between);
    uvec3 carries = uvec3(carried.x >> LOW_BITS, carried.y >> 2 * LOW_BITS - 32, carried.y >> 3 * LOW_BITS - 32) & 1;
    return (value >> LOW_BITS) + carries;
}

void finish_channel(uint index, uint left) {
    uint value = left >> 32 - LOW_BITS != 0 ? ~0u : left << LOW_BITS;
    if (atomicAdd(sums[index], value) > ~value) atomicExchange(sums[index], ~0u);
}
#else
uvec3 add_light(uint pixel, uvec3 value) {
    uvec3 wrapped = uvec3(0);
    [[unroll]] for (uint channel = 0; channel < CHANNELS; channel++) {
        wrapped[channel] = uint(atomicAdd(sums[pixel * CHANNELS + channel], value[channel]) > ~value[channel]);
    }
    return wrapped;
}

void finish_channel(uint index, uint left) { atomicExchange(sums[index], ~0u); }
#endif

// Each add that wraps is followed by an exchange, and any add after an exchange wraps. So whatever the order, a sum
// that was too large ends at the largest value.
void finish_adding(uint pixel, uvec3 left) {
    if (left != uvec3(0)) do {
        bvec3 is_next = bvec3(left.r != 0, left.r == 0 && left.g != 0, left.rg == uvec2(0));
        finish_channel(pixel * CHANNELS + uint(is_next.g) + 2 * uint(is_next.b), is_next.r ? left.r : is_next.g ? left.g : left.b);
        left = mix(left, uvec3(0), is_next);
    } while (!ONE_HUE && left != uvec3(0));
}
