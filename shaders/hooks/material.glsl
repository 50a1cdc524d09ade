// What hooks are told of a particle.
//
// Only `spindrift compile` builds the code for hooks. It defines HOOK_BIRTH, HOOK_FORCE, HOOK_LIGHT and HOOK_PIXEL for
// those that the host has, and HOOKS_SHADE for either of the last two. It puts interface.glsl and the host's code
// before all else.
#ifndef MATERIAL_GLSL
#define MATERIAL_GLSL
#include "include/axes.glsl"
#include "include/random.glsl"
#include "include/texels.glsl"

// Two for each spawner: its parameters; then the point that its positions count from, and its material. Some passes
// that read them have no storage buffer to spare.
TEXELS Materials_texels;

// In the words that a sprite carries to its pixels.
struct Identity {
    vec4 parameters;
    uvec4 facts; // its material, its age, its life and its seed
};

Identity identity_of(uint spawner, float age, float life, uint seed) {
    uint material = words_at(Materials_texels, 2 * spawner + 1).w;
    return Identity(floats_at(Materials_texels, 2 * spawner), uvec4(material, floatBitsToUint(vec2(age, life)), seed));
}

SpindriftParticle told_of(Identity identity) {
    vec2 times = uintBitsToFloat(identity.facts.yz);
    return SpindriftParticle(identity.facts.x, identity.parameters, times.x, times.y, unit(hash(identity.facts.w | 0x20000)));
}

// Told by the exponent, since a compiler may take it that no float is a NaN.
vec3 finite_or(vec3 value, vec3 fallback) { return mix(fallback, value, lessThan(floatBitsToUint(value) << 1, uvec3(0xff000000u))); }

#endif
