#version 460
// The floor that the simulation is measured against: reads each element and writes it back in place.

layout(local_size_x = 64) in;
layout(constant_id = 0) const uint ROWS = 1;
layout(constant_id = 1) const uint QUADWORDS = 1;
layout(constant_id = 2) const uint ROW = 64;

layout(push_constant) uniform CopyPush {
    uint count;
    uint zero; // unknown to the compiler, which would otherwise drop the copy
} push;

layout(std430) buffer Data { uvec4 data[]; };

void main() {
    uint index = gl_GlobalInvocationID.x / ROW * ROW * ROWS + gl_GlobalInvocationID.x % ROW;
    for (uint row = 0; row < ROWS && index < push.count; row++, index += ROW) {
        for (uint part = 0; part < QUADWORDS; part++) data[index * QUADWORDS + part] ^= push.zero;
    }
}
