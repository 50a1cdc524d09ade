#version 460
// Moves live particles to the lists that their spawners name now: after a prewarm, an edit of an effect, or a
// change in what acts on all particles.
#include "include/constants.glsl"
#include "simulate/pool/membership.glsl"
#include "include/particle.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform RegroupPush { ListSet lists; } push; // those that a spawner has left

layout(std430) readonly buffer LiveMask { uint live_mask[]; };
layout(std430) readonly buffer Particles { PoolParticle particles[]; };
layout(std430) buffer Memberships { Membership memberships[]; };

void main() {
    uint word = gl_GlobalInvocationID.x;
    Membership membership = memberships[word];
    uint slots = 0;
    for (uint list = next_list(push.lists, 0); list < LISTS; list = next_list(push.lists, list + 1)) slots |= members_of(membership, list);
    for (slots &= live_mask[word]; slots != 0; slots &= slots - 1) {
        uint bit = findLSB(slots);
        enlist(membership, 1u << bit, spawners[particles[word * 32 + bit].spawner_and_seed >> WIDE_SEED_BITS].list);
    }
    memberships[word] = membership;
}
