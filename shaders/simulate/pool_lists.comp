#version 460
// Turns the live mask into the step's dead list and alive list.
//
// Lists that are appended to with atomics end up shuffled, and differ from run to run. These come
// out in slot order, so the simulation reads memory front to back and a replay is equal bit for bit.
#include "include/constants.glsl"
#include "include/particle.glsl"
layout(local_size_x = GROUP) in;
#include "include/scan.glsl"

layout(std430) readonly buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer AliveBefore { uint alive_before[]; };
layout(std430) buffer LiveMask { uint live_mask[]; };
layout(std430) writeonly buffer DeadList { uint dead_list[]; };
layout(std430) writeonly buffer AliveList { uint alive_list[]; };

void main() {
    uint first_slot = gl_GlobalInvocationID.x * 32;
    uint live = live_mask[gl_GlobalInvocationID.x];
    uint accepted = counters.admission.accepted;
    uint unused;
    uint survivors_before = alive_before[gl_WorkGroupID.x] + sum_before(bitCount(live), unused);
    uint births_before = min(first_slot - survivors_before, accepted);

    for (uint birth = births_before; birth < accepted && live != ~0u; birth++) {
        dead_list[birth] = first_slot + findLSB(~live);
        live |= live + 1;
    }
    live_mask[gl_GlobalInvocationID.x] = live;

    for (uint entry = survivors_before + births_before; live != 0; live &= live - 1) {
        alive_list[entry++] = first_slot + findLSB(live);
    }
}
