#version 460
// Writes the alive lists, each in slot order.
#include "include/constants.glsl"
#include "simulate/pool/membership.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = GROUP) in;
#include "include/scan.glsl"

layout(push_constant) uniform ListsPush { ListSet lists; } push;

layout(std430) readonly buffer LiveMask { uint live_mask[]; };
layout(std430) readonly buffer Memberships { Membership memberships[]; };
layout(std430) readonly buffer ListBlocks { uint list_blocks[]; };
layout(std430) readonly buffer PoolListBuffer { PoolLists pool_lists; };
layout(std430) writeonly buffer AliveList { uint alive_list[]; };
layout(std430) writeonly buffer Ranks { Rank ranks[]; };

void main() {
    uint word = gl_GlobalInvocationID.x;
    uint live = live_mask[word];
    Membership membership = memberships[word];
    Rank rank = Rank(0, 0);
    uint list = next_list(push.lists, 0);
    do {
        uint slots = live & members_of(membership, list);
        uint unused;
        uint entry = list_blocks[gl_WorkGroupID.x * LISTS + list] + sum_before(bitCount(slots), unused);
        if (list / MOTIONS < BUCKET_MULTIPLY) rank = Rank(rank.merged | slots, rank.before + entry - pool_lists.spans[list].x);
        if (slots != 0) do {
            alive_list[entry++] = word * 32 + findLSB(slots);
            slots &= slots - 1;
        } while (slots != 0);
        list = next_list(push.lists, list + 1);
    } while (list < LISTS);
    ranks[word] = rank;
}
