// The pool's storage, after AMD's talk on compute-based GPU particles: 32 B a slot.
#ifndef POOL_GLSL
#define POOL_GLSL
#include "include/constants.glsl"

struct PoolParticle {
    vec3 position;
    float age; // at birth, minus the part of the step that passes before it
    vec3 velocity;
    uint spawner_and_seed;
};

#define SEED_BITS WIDE_SEED_BITS

const float DEAD_AGE = 1e30;

// It is below zero even for a birth at the start of the step, so that the step can tell the newborn.
float age_before_birth(float time) { return -max(time, 1e-30); }

// The spacing of stored positions, as a share of them, beyond that of f32.
const float STORAGE_GRAIN = 0.0;
// See simulate/rest.glsl.
const float FAINT_SPEED = 1e-18;

// Of 32 neighbouring slots, those in the buckets that a sorted draw merges, and how many such slots come before.
struct Rank {
    uint merged;
    uint before;
};

// The entries of each alive list, and a dispatch for each kind of motion that covers its lists.
struct PoolLists {
    uvec4 motion_groups[MOTIONS];
    uvec2 spans[LISTS];
};

#endif
