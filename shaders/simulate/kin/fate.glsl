// Whether a watched particle has lived through its step. Include it after the particles.
#include "simulate/kin/trace.glsl"

layout(std430) readonly buffer Traces { Trace traces[]; };

struct Fate {
    float life;
    bool is_killed;
    bool dies; // by that, or of age
};

Fate fate_of(uint slot) {
    uint tag = particles[slot].spawner_and_seed;
    float life = life_of(spawners[tag >> WIDE_SEED_BITS].life, tag & WIDE_SEED_MASK, WIDE_SEED_BITS);
    bool is_killed = (traces[slot].news & KILLED) != 0;
    return Fate(life, is_killed, is_killed || particles[slot].age >= life);
}
