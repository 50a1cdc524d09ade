#version 460
// Shares the step's births among the pool's blocks, lowest dead slots first, and sizes the passes
// that follow. One workgroup.
#include "include/dispatch.glsl"
#include "include/particle.glsl"
layout(local_size_x = WIDE_GROUP) in;
#include "include/scan.glsl"

layout(push_constant) uniform PlanPush {
    uvec4 requested;
    uint capacity;
    uint takes_children; // whether the births are those of a round of children
} push;

layout(std430) buffer CounterBuffer { Counters counters; };
layout(std430) buffer BlockAlive { uint block_alive[]; };
layout(std430) writeonly buffer AliveBefore { uint alive_before[]; };
#include "simulate/admit.glsl"

shared uint blocks_in_use;

void main() {
    if (gl_LocalInvocationIndex == 0) blocks_in_use = 0;
    uvec4 requested = push.requested + counters.kin.children * push.takes_children;
    uvec2 blocks = share_of(divide_up(push.capacity, POOL_BLOCK));
    uint share = 0;
    for (uint block = blocks.x; block < blocks.y; block++) share += block_alive[block];
    uint survivors;
    uint before = sum_before(share, survivors);
    uint accepted = min(requested.x + requested.y + requested.z + requested.w, push.capacity - survivors);

    uint end = 0;
    for (uint block = blocks.x; block < blocks.y; block++) {
        uint alive = block_alive[block];
        uint dead_before = block * POOL_BLOCK - before;
        uint births = min(accepted - min(accepted, dead_before), POOL_BLOCK - alive);
        alive_before[block] = before;
        block_alive[block] = alive + births;
        before += alive;
        if (alive + births > 0) end = block + 1;
    }
    atomicMax(blocks_in_use, end);
    barrier();

    if (gl_LocalInvocationIndex == 0) {
        admit_births(requested, push.capacity - survivors);
        uint entries = survivors + accepted;
        counters.entries = entries;
        counters.alive = entries;
        // Births take the lowest dead slots, so the pool only reaches further when it is packed.
        counters.slots = min(max(counters.slots, entries), blocks_in_use * POOL_BLOCK);
        counters.list_groups = groups_for(blocks_in_use, 1);
        counters.birth_groups = groups_for(accepted, WIDE_GROUP);
        counters.entry_groups = groups_for(entries, GROUP * ROWS);
    }
}
