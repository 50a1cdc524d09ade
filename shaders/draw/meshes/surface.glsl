// What the two stages of a mesh's draw share. Define VARYING as `in` or `out`.
#include "draw/light.glsl"

layout(push_constant) uniform MeshPush {
    vec3 reference;
    uint emitter;
    uint first_vertex; // in words
    float covering;    // 0 if it adds
} push;

// In view space.
layout(location = 0) VARYING vec3 passed_position;
layout(location = 1) VARYING vec3 passed_normal;
layout(location = 2) flat VARYING vec4 passed_color;
layout(location = 3) flat VARYING vec3 passed_emissive;
layout(location = 4) flat VARYING vec3 passed_travel;
#ifdef HOOKS_SHADE
layout(location = 5) flat VARYING Identity passed_identity;
#endif
