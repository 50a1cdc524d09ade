#version 460
// Writes each child of the round into its slot. The simulation then runs it for the rest of the step.
#pragma variants plain styled
#include "simulate/birth/birth.glsl"
#include "simulate/kin/newborn.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform EmitChildrenPush { float seconds_left; } push; // of the frame

layout(std430) readonly buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer DeadList { uint dead_list[]; };
layout(std430) writeonly buffer Particles { PoolParticle particles[]; };
#include "simulate/kin/find_brood.glsl"

Birth draw_any_birth(uint emitter, uint seed, Ticket ticket) {
#ifdef VARIANT_STYLED
    if (emitters[emitter].has_style != 0) return draw_styled_birth(emitter, seed, ticket);
#endif
    return draw_birth(emitters[emitter], seed, ticket.number);
}

// The shortest turn from one unit vector to another.
vec4 turn_between(vec3 from, vec3 to) {
    float w = 1.0 + dot(from, to);
    return w > 1e-6 ? normalize(vec4(cross(from, to), w)) : vec4(around(from, 0.0, 1.0, 0.5), 0);
}

// Turned and scaled with its emitter and its instance, but not moved with the instance.
Birth turned_as(Birth birth, uint spawner, float time) {
    if (mounts[spawner].moves != 0) birth = into_instance(birth, mounts[spawner], time);
    return turned_with(birth, mounts[spawner], time);
}

vec3 up_of(uint spawner, float time) {
    return normalize(turned_as(Birth(vec3(0), emitters[mounts[spawner].emitter].direction), spawner, time).velocity);
}

void main() {
    if (gl_GlobalInvocationID.x >= counters.admission.accepted) return;
    uint slot = dead_list[gl_GlobalInvocationID.x];
    uint number = admitted_birth(gl_GlobalInvocationID.x, counters.admission);
    uint index = brood_of(number);
    Brood brood = broods[index];
    uint nth = number - brood.first;
    Ticket ticket = Ticket(brood.spawner, uvec2(brood.number + nth, brood.identity), brood.time, uvec2(nth, brood.count));
    uint emitter = mounts[ticket.spawner].emitter;
    uint seed = seed_of(ticket, mounts[ticket.spawner], WIDE_SEED_BITS);
    particles[slot].spawner_and_seed = ticket.spawner << WIDE_SEED_BITS | seed;
    // No two parents that live at once have one slot, and their random identities keep apart those that
    // follow each other.
    if (emitters[emitter].lineage != LINEAGE_NONE) {
        lineages[slot] = new_lineage(ticket, brood.color & uvec2(~0u, 0xffff), brood.parent, brood.identity + ticket.number.x);
    }

    float born = ticket.time;
#ifdef VARIANT_STYLED
    Spawner spawner = spawners[ticket.spawner];
    born = times_of_birth(emitter, born, life_of(spawner.life, seed, WIDE_SEED_BITS), push.seconds_left * spawner.pace).x;
#endif
    particles[slot].age = age_before_birth(born);
    Birth birth = turned_as(draw_any_birth(emitter, mounts[ticket.spawner].seed, ticket), afresh(ticket.spawner, 1), ticket.time);
    brood = broods[afresh(index, 1)];
    if (brood.color.y >> 16 != 0) birth = rotated(birth, turn_between(up_of(brood.spawner, brood.time), unpacked_unit(brood.normal)));
    birth = hooked_birth(Birth(brood.position + birth.position, brood.velocity + birth.velocity), brood.spawner, seed, WIDE_SEED_BITS);
    particles[slot].position = birth.position;
    particles[slot].velocity = birth.velocity;
}
