// What a slot keeps beside its particle, if that is a parent, a child or a part of a strip. Each birth of such a
// particle writes it afresh.
#ifndef LINEAGE_GLSL
#define LINEAGE_GLSL

struct Lineage {
    uint identity;  // random, and the same however time is cut into steps
    float odometer; // the metres that it has moved, if a child asks
    uvec2 color;    // what it has inherited, as three halves; then its impacts so far
    // In a ribbon: which of its spawner's strips, and its place in that. With a trail: the cuts that it has seen, and
    // the samples that it has taken.
    uint strip;
    uint serial;
    uint across;    // in a ribbon: its emitter's `axis` at its birth, packed
    uint trail;     // its trail's first point
};

const uint NO_TRAIL = ~0u;

// White is stored as zeros, which is what a particle finds if an edit gives it a lineage after its birth.
const uvec2 WHITE = uvec2(0x3c003c00, 0x3c00);

uvec2 packed_color(vec3 color) { return uvec2(packHalf2x16(color.rg), packHalf2x16(vec2(color.b, 0))) ^ WHITE; }

vec3 unpacked_color(uvec2 color) { return vec3(unpackHalf2x16(color.x ^ WHITE.x), unpackHalf2x16(color.y ^ WHITE.y).x); }

// The octahedral map, from Cigolle and others, "A Survey of Efficient Representations for Independent Unit
// Vectors", 2014.
vec2 folded(vec2 point) { return (1.0 - abs(point.yx)) * mix(vec2(1), vec2(-1), lessThan(point, vec2(0))); }

uint packed_unit(vec3 vector) {
    vec2 point = vector.xy / max(abs(vector.x) + abs(vector.y) + abs(vector.z), 1e-20);
    return packSnorm2x16(mix(point, folded(point), bvec2(vector.z < 0.0)));
}

vec3 unpacked_unit(uint word) {
    vec2 point = unpackSnorm2x16(word);
    float z = 1.0 - abs(point.x) - abs(point.y);
    return normalize(vec3(mix(point, folded(point), bvec2(z < 0.0)), z));
}

#endif
