#version 460
// Advances the particles of one kind of motion in place.
// Those that die, and those that a collider blocks, are noted and dealt with at the end.
#pragma variants plain guided
#include "include/vote.glsl"
#include "simulate/pool/pool.glsl"
#include "simulate/advance.glsl"
#include "simulate/contact/queue.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform SimulatePush {
    float seconds;
    uint index; // counts the steps
    uint motion;
    uint buckets; // a bit for each that has a list with this motion
} push;

layout(std430) readonly buffer PoolListBuffer { PoolLists pool_lists; };
layout(std430) readonly buffer AliveList { uint alive_list[]; };
#include "simulate/pool/write.glsl"

// From row to row. Gravity alone leaves every device the registers for that.
const bool KEEPS_SPAWNER = HAS_SPARE_REGISTERS || !HAS_DRAG;

// The lists share the dispatch, each in whole workgroups. Gives this invocation's first entry, and its list's end.
uvec2 find_column() {
    uint buckets = push.buckets;
    uint group = gl_WorkGroupID.x;
    uint groups = 0;
    uvec2 span;
    do {
        group -= groups;
        span = pool_lists.spans[findLSB(buckets) * MOTIONS + push.motion];
        groups = divide_up(span.y - span.x, GROUP * ROWS);
        buckets &= buckets - 1;
    } while (group >= groups && buckets != 0);
    return uvec2(span.x + first_in_column(group * GROUP + gl_LocalInvocationIndex), span.y);
}

// Returns whether the particle lives on. `number` is the spawner's.
bool step_particle(uint slot, Spawner spawner, uint number, uint seed, out bool blocked) {
    PoolParticle particle = particles[slot];
    float gain = gain_of(push.index + spawner.lead);
    float age = age_after(particle.age, spawner.dt, gain);
    // The age is dealt with first, so that it takes no registers during the step.
    particles[slot].age = age;
    float life = life_of(spawner.life, seed, WIDE_SEED_BITS);
    bool is_young = age < life;
    Body body = Body(particle.position, particle.velocity);
#ifdef VARIANT_GUIDED
    if (particle.age >= 0.0) body = jumped(guides[number].jump, body);
    // The pass for contact starts from what is stored.
    if (HAS_COLLIDERS) store_body(slot, body);
#endif
    float seconds = seconds_lived(age, spawner.dt);
    vec3 before = body.velocity;
    body = quick_step(body, spawner, number, seed, shares_lived(age, life, seconds), seconds, gain, blocked);
    blocked = blocked && is_young;
    // Colliders need the registers that this would take through the step.
    if (HAS_COLLIDERS && !HAS_SPARE_REGISTERS) before = particles[afresh(slot, 1)].velocity;
    if (HAS_DRAG) body.velocity = velocity_to_store(body.velocity, before);
    if (!blocked) store_body(slot, body);
    return is_young;
}

void main() {
    uvec2 column = find_column();
    if (column.x >= column.y) return;

    uint row = 0;
    bool has_more = true;
    uint dead_rows = 0;
    uint blocked_rows = 0;
    uint slot = alive_list[column.x];
    uint tag = particles[slot].spawner_and_seed;
    while (has_more) {
        uint kept = tag >> WIDE_SEED_BITS;
        Spawner spawner = in_step(spawners[kept], push.seconds);
        do {
            bool blocked;
            dead_rows |= uint(!step_particle(slot, spawner, kept, tag & WIDE_SEED_MASK, blocked)) << row;
            blocked_rows |= uint(blocked) << row;
            has_more = ++row < ROWS && column.x + row * ROW < column.y;
            slot = alive_list[column.x + (has_more ? row * ROW : 0)];
            tag = particles[slot].spawner_and_seed;
        } while (KEEPS_SPAWNER && subgroupAll(has_more && tag >> WIDE_SEED_BITS == kept));
        if (all_are_done(has_more)) break;
    }

    if (blocked_rows != 0) {
        for (uint place = join_queue(bitCount(blocked_rows)); blocked_rows != 0; blocked_rows &= blocked_rows - 1) {
            queue[place++] = alive_list[column.x + findLSB(blocked_rows) * ROW];
        }
    }
    if (dead_rows == 0) return;
    atomicAdd(counters.alive, -bitCount(dead_rows));
    do {
        free_slot(alive_list[column.x + findLSB(dead_rows) * ROW]);
        dead_rows &= dead_rows - 1;
    } while (dead_rows != 0);
}
