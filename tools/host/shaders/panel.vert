#version 460
// egui's triangles.

struct Vertex {
    float x, y; // points from the top left
    float u, v;
    uint color; // sRGB, premultiplied
};

layout(std430) readonly buffer Vertices { Vertex vertices[]; };
layout(push_constant) uniform PanelPush { vec2 window_points; } push;

layout(location = 0) out vec2 out_uv;
layout(location = 1) out vec4 out_color;

void main() {
    Vertex vertex = vertices[gl_VertexIndex];
    out_uv = vec2(vertex.u, vertex.v);
    out_color = unpackUnorm4x8(vertex.color);
    gl_Position = vec4(vec2(vertex.x, vertex.y) / push.window_points * 2.0 - 1.0, 0, 1);
}
