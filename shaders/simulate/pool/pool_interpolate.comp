#version 460
// Writes the copy of the pool that views draw: each particle as it was a share of the last step ago. Followers are then
// taken to where the host has their instance now, so that they never trail behind it.
#include "simulate/guided/guide.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform InterpolatePush {
    float fixed_step;
    float lag;        // that share
    uint has_stepped; // if so, `travels` hold where the particles started, and are turned into how far they went
} push;

layout(std430) readonly buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer Particles { PoolParticle particles[]; };
layout(std430) buffer Travels { float travels[]; };
layout(std430) writeonly buffer DrawnParticles { PoolParticle drawn[]; };

vec3 travel_of(uint slot, vec3 position) {
    vec3 travel = vec3(travels[3 * slot], travels[3 * slot + 1], travels[3 * slot + 2]);
    if (push.has_stepped == 0) return travel;
    travel = position - travel;
    for (uint axis = 0; axis < 3; axis++) travels[3 * slot + axis] = travel[axis];
    return travel;
}

PoolParticle as_drawn(uint slot, PoolParticle particle) {
    uint number = particle.spawner_and_seed >> WIDE_SEED_BITS;
    Spawner spawner = spawners[number];
    float seconds = push.fixed_step * spawner.pace;
    float ago = push.lag * seconds;
    vec3 travel = travel_of(slot, particle.position);
    float life = life_of(spawner.life, particle.spawner_and_seed & WIDE_SEED_MASK, WIDE_SEED_BITS);
    bool is_last_chance = spawner.is_guided != 0 && guides[number].is_brief != 0 && ends_within(particle.age, life, seconds);
    // What must be shown is drawn early, if it will not see another step. Any other waits where it is born,
    // with a negative age.
    if (ago > particle.age && is_last_chance) ago = 0.0;

    Body body = Body(particle.position, particle.velocity);
    if (min(ago, particle.age) > 0.0) body.position -= travel * min(ago / min(seconds, particle.age), 1.0);
    if (spawner.is_guided != 0) body = jumped(guides[number].ahead, body);
    return PoolParticle(body.position, particle.age - ago, body.velocity, particle.spawner_and_seed);
}

// It goes by slots, since a kept order also looks at the dead.
void main() {
    uint end = min((gl_WorkGroupID.x + 1) * POOL_BLOCK, counters.slots);
    for (uint slot = gl_WorkGroupID.x * POOL_BLOCK + gl_LocalInvocationIndex; slot < end; slot += GROUP) {
        PoolParticle particle = particles[slot];
        drawn[slot] = particle.age < DEAD_AGE ? as_drawn(slot, particle) : particle;
    }
}
