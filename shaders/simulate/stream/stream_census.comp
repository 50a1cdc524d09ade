#version 460
// Counts the dead slots of each column: at the start, after a sort has moved them, and before a burst. For that it
// first frees the slots of the particles that will die of age in this step, so that a burst that repeats with the
// period of its life finds room.
#include "include/dispatch.glsl"
#include "simulate/stream/stream.glsl"
layout(local_size_x = GROUP) in;
#include "include/scan.glsl"

layout(push_constant) uniform CensusPush {
    uint capacity;
    float seconds;
    uint reaps;
} push;

layout(std430) buffer CounterBuffer { Counters counters; };
layout(std430) buffer Particles { StreamParticle particles[]; };
layout(std430) writeonly buffer ColumnDead { uint column_dead[]; };
layout(std430) writeonly buffer GroupDead { uint group_dead[]; };

void main() {
    Spawner spawner = in_step(spawners[0], push.seconds);
    uint dead = 0;
    uint reaped = 0;
    for (uint row = 0, slot = first_in_column(); row < ROWS && slot < push.capacity; row++, slot += ROW) {
        Particle particle = unpack_particle(particles[slot], spawner.life);
        bool ends = push.reaps != 0 && particle.alive && !particle.settling && ends_within(particle.age, particle.life, spawner.dt);
        if (ends) particles[slot].position_velocity_clock.w &= ~TICKS;
        reaped += uint(ends);
        dead += uint(ends || !particle.alive);
    }
    if (reaped != 0) atomicAdd(counters.alive, -reaped);
    column_dead[gl_GlobalInvocationID.x] = dead;
    uint total;
    sum_before(dead, total);
    if (gl_LocalInvocationIndex == 0) group_dead[gl_WorkGroupID.x] = total;
}
