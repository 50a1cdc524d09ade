// Read access to the source that the shader's variant names:
//   uint slot_of(uint entry)            the slot of an entry below counters.entries, in rising order
//   Particle load_particle(uint slot, vec2 sole_life)
// `sole_life` is spawners[0].life, which the caller loads once.
#include "include/particle.glsl"

#ifdef WRITES_COUNTERS
layout(std430) buffer CounterBuffer { Counters counters; };
#else
layout(std430) readonly buffer CounterBuffer { Counters counters; };
#endif

#if defined(VARIANT_POOL)
#include "simulate/pool.glsl"
layout(std430) readonly buffer Particles { PoolParticle particles[]; };
layout(std430) readonly buffer AliveList { uint alive_list[]; };

uint slot_of(uint entry) { return alive_list[entry]; }

Particle load_particle(uint slot, vec2 sole_life) {
    PoolParticle stored = particles[slot];
    uint spawner = spawner_index(stored.spawner_and_seed >> WIDE_SEED_BITS);
    uint seed = stored.spawner_and_seed & WIDE_SEED_MASK;
    float life = life_of(ONE_SPAWNER ? sole_life : spawners[spawner].life, seed, WIDE_SEED_BITS);
    return Particle(stored.position, stored.velocity, stored.age, life, spawner, seed, stored.age < DEAD_AGE, false);
}

#elif defined(VARIANT_STREAM)
#include "simulate/stream.glsl"
layout(std430) readonly buffer Particles { StreamParticle particles[]; };

uint slot_of(uint entry) { return entry; }

Particle load_particle(uint slot, vec2 sole_life) { return unpack_particle(particles[slot], sole_life); }

#elif defined(VARIANT_STATELESS)
#include "simulate/stateless.glsl"

uint slot_of(uint entry) { return entry; }

Particle load_particle(uint slot, vec2 sole_life) { return stateless_particle(slot, counters.batch_count); }

#elif defined(VARIANT_HOST)
#include "simulate/birth.glsl"
layout(std430) readonly buffer Particles { FedSprite particles[]; };

uint slot_of(uint entry) { return entry; }

Particle load_particle(uint slot, vec2 sole_life) {
    uint spawner = batches[batch_of(slot, counters.batch_count)].spawner;
    return Particle(particles[slot].position, vec3(0), 0.0, 0.0, spawner, slot & WIDE_SEED_MASK, true, false);
}
#endif
