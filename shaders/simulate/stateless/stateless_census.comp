#version 460
// Counts the live particles, for the statistics alone.
#pragma variants stateless stateless_styled
#include "include/dispatch.glsl"
#define WRITES_COUNTERS
#include "include/source.glsl"
layout(local_size_x = GROUP) in;

void main() {
    uint alive = 0;
    for (uint row = 0, slot = first_in_column(); row < ROWS && slot < counters.entries; row++, slot += ROW) {
        alive += uint(particle_in(slot).alive);
    }
    if (alive != 0) atomicAdd(counters.alive, alive);
}
