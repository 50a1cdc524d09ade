#version 460
// Notes where each particle starts a step, for pool_interpolate.comp. That is where it would end if it were only
// carried along by its instance.
#include "include/dispatch.glsl"
#include "simulate/guided/guide.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform RememberPush {
    float fixed_step;
    uint is_warming; // a prewarm's steps are of any length, so its particles get a guess at their travel
} push;

layout(std430) readonly buffer Buckets { Bucket buckets[]; };
layout(std430) readonly buffer AliveList { uint alive_list[]; };
layout(std430) readonly buffer Particles { PoolParticle particles[]; };
layout(std430) writeonly buffer Travels { float travels[]; };

vec3 start_of(PoolParticle particle) {
    uint number = particle.spawner_and_seed >> WIDE_SEED_BITS;
    if (spawners[number].is_guided == 0) return particle.position;
    Guide guide = guides[number];
    vec3 position = particle.age < 0.0 ? particle.position : jumped(guide.jump, Body(particle.position, vec3(0))).position;
    return position + carry_of(guide, position, max(in_step(spawners[number], push.fixed_step).dt + min(particle.age, 0.0), 0.0));
}

void main() {
    // A prewarm's step lists only its own particles.
    uint listed = buckets[BUCKETS - 1].end;
    for (uint row = 0, entry = first_in_column(); row < ROWS && entry < listed; row++, entry += ROW) {
        uint slot = alive_list[entry];
        vec3 noted = push.is_warming != 0 ? particles[slot].velocity * push.fixed_step : start_of(particles[slot]);
        for (uint axis = 0; axis < 3; axis++) travels[3 * slot + axis] = noted[axis];
    }
}
