#version 460
// Advances the watched particles of one kind of motion, and leaves a trace of each. One that dies takes its whole step
// too, and keeps its slot until events.comp has seen to it.
#pragma variants plain guided
#define VARIANT_WATCHED
#include "simulate/pool/pool.glsl"
#include "simulate/advance.glsl"
#include "simulate/contact/queue.glsl"
#include "simulate/kin/trace.glsl"
#include "simulate/pool/write.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform SimulatePush {
    float seconds;
    uint index;
    uint motion;
    uint buckets;
} push;

#include "simulate/kin/watched.glsl"
layout(std430) writeonly buffer Traces { Trace traces[]; };

// `before` is the time from then to the end of the step.
vec3 velocity_in_world(Body body, uint number, uint seed, float lived, float before) {
    vec3 velocity = true_velocity(body.velocity);
#ifdef VARIANT_GUIDED
    Guide guide = guides[number];
    velocity *= over_life(guide.speed_curve, vec2(lived)).y;
    velocity += guide.velocity * guide.follow + cross(guide.spin, body.position - guide.pivot + guide.velocity * before);
    uvec3 range = spawners[number].forces;
    for (uint i = first_in(range); i < range.z; i = next_in(range, i)) {
        if (forces[i].kind != FORCE_ORBIT) continue;
        vec3 arm = body.position - forces[i].position + forces[i].velocity * before;
        velocity += cross(forces[i].scale, arm) * weight_of(i, Subject(seed, vec2(lived), 0.0)).y;
    }
#endif
    return velocity;
}

void main() {
    uint slot = watched_slot();
    if (slot == NO_SLOT) return;
    PoolParticle particle = particles[slot];
    uint number = particle.spawner_and_seed >> WIDE_SEED_BITS;
    uint seed = particle.spawner_and_seed & WIDE_SEED_MASK;
    if (kins[number].motion != push.motion) return;

    Spawner spawner = in_step(spawners[number], push.seconds);
    float gain = gain_of(push.index + spawner.lead);
    float age = age_after(particle.age, spawner.dt, gain);
    float seconds = seconds_lived(age, spawner.dt);
    vec2 lived = shares_lived(age, life_of(spawner.life, seed, WIDE_SEED_BITS), seconds);
    Body body = Body(particle.position, particle.velocity);
#ifdef VARIANT_GUIDED
    if (particle.age >= 0.0) body = jumped(guides[number].jump, body);
    store_body(slot, body);
#endif
    particles[slot].age = age;
    traces[slot] = Trace(body.position, particle.age, velocity_in_world(body, number, seed, lived.x, seconds), 0, vec3(0), 0);

    bool blocked;
    body = quick_step(body, spawner, number, seed, lived, seconds, gain, blocked);
    slot = afresh(slot, 1);
    if (blocked) {
        queue[join_queue(1)] = slot;
        return;
    }
    traces[slot].end_velocity = velocity_in_world(body, afresh(number, 1), seed, lived.y, 0.0);
    if (HAS_DRAG) body.velocity = velocity_to_store(body.velocity, particles[slot].velocity);
    store_body(slot, body);
}
