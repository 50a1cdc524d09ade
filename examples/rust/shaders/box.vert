#version 460
// A box of 36 vertices, lit by the direction of each face.
#include "cube.glsl"

layout(push_constant) uniform Box {
    mat4 to_clip; // from the cube that spans -1 to 1
    vec4 color;
} box;

layout(location = 0) flat out vec3 color;

void main() {
    gl_Position = box.to_clip * vec4(corner_of(gl_VertexIndex), 1);
    color = box.color.rgb * vec3(0.4, 1.0, 0.65)[axis_of(gl_VertexIndex)];
}
