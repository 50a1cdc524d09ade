#version 460
// Gives the step's births their slots, and counts each alive list's particles in each block.
//
// Lists that are appended to with atomics end up shuffled, and differ from run to run. The pool's come
// out in slot order, so the simulation reads memory front to back and a replay is equal bit for bit.
//
// A round of `children` counts only its newborn, since all others have taken their step.
#pragma variants scheduled children
#include "include/constants.glsl"
#include "simulate/pool/membership.glsl"
#include "simulate/birth/batch.glsl"
layout(local_size_x = GROUP) in;
#include "include/scan.glsl"

layout(push_constant) uniform ClaimPush {
    ListSet lists; // those to count; at least one
    uint batch_count;
} push;

layout(std430) readonly buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer AliveBefore { uint alive_before[]; };
layout(std430) buffer LiveMask { uint live_mask[]; };
layout(std430) buffer Memberships { Membership memberships[]; };
layout(std430) writeonly buffer DeadList { uint dead_list[]; };
layout(std430) writeonly buffer ListBlocks { uint list_blocks[]; };

#ifdef VARIANT_CHILDREN
#include "simulate/kin/find_brood.glsl"
layout(std430) writeonly buffer NewbornMask { uint newborn_mask[]; };

uint spawner_of(uint birth) { return broods[brood_of(birth)].spawner; }
#else
uint spawner_of(uint birth) { return batches[batch_of(birth, push.batch_count)].spawner; }
#endif

shared uint members[LISTS];

void main() {
    uint lane = gl_LocalInvocationIndex;
    // The barriers of the sum below come between this and the counting.
    for (uint list = lane; list < LISTS; list += GROUP) members[list] = 0;

    uint word = gl_GlobalInvocationID.x;
    uint live = live_mask[word];
    Membership membership = memberships[word];
    Admission admission = counters.admission;
    uint unused;
    uint survivors_before = alive_before[gl_WorkGroupID.x] + sum_before(bitCount(live), unused);

    uint survivors = live;
    for (uint birth = word * 32 - survivors_before; birth < admission.accepted && live != ~0u; birth++) {
        uint bit = findLSB(~live);
        uint spawner = spawner_of(admitted_birth(birth, admission));
        dead_list[birth] = word * 32 + bit;
        enlist(membership, 1u << bit, spawners[spawner].list);
        live |= 1u << bit;
    }
    if (live != survivors) {
        live_mask[word] = live;
        memberships[word] = membership;
    }
#ifdef VARIANT_CHILDREN
    live &= ~survivors;
    newborn_mask[word] = live;
#endif

    uint list = next_list(push.lists, 0);
    do {
        atomicAdd(members[list], bitCount(live & members_of(membership, list)));
        list = next_list(push.lists, list + 1);
    } while (list < LISTS);
    barrier();
    for (uint list = lane; list < LISTS; list += GROUP) list_blocks[gl_WorkGroupID.x * LISTS + list] = members[list];
}
