// The step of a particle whose quick step a collider has blocked: `set_out`, `make_journey`, and `arrival`.
#include "simulate/contact/contact.glsl"
#include "simulate/guided/course.glsl"
#include "simulate/rest.glsl"
#include "simulate/rounding.glsl"
#ifdef HOOK_FORCE
#include "hooks/force.glsl"
#endif

#ifdef VARIANT_GUIDED
Gearing journey_gearing;

// The journey is the parabola that has the course's velocities at its ends.
void aim_journey(Body body, Spawner spawner, uint number, uint seed, vec2 lived, float seconds) {
    Course course = plot_course(body, spawner, number, seed, lived, seconds);
    journey.velocity = course.velocity;
    journey.pull = vec4((course.end.velocity - course.velocity) / max(seconds, 1e-20), 0);
    journey_gearing = course.gearing;
}

vec3 arriving_velocity() { return own_velocity(journey_gearing, journey.end_velocity); }
#else
void aim_journey(Body body, Spawner spawner, uint number, uint seed, vec2 lived, float seconds) {
    journey.velocity = body.velocity;
    float lightness = lightness_of(spawner, seed);
    vec4 pull = steady_pull(spawner, lightness);
    // Contact takes the forces as steady. Those of the step's middle make that the leapfrog, which keeps energy.
    vec3 middle = body.position + 0.5 * seconds * body.velocity;
    if (HAS_FORCES) pull += forces_at(spawner.forces, Subject(seed, lived, 0.0), middle, 0.5 * seconds) * lightness;
    journey.pull = pull;
}

vec3 arriving_velocity() { return journey.end_velocity; }
#endif

// The arguments are those of quick_step.
void set_out(Body body, Spawner spawner, uint number, uint seed, vec2 lived, float seconds) {
    body.velocity = true_velocity(body.velocity);
#ifdef HOOK_FORCE
    spawner.gravity += hooked_acceleration(body, spawner, number, seed, lived, seconds);
#endif
    journey.spawner = number;
    journey.position = body.position;
    journey.left = seconds;
    journey.round = 0;
    journey.ignored = NO_COLLIDER;
    aim_journey(body, spawner, number, seed, lived, seconds);
    plan_free_leg(seconds);
}

// `gain` dithers the position, and `stored` is the velocity that it set out with.
Body arrival(float gain, vec3 stored) {
    return bounded(Body(dithered_sum(journey.position, journey.travel, gain), velocity_to_store(arriving_velocity(), stored)));
}
