#version 460
// Advances each particle of the alive list in place. Only a death touches anything else.
#include "include/dispatch.glsl"
#include "simulate/advance.glsl"
#include "simulate/pool.glsl"
layout(local_size_x = GROUP) in;

layout(std430) buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer AliveList { uint alive_list[]; };
layout(std430) buffer Particles { PoolParticle particles[]; };
layout(std430) buffer LiveMask { uint live_mask[]; };
layout(std430) buffer BlockAlive { uint block_alive[]; };

void main() {
    uint first = first_in_column();
    uint entries = counters.entries;
    Spawner spawner = spawners[0];
    uint dead_rows = 0;
    for (uint row = 0; row < ROWS && first + row * ROW < entries; row++) {
        uint slot = alive_list[first + row * ROW];
        PoolParticle particle = particles[slot];
        if (!ONE_SPAWNER) spawner = spawners[particle.spawner_and_seed >> WIDE_SEED_BITS];

        float age = max(particle.age + spawner.dt, 0.0);
        Body body = Body(particle.position, particle.velocity);
        uint seed = particle.spawner_and_seed & WIDE_SEED_MASK;
        // The age is dealt with first, so that it takes no registers during the step.
        particles[slot].age = age;
        dead_rows |= uint(age >= life_of(spawner.life, seed, WIDE_SEED_BITS)) << row;
        dead_rows |= uint(!advance(body, spawner, seed, min(spawner.dt, age), 0.0)) << row;
        particles[slot].position = body.position;
        particles[slot].velocity = body.velocity;
    }

    // Deaths are rare, so they wait until here and keep the loop above free of atomics.
    if (dead_rows != 0) atomicAdd(counters.alive, -bitCount(dead_rows));
    for (; dead_rows != 0; dead_rows &= dead_rows - 1) {
        uint slot = alive_list[first + findLSB(dead_rows) * ROW];
        particles[slot].age = DEAD_AGE;
        atomicAnd(live_mask[slot / 32], ~(1u << (slot % 32)));
        atomicAdd(block_alive[slot / POOL_BLOCK], -1);
    }
}
