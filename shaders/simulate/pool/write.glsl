// The pool, for the passes that move and end its particles.
#include "include/particle.glsl"
#include "simulate/flight.glsl"

layout(std430) buffer CounterBuffer { Counters counters; };
layout(std430) buffer Particles { PoolParticle particles[]; };
layout(std430) buffer LiveMask { uint live_mask[]; };
layout(std430) buffer BlockAlive { uint block_alive[]; };

// Of a step of `dt` that has left a particle at `age`.
float seconds_lived(float age, float dt) { return HAS_GUIDES ? clamp(age, 0.0, dt) : min(dt, age); }

void store_body(uint slot, Body body) {
    particles[slot].position = body.position;
    particles[slot].velocity = body.velocity;
}

// The caller counts it in `counters.alive`, if that is still to be read.
void free_slot(uint slot) {
    particles[slot].age = DEAD_AGE;
    atomicAnd(live_mask[slot / 32], ~(1u << (slot % 32)));
    atomicAdd(block_alive[slot / POOL_BLOCK], -1);
}
