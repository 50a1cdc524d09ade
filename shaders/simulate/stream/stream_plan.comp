#version 460
// Shares the step's births among the stream's workgroups, by the dead slots that each had left.
// One workgroup.
#include "include/constants.glsl"
#include "include/particle.glsl"
layout(local_size_x = WIDE_GROUP) in;
#include "include/scan.glsl"

layout(push_constant) uniform StreamPlanPush {
    uvec4 requested;
    uint groups;
} push;

layout(std430) buffer CounterBuffer { Counters counters; };
layout(std430) buffer GroupDead { uint group_dead[]; };
layout(std430) writeonly buffer DeadBefore { uint dead_before[]; };
#include "simulate/admit.glsl"

void main() {
    uvec2 groups = share_of(push.groups);
    uint share = 0;
    for (uint group = groups.x; group < groups.y; group++) share += group_dead[group];
    uint room;
    uint before = sum_before(share, room);
    for (uint group = groups.x; group < groups.y; group++) {
        dead_before[group] = before;
        before += group_dead[group];
        group_dead[group] = 0;
    }
    if (gl_LocalInvocationIndex == 0) admit_births(push.requested, room);
}
