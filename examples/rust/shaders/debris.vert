#version 460
// A box for each of Spindrift's transforms, in the engine's own material or as its shadow on the floor.
#include "cube.glsl"

layout(push_constant) uniform Debris {
    mat4 to_clip;
    uint command;   // the word at which the batch's command starts
    uint is_shadow;
} debris;

struct Transform {
    mat3x4 rows;
    vec4 color;
    vec3 emissive;
    float lived;
    vec3 velocity;
    float random;
};

layout(binding = 0, std430) readonly buffer Transforms { Transform transforms[]; };
layout(binding = 1, std430) readonly buffer Commands { uint commands[]; };

layout(location = 0) flat out vec3 color;

const vec3 TO_SUN = vec3(0.3, 0.9, 0.3);

void main() {
    Transform transform = transforms[commands[debris.command + 5] + gl_InstanceIndex];
    vec3 point = vec4(0.5 * corner_of(gl_VertexIndex), 1) * transform.rows;
    vec3 normal = normalize(vec4(normal_of(gl_VertexIndex), 0) * transform.rows);
    color = transform.color.rgb * (0.3 + 0.7 * max(dot(normal, TO_SUN), 0.0));
    if (debris.is_shadow != 0) {
        point -= TO_SUN * (point.y - 0.005) / TO_SUN.y;
        color = vec3(0.02);
    }
    gl_Position = debris.to_clip * vec4(point, 1);
}
