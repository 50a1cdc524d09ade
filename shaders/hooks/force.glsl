// Calls the host's hook for a force. The source defines SEED_BITS.
#ifndef HOOKS_FORCE_GLSL
#define HOOKS_FORCE_GLSL
#include "hooks/material.glsl"
#include "simulate/flight.glsl"

// The hook is asked at the middle of the step, and the answer is taken as steady. That is the leapfrog, which is exact
// for a constant and keeps the energy of an orbit. The arguments are those of quick_step.
vec3 hooked_acceleration(Body body, Spawner spawner, uint number, uint seed, vec2 lived, float seconds) {
    vec3 middle = floats_at(Materials_texels, 2 * number + 1).xyz + (body.position + 0.5 * seconds * body.velocity);
    float life = life_of(spawner.life, seed, SEED_BITS);
    SpindriftForce told = SpindriftForce(to_host(middle), to_host(body.velocity), vec3(0));
    spindrift_force(told_of(identity_of(number, 0.5 * (lived.x + lived.y) * life, life, seed)), told);
    return clamp(finite_or(from_host(told.acceleration), vec3(0)), -1e9, 1e9);
}

#endif
