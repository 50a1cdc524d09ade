// How much of a force one particle feels.
#ifndef WEIGHT_GLSL
#define WEIGHT_GLSL
#include "include/cells.glsl"
#include "simulate/force_table.glsl"

// The particle that the forces act on.
struct Subject {
    uint seed;
    vec2 lived;  // the share of its life at the start and the end of its step
    float follow;
};

// x: the mean of a curve over a span; y: its value at the end of that. `curve` is its first cell and its number of
// keyframes. Without any, both are 1.
vec2 over_life(uvec2 curve, vec2 span) {
    if (curve.y == 0) return vec2(1);
    span = clamp(span, 0.0, 1.0);
    vec2 found = vec2(0);
    uint key = curve.x + last_at_most(curve.x, curve.y - 1, span.x);
    for (; key + 1 < curve.x + curve.y && cells[key] <= span.y; key++) {
        vec2 at = vec2(cells[key], cells[key + 1]);
        vec2 part = clamp(span, at.x, at.y);
        vec2 values = mix(vec2(cells[key + curve.y]), vec2(cells[key + curve.y + 1]), (part - at.x) / max(at.y - at.x, 1e-20));
        found = vec2(found.x + (part.y - part.x) * 0.5 * (values.x + values.y), values.y);
    }
    return vec2(span.y > span.x ? found.x / (span.y - span.x) : found.y, found.y);
}

float variation_of(uint force, uint seed) {
    return 1.0 + forces[force].variation * (2.0 * unit(hash(seed ^ forces[force].salt)) - 1.0);
}

// Over the subject's step, and at the end of it.
vec2 weight_of(uint force, Subject subject) { return over_life(forces[force].curve, subject.lived) * variation_of(force, subject.seed); }

// Adds gravity, drag or wind to those that are the same for all of a spawner's particles.
void add_uniform_force(inout Spawner spawner, uint force, float weight) {
    spawner.gravity += forces[force].scale * weight;
    spawner.wind += forces[force].bias * weight;
    spawner.drag += forces[force].strength * weight;
}

#endif
