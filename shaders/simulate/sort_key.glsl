// What particles are sorted by.
#include "sort/pair.glsl"

layout(constant_id = 5) const bool BY_DISTANCE = false;
layout(constant_id = 26) const bool BY_CELL = false;

// By cell, `eye` is a corner of the grid, and `forward` its cells a metre.
struct SortKey {
    vec3 eye; // from the source's reference point
    vec3 forward;
};

// Sylvan's section 3.2.2: along X, then Y, then Z, in a grid that repeats after 2^bits cells.
uint cell_key(SortKey by, vec3 position, uvec3 bits) {
    uvec3 cell = uvec3(ivec3(floor(clamp((position - by.eye) * by.forward, -1e9, 1e9))));
    cell = (cell + (uvec3(1) << bits - 1)) & ((uvec3(1) << bits) - 1);
    return cell.x | (cell.y | cell.z << bits.y) << bits.x;
}

// It is sorted as if it were so much `nearer`.
uint key_of(SortKey by, vec3 position, float nearer) {
    if (BY_CELL) return cell_key(by, position, uvec3(10));
    vec3 offset = position - by.eye;
    if (!BY_DISTANCE) return back_to_front(dot(offset, by.forward) - nearer);
    float distance = length(offset) - nearer;
    return back_to_front(nearer == 0.0 ? dot(offset, offset) : distance * abs(distance));
}

uint key_of(SortKey by, vec3 position) { return key_of(by, position, 0.0); }
