// Writes down the impacts of a watched particle, for the pass for contact.
#include "include/lineage.glsl"
#include "simulate/kin/trace.glsl"

layout(std430) buffer Traces { Trace traces[]; };
layout(std430) writeonly buffer Knots { Knot knots[]; };

uint witnessed_slot;
uint last_knot;

float age_now() { return particles[witnessed_slot].age - journey.left; }

bool is_young() {
    uint tag = particles[witnessed_slot].spawner_and_seed;
    return age_now() <= life_of(spawners[tag >> WIDE_SEED_BITS].life, tag & WIDE_SEED_MASK, WIDE_SEED_BITS);
}

// The journey has just been turned from `arrival`.
void note_impact(vec3 normal, vec3 arrival) {
    uint news = traces[witnessed_slot].news;
    if (!is_young() || impacts_in(news) == MOST_IMPACTS) return;
    uint knot = atomicAdd(counters.kin.knots, 1);
    // If they run out, nothing reads any of them. See path.glsl.
    if (knot < knots.length()) {
        knots[knot] = Knot(journey.position, age_now(), arrival, packed_unit(normal), journey.velocity, 0);
        if (impacts_in(news) == 0) news |= knot << FIRST_KNOT_SHIFT; else knots[last_knot].next = knot;
        last_knot = knot;
    }
    traces[witnessed_slot].news = news + ONE_IMPACT;
}

// The journey ends where it stands, so the particle is left with the age that it has there.
void note_killing(vec3 normal) {
    if (is_young()) traces[witnessed_slot].news |= KILLED;
    traces[witnessed_slot].normal = packed_unit(normal);
    particles[witnessed_slot].age = max(age_now(), 0.0);
    journey.travel = vec3(0);
    journey.end_velocity = journey.velocity;
}
