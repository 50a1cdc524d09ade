#version 460
// Gives the newborn of emitters with a style their own place, velocity and time, over those that pool_emit.comp wrote.
#define VARIANT_STYLED
#include "simulate/birth/birth.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform StylePush {
    uint batch_count;
    float seconds_left; // of the frame
} push;

layout(std430) readonly buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer DeadList { uint dead_list[]; };
layout(std430) writeonly buffer Particles { PoolParticle particles[]; };

void main() {
    if (gl_GlobalInvocationID.x >= counters.admission.accepted) return;
    Ticket ticket = admitted_ticket(gl_GlobalInvocationID.x, counters.admission, push.batch_count);
    Mount mount = mounts[ticket.spawner];
    if (emitters[mount.emitter].has_style == 0) return;

    Spawner spawner = spawners[ticket.spawner];
    float life = life_of(spawner.life, seed_of(ticket, mount, WIDE_SEED_BITS), WIDE_SEED_BITS);
    vec2 times = times_of_birth(mount.emitter, ticket.time, life, push.seconds_left * spawner.pace);
    uint slot = dead_list[gl_GlobalInvocationID.x];
    particles[slot].age = age_before_birth(times.x);
    Birth birth = into_world(draw_styled_birth(mount.emitter, mount.seed, ticket), ticket.spawner, times.y);
    birth = hooked_birth(birth, ticket.spawner, seed_of(ticket, mount, WIDE_SEED_BITS), WIDE_SEED_BITS);
    particles[slot].position = birth.position;
    particles[slot].velocity = birth.velocity;
}
