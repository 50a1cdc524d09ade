#version 460
// Counts the dead slots of each column: at the start, and after a sort has moved them.
#include "include/dispatch.glsl"
#include "simulate/stream/stream.glsl"
layout(local_size_x = GROUP) in;
#include "include/scan.glsl"

layout(push_constant) uniform CensusPush { uint capacity; } push;

layout(std430) readonly buffer Particles { StreamParticle particles[]; };
layout(std430) writeonly buffer ColumnDead { uint column_dead[]; };
layout(std430) writeonly buffer GroupDead { uint group_dead[]; };

void main() {
    uint dead = 0;
    for (uint row = 0, slot = first_in_column(); row < ROWS && slot < push.capacity; row++, slot += ROW) {
        dead += uint(!is_alive(particles[slot]));
    }
    column_dead[gl_GlobalInvocationID.x] = dead;
    uint total;
    sum_before(dead, total);
    if (gl_LocalInvocationIndex == 0) group_dead[gl_WorkGroupID.x] = total;
}
