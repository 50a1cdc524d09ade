// A particle is *watched* if anything needs its way through a step: children, reports or a trail. Such particles have
// alive lists of their own, whatever their motion, so the passes in this folder never look at any others.
//
// Include it after push constants with `buckets`: a bit for each that has such a list.
#include "include/kin.glsl"
#include "simulate/pool/pool.glsl"

layout(std430) readonly buffer PoolListBuffer { PoolLists pool_lists; };
layout(std430) readonly buffer AliveList { uint alive_list[]; };

const uint NO_SLOT = ~0u;

// Each invocation has one, in the order of the lists.
uint watched_slot() {
    uint index = gl_GlobalInvocationID.x;
    uint entry = NO_SLOT;
    for (uint buckets = push.buckets; buckets != 0; buckets &= buckets - 1) {
        uvec2 span = pool_lists.spans[findLSB(buckets) * MOTIONS + MOTION_WATCHED];
        // Past its own list the index wraps round, and is beyond all others.
        if (index < span.y - span.x) entry = span.x + index;
        index -= span.y - span.x;
    }
    return entry == NO_SLOT ? NO_SLOT : alive_list[entry];
}
