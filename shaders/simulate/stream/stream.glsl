// The stream's storage, after Sylvan's thesis, section 3.1.3: 16 B a slot.
//
// Plain half precision stalls at high frame rates: a step smaller than half the spacing rounds to
// nothing. Here time is fixed-point, and every value is rounded up or down with the odds that keep
// its mean exact.
#include "include/particle.glsl"

// One vector, so that every compiler moves a particle with one load and one store.
struct StreamParticle {
    // xyz: six halves, the position from the reference point and then the velocity.
    // w: 14 bits of seed, the skip flag, and 17 bits of ticks, which count down the life or the skip.
    uvec4 position_velocity_clock;
};

const uint STREAM_SEED_BITS = 14;
#define SEED_BITS STREAM_SEED_BITS
const uint STREAM_SEED_SHIFT = 32 - STREAM_SEED_BITS;
const uint SKIP_FLAG = 1u << 17;
const uint TICKS = SKIP_FLAG - 1;
const float LARGEST_HALF = 65504.0;
const float SMALLEST_HALF = 1.0 / 16384.0;
// The spacing of stored positions, as a share of them.
const float STORAGE_GRAIN = 1.0 / 1024.0;
// See simulate/rest.glsl. Below it, a half still holds a direction to a degree.
const float FAINT_SPEED = SMALLEST_HALF / 8.0;

uint clock_of(StreamParticle stored) { return stored.position_velocity_clock.w; }

bool is_alive(StreamParticle stored) { return (clock_of(stored) & TICKS) != 0; }

// Vulkan lets unpackHalf2x16 flush subnormals, and a slow value would then never leave 0.
layout(constant_id = 49) const bool KEEPS_SUBNORMALS = false;

vec2 unpack_halves(uint word) {
    vec2 values = unpackHalf2x16(word);
    if (!KEEPS_SUBNORMALS) {
        // With the lowest bit of its exponent set, a subnormal half is larger by the smallest normal one.
        vec2 lifted = unpackHalf2x16(word | 0x04000400u);
        values = mix(values, lifted - sign(lifted) * SMALLEST_HALF, lessThan(abs(values), vec2(SMALLEST_HALF)));
    }
    return values;
}

vec3 unpack_position(StreamParticle stored) {
    uvec4 words = stored.position_velocity_clock;
    return vec3(unpack_halves(words.x), unpack_halves(words.y).x);
}

Particle unpack_particle(StreamParticle stored, vec2 life_range) {
    uvec4 words = stored.position_velocity_clock;
    vec3 velocity = vec3(unpack_halves(words.y).y, unpack_halves(words.z));
    uint seed = words.w >> STREAM_SEED_SHIFT;
    uint ticks = words.w & TICKS;
    bool settling = HAS_SETTLE && (words.w & SKIP_FLAG) != 0;
    float life = life_of(life_range, seed, STREAM_SEED_BITS);
    float age = settling ? 0.0 : life * float(TICKS - ticks) / float(TICKS);
    return Particle(unpack_position(stored), velocity, age, life, 0, seed, ticks != 0, settling);
}

// The bits of a half. It is rounded by adding `dither` to the 13 bits that it lacks, then cutting them off.
uvec3 round_to_half(vec3 value, uvec3 dither) {
    vec3 size = min(abs(value), LARGEST_HALF);
    // Adding the smallest normal half gives a subnormal one its spacing, and an exponent to take off.
    bvec3 subnormal = lessThan(size, vec3(SMALLEST_HALF));
    uvec3 bits = mix(floatBitsToUint(size) - (112u << 23), floatBitsToUint(size + SMALLEST_HALF) - (113u << 23), subnormal);
    return (bits + (dither >> 19)) >> 13 | (floatBitsToUint(value) >> 16 & 0x8000u);
}

// The dithers are Weyl sequences in `phase`, which goes up by one each step. Their steps are 2^32 times
// the fractions of the roots of 2, 3, 5, 7, 11, 13 and 17. Unlike random dither, they make the rounding
// errors of successive steps cancel, so a particle does not wander from its path.
float tick_dither(uint phase) { return float(int((phase * 0x1f83d9abu) >> 8)) / 16777216.0; }

StreamParticle pack_particle(vec3 position, vec3 velocity, uint seed, uint skip_ticks, uint phase) {
    uvec3 p = round_to_half(position, phase * uvec3(0x6a09e667u, 0xbb67ae85u, 0x3c6ef373u));
    uvec3 v = round_to_half(velocity, phase * uvec3(0xa54ff53bu, 0x510e527fu, 0x9b05688du));
    return StreamParticle(uvec4(p.x | p.y << 16, p.z | v.x << 16, v.y | v.z << 16, seed << STREAM_SEED_SHIFT | skip_ticks));
}
