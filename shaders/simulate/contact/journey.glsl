// A particle on its way through a step among colliders.
#ifndef JOURNEY_GLSL
#define JOURNEY_GLSL
#include "simulate/contact/chord.glsl"
#include "simulate/flight.glsl"

// Rounds of a step in which a particle is lifted to the skin. In a slot narrower than that, this would never end.
const uint MENDING_ROUNDS = 6;
// Rounds in which a particle that is inside looks for a way out.
const uint ESCAPING_ROUNDS = 12;
// Rounds in which each impact is timed. After those, whatever the particle meets holds it without a bounce, so that it
// goes on through a narrow slot and loses no time.
const uint EXACT_ROUNDS = 112;
const uint ROUNDS = 128;
// Added to the round while it tries the ways out.
const uint ESCAPING = 1u << 16;

// A surface that the planned leg ends on.
struct Support {
    vec3 normal;
    uint collider;
};

const Support NO_SUPPORT = Support(vec3(0), NO_COLLIDER);

struct Journey {
    uint spawner;
    vec3 position;
    vec3 velocity;
    vec4 pull;    // the acceleration, and in w the drag
    float left;   // seconds of the step
    uint round;
    uint ignored; // a collider that has been let over it, or that it is leaving
    // The leg that is planned.
    float seconds;
    vec3 travel;
    vec3 end_velocity;
    Support held[2];
    vec2 found;   // the gap and the rise of the obstacle that comes first so far
};

// A sweep takes all the registers that four waves a SIMD leave on GCN, so the journey waits in shared memory. Its 31
// words are an odd number, which keeps lanes out of each other's banks.
#ifdef VARIANT_STOWING
shared Journey journeys[CONTACT_GROUP];
#define journey journeys[gl_LocalInvocationIndex]
// Keeps the compiler from holding what it has read of the journey in registers.
void stow() { memoryBarrierShared(); }
#else
Journey journey;
void stow() {}
#endif

bool is_within(uint rounds) { return journey.round < rounds; }

// What is at rest is left where rounding has put it.
bool mends() { return is_within(MENDING_ROUNDS) && journey.velocity != vec3(0); }

Leg planned_leg() {
    float bulge = length(journey.pull.xyz - journey.pull.w * journey.velocity) * span_of(journey.pull.w, journey.seconds).sweep;
    return Leg(journey.position, journey.travel, journey.seconds, journey.left, bulge, spawners[journey.spawner].radius);
}

// Where the leg leads if nothing is in the way.
Body free_leg() { return fly(Body(vec3(0), journey.velocity), journey.pull.xyz, span_of(journey.pull.w, journey.seconds)); }

void plan_free_leg(float seconds) {
    journey.seconds = seconds;
    Body end = free_leg();
    journey.travel = end.position;
    journey.end_velocity = end.velocity;
    journey.held[0] = NO_SUPPORT;
    journey.held[1] = NO_SUPPORT;
}

void take_leg(float share) {
    journey.position += journey.travel * share;
    journey.velocity = mix(journey.velocity, journey.end_velocity, share);
    journey.left -= journey.seconds * share;
}

#endif
