#version 460
// A box of 36 vertices, lit by the direction of each face.

layout(push_constant) uniform Box {
    mat4 to_clip; // from the cube that spans -1 to 1
    vec4 color;
} box;

layout(location = 0) flat out vec3 color;

void main() {
    const vec2 CORNERS[6] = {vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1)};
    int face = gl_VertexIndex / 6, axis = face / 2;
    vec3 point = vec3(face % 2 * 2 - 1, CORNERS[gl_VertexIndex % 6]);
    point = axis == 0 ? point : axis == 1 ? point.zxy : point.yzx;
    gl_Position = box.to_clip * vec4(point, 1);
    color = box.color.rgb * vec3(0.4, 1.0, 0.65)[axis];
}
