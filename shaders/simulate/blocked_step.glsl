// The step of a particle whose quick step a collider has blocked: `set_out`, `make_journey`, and `arrival`.
#include "simulate/contact/contact.glsl"
#include "simulate/guided/course.glsl"
#include "simulate/rounding.glsl"

// That of a guided particle, from `set_out` to `arrival`.
Gearing journey_gearing;

// Contact takes the forces as steady.
vec4 pull_on(Body body, Spawner spawner, uint seed, float seconds) {
    float lightness = lightness_of(spawner, seed);
    vec4 pull = steady_pull(spawner, lightness);
    // Those of the step's middle make that the leapfrog, which keeps energy.
    vec3 middle = body.position + 0.5 * seconds * body.velocity;
    if (HAS_FORCES) pull += forces_at(spawner.forces, Subject(seed, vec2(0), 0.0), middle, 0.5 * seconds) * lightness;
    return pull;
}

// The arguments are those of quick_step.
void set_out(Body body, Spawner spawner, uint number, uint seed, vec2 lived, float seconds) {
    journey.spawner = number;
    journey.position = body.position;
    journey.velocity = body.velocity;
    journey.left = seconds;
    journey.round = 0;
    journey.ignored = NO_COLLIDER;
    if (HAS_GUIDES) {
        Course course = plot_course(body, spawner, number, seed, lived, seconds);
        journey.velocity = course.velocity;
        journey.pull = vec4((course.end.velocity - course.velocity) / max(seconds, 1e-20), 0);
        journey_gearing = course.gearing;
    } else {
        journey.pull = pull_on(body, spawner, seed, seconds);
    }
    plan_free_leg(seconds);
}

// `gain` dithers the position.
Body arrival(float gain) {
    vec3 velocity = HAS_GUIDES ? own_velocity(journey_gearing, journey.end_velocity) : journey.end_velocity;
    return bounded(Body(dithered_sum(journey.position, journey.travel, gain), velocity));
}
