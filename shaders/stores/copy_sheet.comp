#version 460
// Makes one mip level of the cells of a host's image, laid out as the loader stages its own: level by level, and
// within a level cell by cell, as premultiplied sRGB. A row of workgroups takes a cell. Those of a normal map follow
// the picture's.
#include "include/constants.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform CopySheetPush {
    uint side;   // of a cell at this level
    uint first;  // texel of this level
    uint before; // the first texel of the level before
    uint rows;   // of cells in one image
} push;

layout(set = 0) uniform sampler2D lent, lent_normals;
layout(std430) buffer Staged { uint staged[]; };
layout(std430) writeonly buffer Measured { uvec3 measured; };

vec4 decode(uint texel) {
    vec4 code = unpackUnorm4x8(texel);
    return vec4(mix(pow((code.rgb + 0.055) / 1.055, vec3(2.4)), code.rgb / 12.92, lessThanEqual(code.rgb, vec3(0.04045))), code.a);
}

uint encode(vec4 color) {
    color = clamp(color, 0.0, 1.0);
    vec3 curve = 1.055 * pow(max(color.rgb, 1e-6), vec3(1.0 / 2.4)) - 0.055;
    return packUnorm4x8(vec4(mix(curve, 12.92 * color.rgb, lessThanEqual(color.rgb, vec3(0.0031308))), color.a));
}

vec4 texel_of(sampler2D image, uvec2 texel) {
    vec2 grid = vec2(gl_NumWorkGroups.y, push.rows);
    vec2 texels = vec2(textureSize(image, 0)) / grid;
    float level = floor(max(log2(min(texels.x, texels.y) / float(push.side)), 0.0));
    vec2 margin = min(0.5 * exp2(level) / texels, 0.5);
    vec2 uv = clamp((vec2(texel) + 0.5) / float(push.side), margin, 1.0 - margin);
    return textureLod(image, (uv + vec2(gl_WorkGroupID.y, gl_WorkGroupID.z % push.rows)) / grid, level);
}

vec4 from_host(uvec2 texel) {
    if (gl_WorkGroupID.z >= push.rows) return vec4(texel_of(lent_normals, texel).xyz, 1);
    vec4 color = texel_of(lent, texel);
    return vec4(color.rgb * color.a, color.a);
}

vec4 from_level_before(uvec2 texel, uint cell) {
    uint side = 2 * push.side;
    uint first = push.before + (cell * side + 2 * texel.y) * side + 2 * texel.x;
    return 0.25 * (decode(staged[first]) + decode(staged[first + 1]) + decode(staged[first + side]) + decode(staged[first + side + 1]));
}

void main() {
    if (gl_GlobalInvocationID == uvec3(0)) measured = uvec3(textureSize(lent, 0), 1);
    uint index = gl_GlobalInvocationID.x;
    if (index >= push.side * push.side) return;
    uvec2 texel = uvec2(index % push.side, index / push.side);
    uint cell = gl_WorkGroupID.z * gl_NumWorkGroups.y + gl_WorkGroupID.y;
    staged[push.first + cell * push.side * push.side + index] = encode(push.first == 0 ? from_host(texel) : from_level_before(texel, cell));
}
