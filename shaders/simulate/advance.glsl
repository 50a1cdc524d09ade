// One step of one particle, the same for every source that has state.
//
// Most particles keep this quick step. Those that a collider blocks are left to blocked_step.glsl.
#include "include/particle.glsl"
#include "simulate/contact/glide.glsl"
#include "simulate/guided/course.glsl"
#include "simulate/rest.glsl"
#include "simulate/rounding.glsl"
#ifdef HOOK_FORCE
#include "hooks/force.glsl"
#endif

// `number` is the spawner's, and `lived` the share of life at the start and the end of the step. `gain` dithers the
// position. The result is of no use if it is `blocked`.
Body quick_step(Body body, Spawner spawner, uint number, uint seed, vec2 lived, float seconds, float gain, out bool blocked) {
    if (HAS_COLLIDERS || HAS_GUIDES) body.velocity = true_velocity(body.velocity);
#ifdef HOOK_FORCE
    spawner.gravity += hooked_acceleration(body, spawner, number, seed, lived, seconds);
#endif
#ifdef VARIANT_GUIDED
    Course course = plot_course(body, spawner, number, seed, lived, seconds);
    Body end = course.end;
    blocked = HAS_COLLIDERS && !glide(spawner.colliders, Body(body.position, course.velocity), end, seconds, course.lag, spawner.radius);
    end.velocity = HAS_COLLIDERS ? own_velocity(course.gearing, end.velocity) : course.gearing.unhindered;
#else
    float lag;
    Body end = integrate(body, spawner, Subject(seed, lived, 0.0), seconds, lag);
    blocked = HAS_COLLIDERS && !glide(spawner.colliders, body, end, seconds, lag, spawner.radius);
#endif
    vec3 position = dithered_sum(body.position, end.position, gain);
    return Body(HAS_DRAG || HAS_FORCES ? clamp(position, -FAR, FAR) : position, end.velocity);
}
