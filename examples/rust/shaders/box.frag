#version 460
#include "sun.glsl"

layout(location = 0) flat in vec3 color;
layout(location = 1) flat in vec3 normal;
layout(location = 2) in vec3 position;
layout(location = 0) out vec4 target;

void main() { target = vec4(color * (0.35 + 0.1 * normal.y + max(dot(normal, TO_SUN), 0.0) * sunlight_at(position)), 1); }
