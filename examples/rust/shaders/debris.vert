#version 460
// A box for each of Spindrift's transforms, in the engine's own material or as its shadow on the floor.
#define CASTS_SHADOWS
#include "cube.glsl"
#include "sun.glsl"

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
layout(location = 1) flat out vec3 normal;
layout(location = 2) out vec3 position;

void main() {
    Transform transform = transforms[commands[debris.command + 5] + gl_InstanceIndex];
    position = vec4(0.5 * corner_of(gl_VertexIndex), 1) * transform.rows;
    normal = normalize(vec4(normal_of(gl_VertexIndex), 0) * transform.rows);
    color = transform.color.rgb;
    if (debris.is_shadow != 0) {
        position -= TO_SUN * (position.y - 0.005) / TO_SUN.y;
        color = vec3(0.06, 0.07, 0.08);
        normal = -TO_SUN;
    }
    gl_Position = debris.to_clip * vec4(position, 1);
}
