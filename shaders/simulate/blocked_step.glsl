// The step of a particle whose quick step a collider has blocked: `set_out`, `make_journey`, and `arrival`.
#include "simulate/contact/contact.glsl"
#include "simulate/forces.glsl"
#include "simulate/rounding.glsl"

// `number` is the spawner's.
void set_out(Body body, Spawner spawner, uint number, uint seed, float seconds) {
    journey.spawner = number;
    journey.position = body.position;
    journey.velocity = body.velocity;
    journey.left = seconds;
    journey.round = 0;
    journey.ignored = NO_COLLIDER;
    float lightness = lightness_of(spawner, seed);
    vec4 pull = steady_pull(spawner, lightness);
    // Contact takes the forces as steady. Those of the step's middle make that the leapfrog, which keeps energy.
    if (HAS_FORCES) pull += forces_at(spawner.forces, body.position + 0.5 * seconds * body.velocity, 0.5 * seconds) * lightness;
    journey.pull = pull;
    plan_free_leg(seconds);
}

// `gain` dithers the position.
Body arrival(float gain) {
    return bounded(Body(dithered_sum(journey.position, journey.travel, gain), journey.end_velocity));
}
