// The colour that a particle hands on to its children.
#include "include/cells.glsl"

// `curve` is its first cell and its number of keyframes. Without any it is white.
vec3 color_at(uvec2 curve, float at) {
    if (curve.y == 0) return vec3(1);
    uint key = last_at_most(curve.x, curve.y - 1, at);
    vec2 span = vec2(cells[curve.x + key], cells[curve.x + key + 1]);
    uint value = curve.x + curve.y + 3 * key;
    return mix(vector_in(value), vector_in(value + 3), clamp((at - span.x) / max(span.y - span.x, 1e-20), 0.0, 1.0));
}

vec3 color_of(uint slot, float lived) {
    uint tag = particles[slot].spawner_and_seed;
    uint spawner = tag >> WIDE_SEED_BITS;
    vec3 tint = color_at(kins[spawner].tints, randoms_of(tag & WIDE_SEED_MASK).w);
    return min(color_at(kins[spawner].colors, lived) * tint * unpacked_color(lineages[slot].color), 65504.0);
}
