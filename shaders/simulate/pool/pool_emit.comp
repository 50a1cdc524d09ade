#version 460
// Writes each newborn into its slot from the dead list. The simulation then runs it for the rest
// of the step.
#include "include/particle.glsl"
#include "simulate/birth/birth.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform EmitPush { uint batch_count; } push;

layout(std430) readonly buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer DeadList { uint dead_list[]; };
layout(std430) writeonly buffer Particles { PoolParticle particles[]; };

void main() {
    if (gl_GlobalInvocationID.x >= counters.admission.accepted) return;
    Ticket ticket = admitted_ticket(gl_GlobalInvocationID.x, counters.admission, push.batch_count);
    Mount mount = mounts[ticket.spawner];
    uint slot = dead_list[gl_GlobalInvocationID.x];
    particles[slot].age = age_before_birth(ticket.time);
    particles[slot].spawner_and_seed = ticket.spawner << WIDE_SEED_BITS | seed_of(ticket, mount, WIDE_SEED_BITS);
    Birth birth = into_world(draw_birth(emitters[mount.emitter], mount.seed, ticket.number), ticket.spawner, ticket.time);
    birth = hooked_birth(birth, ticket.spawner, seed_of(ticket, mount, WIDE_SEED_BITS), WIDE_SEED_BITS);
    particles[slot].position = birth.position;
    particles[slot].velocity = birth.velocity;
}
