#version 460
// Gives each workgroup of parents its place among the round's births and broods, and asks for that many
// births. One workgroup.
#include "simulate/kin/brood.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = WIDE_GROUP) in;
#include "include/scan.glsl"

layout(std430) buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer PoolListBuffer { PoolLists pool_lists; };
layout(std430) buffer BroodGroups { BroodGroup brood_groups[]; };

void main() {
    uvec2 groups = share_of(pool_lists.motion_groups[MOTION_WATCHED].x);
    uvec2 before = uvec2(0);
    for (int priority = 3; priority >= 0; priority--) {
        uvec2 share = uvec2(0);
        for (uint group = groups.x; group < groups.y; group++) {
            uint births = min(brood_groups[group].births[priority], MOST_ASKED - share.x);
            uint dropped = brood_groups[group].births[priority] - births;
            add_wide(counters.kin.children_dropped, dropped);
            // Any further brood of the group has lost all its births.
            uint broods = min(brood_groups[group].broods[priority], births);
            brood_groups[group].births[priority] = births;
            brood_groups[group].broods[priority] = broods;
            share += uvec2(births, broods);
        }
        uvec2 total;
        uvec2 first = before + uvec2(sum_before(share.x, total.x), sum_before(share.y, total.y));
        for (uint group = groups.x; group < groups.y; group++) {
            brood_groups[group].first_birth[priority] = first.x;
            brood_groups[group].first_brood[priority] = first.y;
            first += uvec2(brood_groups[group].births[priority], brood_groups[group].broods[priority]);
        }
        before += total;
        if (gl_LocalInvocationIndex == 0) counters.kin.children[priority] = total.x;
    }
    if (gl_LocalInvocationIndex == 0) counters.kin.broods = before.y;
}
