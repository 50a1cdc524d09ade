// Floats that effects bring: height maps, distance fields, meshes, points and curves. See src/load/cells.rs.
#ifndef CELLS_GLSL
#define CELLS_GLSL

layout(std430) readonly buffer Cells { float cells[]; };

vec3 vector_in(uint cell) { return vec3(cells[cell], cells[cell + 1], cells[cell + 2]); }

// Of `count` rising cells from `first`, the number of the last that is at most `value`, or else 0.
uint last_at_most(uint first, uint count, float value) {
    uint low = 0;
    for (uint span = count; span > 1; span -= span / 2) {
        if (cells[first + low + span / 2] <= value) low += span / 2;
    }
    return low;
}

#endif
