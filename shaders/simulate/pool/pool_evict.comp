#version 460
// Makes room in a full pool for important births, by killing the least important particles: count those
// of each priority, decide how many go, and kill them. Victims go by rank, so that a replay picks the same.
#pragma variants count decide kill
#include "include/dispatch.glsl"
#include "include/particle.glsl"
#include "include/random.glsl"
#include "simulate/pool/pool.glsl"
#include "simulate/pool/write.glsl"
layout(local_size_x = GROUP) in;
#include "include/scan.glsl"

layout(push_constant) uniform PlanPush {
    uvec4 requested; // births of each priority, lowest first
    uint capacity;
    uint takes_children;
} push;

// For each workgroup, its particles of each priority, and then those of the workgroups before it.
layout(std430) buffer GroupPriorities { uvec4 group_priorities[]; };

uvec4 sums_before(uvec4 values, out uvec4 totals) {
    return uvec4(sum_before(values.x, totals.x), sum_before(values.y, totals.y), sum_before(values.z, totals.z), sum_before(values.w, totals.w));
}

#ifdef VARIANT_DECIDE
void main() {
    uvec2 groups = share_of(counters.entry_groups.x);
    uvec4 share = uvec4(0);
    for (uint group = groups.x; group < groups.y; group++) share += group_priorities[group];
    uvec4 alive;
    uvec4 before = sums_before(share, alive);
    for (uint group = groups.x; group < groups.y; group++) {
        uvec4 count = group_priorities[group];
        group_priorities[group] = before;
        before += count;
    }
    if (gl_LocalInvocationIndex != 0) return;

    uint room = push.capacity - (alive.x + alive.y + alive.z + alive.w);
    uvec4 requested = push.requested + counters.kin.children * push.takes_children;
    uvec4 victims = uvec4(0);
    for (int priority = 3; priority > 0; priority--) {
        uint lacking = requested[priority] - min(requested[priority], room);
        room -= requested[priority] - lacking;
        // Critical births, the last, always find room: if need be among their own kind.
        for (int victim = 0; victim < (priority == 3 ? 4 : priority); victim++) {
            uint taken = min(lacking, alive[victim] - victims[victim]);
            victims[victim] += taken;
            lacking -= taken;
        }
    }
    counters.candidates = alive;
    counters.victims = victims;
    counters.evicted += victims.x + victims.y + victims.z + victims.w;
}
#else
layout(std430) readonly buffer AliveList { uint alive_list[]; };

// 1 in the component of the entry's priority, or 0 if it is dead.
uvec4 priority_of(uint entry) {
    if (entry >= counters.entries) return uvec4(0);
    PoolParticle particle = particles[alive_list[entry]];
    uint priority = spawners[particle.spawner_and_seed >> WIDE_SEED_BITS].priority;
    return particle.age < DEAD_AGE ? uvec4(equal(uvec4(0, 1, 2, 3), uvec4(priority))) : uvec4(0);
}

void main() {
    uvec4 own = uvec4(0);
    for (uint row = 0; row < ROWS; row++) own += priority_of(first_in_column() + row * ROW);
    uvec4 totals;
    uvec4 rank = sums_before(own, totals);
#ifdef VARIANT_COUNT
    if (gl_LocalInvocationIndex == 0) group_priorities[gl_WorkGroupID.x] = totals;
#else
    // The victims start at another rank each time, or the same slots would be emptied again and again.
    uvec4 candidates = max(counters.candidates, 1);
    rank += group_priorities[gl_WorkGroupID.x] + hash(counters.evicted) % candidates;
    for (uint row = 0; row < ROWS; row++) {
        uint entry = first_in_column() + row * ROW;
        uvec4 priority = priority_of(entry);
        if (any(bvec4(priority * uvec4(lessThan(rank % candidates, counters.victims))))) free_slot(alive_list[entry]);
        rank += priority;
    }
#endif
}
#endif
