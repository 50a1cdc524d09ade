#version 460
// Frees the slots of the watched particles that have died. It stands in for events.comp where they have only trails.
#include "simulate/kin/trace.glsl"
#include "simulate/pool/pool.glsl"
#include "simulate/pool/write.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform BuryPush { uint buckets; } push;

#include "simulate/kin/watched.glsl"
layout(std430) readonly buffer Traces { Trace traces[]; };

void main() {
    uint slot = watched_slot();
    if (slot == NO_SLOT) return;
    uint tag = particles[slot].spawner_and_seed;
    float life = life_of(spawners[tag >> WIDE_SEED_BITS].life, tag & WIDE_SEED_MASK, WIDE_SEED_BITS);
    if (particles[slot].age < life && (traces[slot].news & KILLED) == 0) return;
    atomicAdd(counters.alive, -1);
    free_slot(slot);
}
