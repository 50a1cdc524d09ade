#version 460
// The preview's opaque geometry, lit by a fixed sun and sky.

struct Vertex {
    vec4 position;
    vec4 normal;
    vec4 color;
};

layout(std430) readonly buffer Vertices { Vertex vertices[]; };
layout(push_constant) uniform SolidPush { mat4 to_clip; } push;

layout(location = 0) out vec3 out_color;

void main() {
    Vertex vertex = vertices[gl_VertexIndex];
    float sun = max(dot(vertex.normal.xyz, normalize(vec3(0.5, 0.8, 0.35))), 0.0);
    out_color = vertex.color.rgb * (0.2 + 0.1 * vertex.normal.y + 0.7 * sun);
    gl_Position = push.to_clip * vertex.position;
}
