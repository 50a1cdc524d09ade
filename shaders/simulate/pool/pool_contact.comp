#version 460
// Moves the particles that a collider has blocked. They have aged already.
#pragma variants stowing holding
#define TAKES_QUEUE
#include "include/vote.glsl"
#include "simulate/pool/pool.glsl"
#include "simulate/blocked_step.glsl"
#include "simulate/contact/queue.glsl"
#include "simulate/pool/death.glsl"
layout(local_size_x = CONTACT_GROUP) in;

layout(push_constant) uniform ContactPush {
    float seconds;
    uint index; // counts the steps
} push;

void step_queued(uint place) {
    PoolParticle particle = particles[queue[place]];
    uint number = particle.spawner_and_seed >> WIDE_SEED_BITS;
    Spawner spawner = in_step(spawners[number], push.seconds);
    Body body = Body(particle.position, particle.velocity);
    bool survives = blocked_step(body, spawner, number, particle.spawner_and_seed & WIDE_SEED_MASK, min(spawner.dt, particle.age), push.index);
    uint slot = queue[afresh(place, 1)];
    particles[slot].position = body.position;
    particles[slot].velocity = body.velocity;
    if (!survives) {
        atomicAdd(counters.alive, -1);
        free_slot(slot);
    }
}

void main() {
    for (uint place = gl_GlobalInvocationID.x; place < queue_head.count;) {
        step_queued(place);
        place += gl_NumWorkGroups.x * CONTACT_GROUP;
        if (all_are_done(place < queue_head.count)) break;
    }
}
