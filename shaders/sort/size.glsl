// The size of a sort, which lives on the GPU.
#ifndef SORT_SIZE_GLSL
#define SORT_SIZE_GLSL
#include "include/constants.glsl"

struct SortSize {
    uvec4 bitonic_groups;
    uvec4 radix_groups[2]; // for the first pass, and for the others
    uvec4 scan_groups;
    uint counts[2];        // of all pairs, and of those that have a key
};

// The CPU twin is in src/sort/mod.rs.
SortSize sort_size(uint all, uint keyed) {
    return SortSize(uvec4(divide_up(keyed, BITONIC_BLOCK), 1, 1, 0),
                    uvec4[](uvec4(divide_up(all, RADIX_BLOCK), 1, 1, 0), uvec4(divide_up(keyed, RADIX_BLOCK), 1, 1, 0)),
                    uvec4(all > 0 ? RADIX_DIGITS / RADIX_SCAN_DIGITS : 0, 1, 1, 0), uint[](all, keyed));
}

#endif
