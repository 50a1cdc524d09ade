// The pool, as include/source.glsl describes a source.
#include "include/texels.glsl"
#include "simulate/pool/pool.glsl"

layout(std430) readonly buffer Particles { PoolParticle particles[]; };
TEXELS Particles_texels;
layout(std430) readonly buffer AliveList { uint alive_list[]; };
layout(std430) readonly buffer Ranks { Rank ranks[]; };

struct Origin {
    vec2 life;
};

uint slot_of(uint entry) { return alive_list[entry]; }

// Merged buckets are in the order of their slots, so that at equal depth no kind of look goes on top.
uint place_of(uint entry, uint slot) {
    Rank rank = ranks[slot / 32];
    uint bit = 1u << (slot % 32);
    return (rank.merged & bit) != 0 ? rank.before + bitCount(rank.merged & (bit - 1)) : entry;
}

PoolParticle stored_in(uint slot) {
    if (!HAS_LONG_VIEWS) return particles[slot];
    vec4 position_age = floats_at(Particles_texels, 2 * slot);
    uvec4 velocity_tag = words_at(Particles_texels, 2 * slot + 1);
    return PoolParticle(position_age.xyz, position_age.w, uintBitsToFloat(velocity_tag.xyz), velocity_tag.w);
}

Handle handle_of(uint slot) {
    uint tag = stored_in(slot).spawner_and_seed;
    return Handle(slot, tag >> WIDE_SEED_BITS, tag & WIDE_SEED_MASK);
}

Origin origin_of(uint spawner) { return Origin(spawners[spawner].life); }

Particle load_particle(Handle handle, Origin origin) {
    PoolParticle stored = stored_in(handle.slot);
    float life = life_of(origin.life, handle.found, WIDE_SEED_BITS);
    // With interpolation, a particle can be alive and not yet born at the time that is drawn.
    bool waits = HAS_SETTLE && stored.age < 0.0;
    return Particle(stored.position, stored.velocity, waits ? 0.0 : stored.age, life, handle.spawner, handle.found, stored.age < DEAD_AGE, waits);
}
