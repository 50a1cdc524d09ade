// The end of a pool particle. The caller counts it in `counters.alive`, if that is still to be read.
#include "include/particle.glsl"

layout(std430) buffer CounterBuffer { Counters counters; };
layout(std430) buffer Particles { PoolParticle particles[]; };
layout(std430) buffer LiveMask { uint live_mask[]; };
layout(std430) buffer BlockAlive { uint block_alive[]; };

void free_slot(uint slot) {
    particles[slot].age = DEAD_AGE;
    atomicAnd(live_mask[slot / 32], ~(1u << (slot % 32)));
    atomicAdd(block_alive[slot / POOL_BLOCK], -1);
}
