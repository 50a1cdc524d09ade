// The pool's storage, after AMD's talk on compute-based GPU particles: 32 B a slot.

struct PoolParticle {
    vec3 position;
    float age; // at birth, minus the part of the step that passes before it
    vec3 velocity;
    uint spawner_and_seed;
};

const float DEAD_AGE = 1e30;
