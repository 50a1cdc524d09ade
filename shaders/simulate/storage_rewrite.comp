#version 460
// Writes the particles into the second buffer, in the order of the sorted pairs.
#pragma variants pool stream
#include "include/source.glsl"
#include "sort/pair.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(std430) readonly buffer Pairs { Pair pairs[]; };
#ifdef VARIANT_POOL
layout(std430) writeonly buffer Rewritten { PoolParticle rewritten[]; };
layout(std430) buffer LiveMask { uint live_mask[]; };
layout(std430) buffer BlockAlive { uint block_alive[]; };
#else
layout(std430) writeonly buffer Rewritten { StreamParticle rewritten[]; };
#endif

void main() {
    if (gl_GlobalInvocationID.x >= counters.entries) return;
    uint to = slot_of(gl_GlobalInvocationID.x);
    uint from = slot_of(pairs[gl_GlobalInvocationID.x].value);
    rewritten[to] = particles[from];
#ifdef VARIANT_POOL
    // This step's dead move too, and their slots with them.
    int gained = int(particles[from].age < DEAD_AGE) - int(particles[to].age < DEAD_AGE);
    if (gained != 0) {
        atomicXor(live_mask[to / 32], 1u << (to % 32));
        atomicAdd(block_alive[to / POOL_BLOCK], gained);
    }
#endif
}
