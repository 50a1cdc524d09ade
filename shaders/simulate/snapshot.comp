#version 460
// Decodes a run of particles for the host to read.
#pragma variants pool stream stateless stateless_styled host
#include "include/constants.glsl"
#include "include/source.glsl"
#include "simulate/rest.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform SnapshotPush {
    uint first;
    uint count;
    uint numbering;
} push;

struct Decoded {
    vec3 position;
    float age; // negative if there is no particle
    vec3 velocity;
    float life;
    uint spawner;
    uint sprite; // its index in a view's buffers, or all bits set if it has none
};

layout(std430) writeonly buffer DecodedBuffer { Decoded decoded[]; };

void main() {
    if (gl_GlobalInvocationID.x >= push.count) return;
    uint entry = push.first + gl_GlobalInvocationID.x;
    Decoded result = Decoded(vec3(0), -1.0, vec3(0), 0.0, 0, 0);
    if (entry < counters.entries) {
        uint slot = slot_of(entry);
        Particle particle = particle_in(slot);
        uint sprite = sprite_in(push.numbering, entry, slot);
        if (spawners[particle.spawner].scale == 0.0 || spawners[particle.spawner].list / MOTIONS > BUCKET_MULTIPLY) sprite = ~0u;
        if (particle.alive) result = Decoded(particle.position, particle.age, true_velocity(particle.velocity), particle.life, particle.spawner, sprite);
    }
    decoded[gl_GlobalInvocationID.x] = result;
}
