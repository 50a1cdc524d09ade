// What particles are sorted by.
#include "sort/pair.glsl"

layout(constant_id = 5) const bool BY_DISTANCE = false;
layout(constant_id = 26) const bool BY_CELL = false;

// By cell, `eye` is a corner of the grid, and `forward` its cells a metre.
struct SortKey {
    vec3 eye; // from the source's reference point
    vec3 forward;
};

uint key_of(SortKey by, vec3 position) {
    vec3 offset = position - by.eye;
    if (BY_CELL) {
        // Sylvan's section 3.2.2: along X, then Y, then Z, in a grid of 1,024 cells each way that repeats.
        uvec3 cell = uvec3(ivec3(floor(clamp(offset * by.forward, -1e9, 1e9))) + 512) & 1023;
        return cell.x | cell.y << 10 | cell.z << 20;
    }
    return back_to_front(BY_DISTANCE ? dot(offset, offset) : dot(offset, by.forward));
}
