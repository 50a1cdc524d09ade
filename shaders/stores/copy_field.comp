#version 460
// Copies a host's field as halves. The sampler repeats, which gives the box its border. A row of workgroups
// takes a row of texels.
#include "include/constants.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform CopyFieldPush {
    uvec3 size;
    uint width; // with the border
} push;

layout(set = 0) uniform sampler3D lent;
layout(std430) writeonly buffer Staged { uvec2 staged[]; };
layout(std430) writeonly buffer Measured { uvec3 measured; };

void main() {
    uvec3 texel = gl_GlobalInvocationID;
    if (texel == uvec3(0)) measured = textureSize(lent, 0);
    if (texel.x >= push.width) return;
    vec3 vector = clamp(textureLod(lent, (vec3(texel) + 0.5) / vec3(push.size), 0.0).xyz, -65504.0, 65504.0);
    staged[(texel.z * gl_NumWorkGroups.y + texel.y) * push.width + texel.x] = uvec2(packHalf2x16(vector.xy), packHalf2x16(vec2(vector.z, 0)));
}
