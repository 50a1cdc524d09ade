#version 460
// Gives each workgroup its place among the sprites that are left to the quads. One workgroup.
#include "draw/view_counters.glsl"
#include "include/dispatch.glsl"
#include "include/particle.glsl"
layout(local_size_x = WIDE_GROUP) in;
#include "include/scan.glsl"
#include "draw/splat/bucket.glsl"

layout(std430) readonly buffer Buckets { Bucket buckets[]; };
layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) buffer GroupRest { uint group_rest[]; };
layout(std430) writeonly buffer RestGroups { uvec4 rest_groups; };

void main() {
    Bucket bucket = buckets[push.bucket];
    uint group_count = bucket.groups.x;
    uvec2 groups = first_group_of(bucket) + share_of(group_count);
    uint share = 0;
    for (uint group = groups.x; group < groups.y; group++) share += group_rest[group];
    uint rest;
    uint before = bucket.first + sum_before(share, rest);
    for (uint group = groups.x; group < groups.y; group++) {
        uint count = group_rest[group];
        group_rest[group] = before;
        before += count;
    }
    if (gl_LocalInvocationIndex != 0) return;
    rest_groups = groups_for(rest > 0 ? group_count : 0, 1);
    view_counters.draws[push.bucket] = draw_arguments(bucket.first, bucket.first + rest, push.corners);
    view_counters.visible += rest;
}
