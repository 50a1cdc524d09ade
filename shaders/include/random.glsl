// Counter-based random numbers: pcg4d and pcg from Jarzynski and Olano, "Hash Functions for GPU
// Rendering", 2020.
#ifndef RANDOM_GLSL
#define RANDOM_GLSL

uvec4 hash4(uvec4 v) {
    v = v * 1664525u + 1013904223u;
    for (uint round = 0; round < 2; round++) {
        v.x += v.y * v.w;
        v.y += v.z * v.x;
        v.z += v.x * v.y;
        v.w += v.y * v.z;
        v ^= v >> 16;
    }
    return v;
}

uint hash(uint v) {
    v = v * 747796405u + 2891336453u;
    v = ((v >> ((v >> 28) + 4)) ^ v) * 277803737u;
    return v ^ (v >> 22);
}

// In [0, 1).
vec4 unit(uvec4 bits) { return vec4(bits >> 8) / 16777216.0; }
float unit(uint bits) { return float(bits >> 8) / 16777216.0; }

// Shuffles the numbers below 2^bits, so that as many births in a row all get different seeds.
uint shuffle(uint v, uint bits) {
    uint mask = (1u << bits) - 1;
    v = (v * 0x9e37u) & mask;
    v = ((v ^ (v >> 7)) * 0x85ebu) & mask;
    v = ((v ^ (v >> 6)) * 0xc2b3u) & mask;
    return v ^ (v >> 8);
}

#endif
