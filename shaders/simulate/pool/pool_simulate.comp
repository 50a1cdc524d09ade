#version 460
// Advances the particles of one kind of motion in place. Only a death touches anything else.
#include "include/runs.glsl"
#include "simulate/advance.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform SimulatePush {
    float seconds;
    uint motion;
    uint buckets; // a bit for each that has a list with this motion
} push;

layout(std430) buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer PoolListBuffer { PoolLists pool_lists; };
layout(std430) readonly buffer AliveList { uint alive_list[]; };
layout(std430) buffer Particles { PoolParticle particles[]; };
layout(std430) buffer LiveMask { uint live_mask[]; };
layout(std430) buffer BlockAlive { uint block_alive[]; };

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

// Returns whether the particle lives on.
bool step_particle(uint slot, Spawner spawner, uint seed) {
    PoolParticle particle = particles[slot];
    float age = max(particle.age + spawner.dt, 0.0);
    Body body = Body(particle.position, particle.velocity);
    // The age is dealt with first, so that it takes no registers during the step.
    particles[slot].age = age;
    bool is_young = age < life_of(spawner.life, seed, WIDE_SEED_BITS);
    bool survives = advance(body, spawner, seed, min(spawner.dt, age), 0.0);
    particles[slot].position = body.position;
    particles[slot].velocity = body.velocity;
    return is_young && survives;
}

void main() {
    uvec2 column = find_column();
    if (column.x >= column.y) return;

    uint row = 0;
    bool has_more = true;
    uint dead_rows = 0;
    uint slot = alive_list[column.x];
    uint tag = particles[slot].spawner_and_seed;
    while (has_more) {
        uint kept = tag >> WIDE_SEED_BITS;
        Spawner spawner = in_step(spawners[kept], push.seconds);
        do {
            dead_rows |= uint(!step_particle(slot, spawner, tag & WIDE_SEED_MASK)) << row;
            has_more = ++row < ROWS && column.x + row * ROW < column.y;
            slot = alive_list[column.x + (has_more ? row * ROW : 0)];
            tag = particles[slot].spawner_and_seed;
        } while (KEEPS_SPAWNER && subgroupAll(has_more && tag >> WIDE_SEED_BITS == kept));
        if (all_are_done(has_more)) break;
    }

    // Deaths are rare, so they wait until here and keep the loop above free of atomics.
    if (dead_rows == 0) return;
    atomicAdd(counters.alive, -bitCount(dead_rows));
    do {
        slot = alive_list[column.x + findLSB(dead_rows) * ROW];
        particles[slot].age = DEAD_AGE;
        atomicAnd(live_mask[slot / 32], ~(1u << (slot % 32)));
        atomicAdd(block_alive[slot / POOL_BLOCK], -1);
        dead_rows &= dead_rows - 1;
    } while (dead_rows != 0);
}
