// Calls the host's hook for a birth. Include it after `Birth`.
#include "hooks/material.glsl"

// `birth` is in the world.
Birth hooked_birth(Birth birth, uint spawner, uint seed, uint seed_bits) {
    vec3 reference = floats_at(Materials_texels, 2 * spawner + 1).xyz;
    vec3 position = to_host(reference + birth.position);
    SpindriftBirth told = SpindriftBirth(position, to_host(birth.velocity));
    spindrift_birth(told_of(identity_of(spawner, 0.0, life_of(spawners[spawner].life, seed, seed_bits), seed)), told);
    // Far from the origin, the change keeps more of its precision than the position would.
    vec3 moved = from_host(finite_or(told.position - position, vec3(0)));
    return Birth(birth.position + clamp(moved, -1e9, 1e9), clamp(finite_or(from_host(told.velocity), birth.velocity), -1e9, 1e9));
}
