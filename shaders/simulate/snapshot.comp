#version 460
// Decodes a run of particles for the host to read.
#pragma variants pool stream stateless host
#include "include/constants.glsl"
#include "include/source.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform SnapshotPush {
    uint first;
    uint count;
    uint by_slot;
} push;

struct Decoded {
    vec3 position;
    float age; // negative if there is no particle
    vec3 velocity;
    float life;
    uint spawner;
};

layout(std430) writeonly buffer DecodedBuffer { Decoded decoded[]; };

void main() {
    if (gl_GlobalInvocationID.x >= push.count) return;
    uint index = push.first + gl_GlobalInvocationID.x;
    Decoded result = Decoded(vec3(0), -1.0, vec3(0), 0.0, 0);
    if (index < (push.by_slot != 0 ? counters.slots : counters.entries)) {
        Particle particle = load_particle(push.by_slot != 0 ? index : slot_of(index), spawners[0].life);
        if (particle.alive) result = Decoded(particle.position, particle.age, particle.velocity, particle.life, particle.spawner);
    }
    decoded[gl_GlobalInvocationID.x] = result;
}
