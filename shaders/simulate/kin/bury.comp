#version 460
// Frees the slots of the watched particles that have died. It stands in for events.comp where they have only trails.
#include "simulate/pool/pool.glsl"
#include "simulate/pool/write.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform BuryPush { uint buckets; } push;

#include "simulate/kin/watched.glsl"
#include "simulate/kin/fate.glsl"

void main() {
    uint slot = watched_slot();
    if (slot == NO_SLOT || !fate_of(slot).dies) return;
    atomicAdd(counters.alive, -1);
    free_slot(slot);
}
