#version 460
// Moves every particle, when the host shifts the world's origin.
#include "include/dispatch.glsl"
#include "include/particle.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform ShiftPush { vec3 by; } push;

layout(std430) readonly buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer AliveList { uint alive_list[]; };
layout(std430) buffer Particles { PoolParticle particles[]; };

void main() {
    for (uint row = 0, entry = first_in_column(); row < ROWS && entry < counters.entries; row++, entry += ROW) {
        particles[alive_list[entry]].position += push.by;
    }
}
