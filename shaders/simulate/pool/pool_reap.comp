#version 460
// If the step's births would not fit, frees the slots of the particles that will die of age in this step. So a burst
// that repeats with the period of its life finds room.
#include "include/dispatch.glsl"
#include "simulate/pool/pool.glsl"
#include "simulate/pool/write.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform ReapPush {
    float seconds;
    uint most_survivors; // with which the births fit
} push;

layout(std430) readonly buffer AliveList { uint alive_list[]; };

void main() {
    if (counters.alive <= push.most_survivors) return;
    for (uint row = 0, entry = first_in_column(); row < ROWS && entry < counters.entries; row++, entry += ROW) {
        uint slot = alive_list[entry];
        PoolParticle particle = particles[slot];
        Spawner spawner = in_step(spawners[particle.spawner_and_seed >> WIDE_SEED_BITS], push.seconds);
        float life = life_of(spawner.life, particle.spawner_and_seed & WIDE_SEED_MASK, WIDE_SEED_BITS);
        // One that is watched must take the step, or its death would be no event.
        if (particle.age < DEAD_AGE && spawner.list % MOTIONS != MOTION_WATCHED && ends_within(particle.age, life, spawner.dt)) free_slot(slot);
    }
}
