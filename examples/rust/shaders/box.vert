#version 460
// A box of 36 vertices, for the camera or for the shadow map.
#define CASTS_SHADOWS
#include "cube.glsl"
#include "sun.glsl"

layout(push_constant) uniform Box {
    mat4 to_clip;
    vec4 center; // w: 1 for the shadow map
    vec4 size;
    vec4 color;
} box;

layout(location = 0) flat out vec3 color;
layout(location = 1) flat out vec3 normal;
layout(location = 2) out vec3 position;

void main() {
    position = box.center.xyz + 0.5 * box.size.xyz * corner_of(gl_VertexIndex);
    normal = normal_of(gl_VertexIndex);
    color = box.color.rgb;
    gl_Position = box.center.w != 0.0 ? vec4(to_sun_clip(position), 1) : box.to_clip * vec4(position, 1);
}
