#version 460
// Moves the particles that a collider has blocked. They have aged already.
#pragma variants stowing holding stowing_guided holding_guided
#pragma variants stowing_watched holding_watched stowing_watched_guided holding_watched_guided
#define TAKES_QUEUE
#include "simulate/pool/pool.glsl"
#include "simulate/pool/write.glsl"
#include "simulate/blocked_step.glsl"
#include "simulate/contact/queue.glsl"
layout(local_size_x = CONTACT_GROUP) in;

layout(push_constant) uniform ContactPush {
    float seconds;
    uint index; // counts the steps
} push;

void begin(uint slot) {
    PoolParticle particle = particles[slot];
    uint number = particle.spawner_and_seed >> WIDE_SEED_BITS;
    Spawner spawner = in_step(spawners[number], push.seconds);
    uint seed = particle.spawner_and_seed & WIDE_SEED_MASK;
    float seconds = seconds_lived(particle.age, spawner.dt);
    vec2 lived = shares_lived(particle.age, life_of(spawner.life, seed, WIDE_SEED_BITS), seconds);
    set_out(Body(particle.position, particle.velocity), spawner, number, seed, lived, seconds);
#ifdef VARIANT_WATCHED
    witnessed_slot = slot;
    last_knot = 0;
    traces[slot].velocity = journey.velocity;
#endif
}

void end(uint slot, bool survives) {
    store_body(slot, arrival(gain_of(push.index + spawners[journey.spawner].lead), particles[slot].velocity));
#ifdef VARIANT_WATCHED
    traces[slot].end_velocity = journey.end_velocity;
#else
    if (!survives) {
        atomicAdd(counters.alive, -1);
        free_slot(slot);
    }
#endif
}

void main() {
    uint first = gl_WorkGroupID.x * CONTACT_GROUP;
    do {
        uint place = first + gl_LocalInvocationIndex;
        bool is_queued = place < queue_head.count;
        if (is_queued) begin(queue[place]);
        bool survives = make_journey(is_queued);
        if (is_queued) end(queue[place], survives);
        first += gl_NumWorkGroups.x * CONTACT_GROUP;
    } while (first < queue_head.count);
}
