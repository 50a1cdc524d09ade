#version 460
// The preview's opaque geometry, lit by a fixed sun and sky.

struct Vertex {
    vec4 position;
    vec4 normal;
    vec4 color; // w: 1 if the canvas is gamma-encoded
};

layout(std430) readonly buffer Vertices { Vertex vertices[]; };
layout(push_constant) uniform SolidPush {
    mat4 to_clip;
    mat4 to_world;
} push;

layout(location = 0) out vec3 out_color;

void main() {
    Vertex vertex = vertices[gl_VertexIndex];
    vec3 normal = mat3(push.to_world) * vertex.normal.xyz;
    float sun = max(dot(normal, normalize(vec3(0.5, 0.8, 0.35))), 0.0);
    out_color = vertex.color.rgb * (0.2 + 0.1 * normal.y + 0.7 * sun);
    vec3 curve = 1.055 * pow(max(out_color, 1e-6), vec3(1.0 / 2.4)) - 0.055;
    if (vertex.color.w != 0.0) out_color = mix(curve, 12.92 * out_color, lessThan(out_color, vec3(0.0031308)));
    gl_Position = push.to_clip * vertex.position;
}
