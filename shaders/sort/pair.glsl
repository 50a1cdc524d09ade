#ifndef PAIR_GLSL
#define PAIR_GLSL

struct Pair {
    uint key;
    uint value;
};

// Sorts after every real key.
const uint NO_KEY = 0xffffffffu;

// Ties go by value, so that every sort arrives at the same order.
bool goes_after(Pair a, Pair b) { return mix(a.key > b.key, a.value > b.value, a.key == b.key); }

// A compare-and-swap of two pairs in registers.
void order(inout uvec2 low, inout uvec2 high) {
    bvec2 swap = bvec2(goes_after(Pair(low.x, low.y), Pair(high.x, high.y)));
    uvec2 first = mix(low, high, swap);
    high = mix(high, low, swap);
    low = first;
}

// A key that sorts far before near.
uint back_to_front(float distance) {
    uint bits = floatBitsToUint(distance);
    return min(bits >> 31 != 0 ? bits : bits ^ 0x7fffffffu, NO_KEY - 1);
}

#endif
