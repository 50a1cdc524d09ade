// The step of a particle that follows its instance, or has curves, brakes, limits or orbits.
//
// A particle's own velocity is stored. It moves through the world with that times its `speed_over_life`, plus the drift
// with which its instance and the orbits carry it. Colliders meet that motion, and their answer is turned
// back into its own.
#ifndef COURSE_GLSL
#define COURSE_GLSL
#include "include/afresh.glsl"
#include "simulate/guided/guide.glsl"
#include "simulate/integrate.glsl"

// What the brakes and the limits add up to.
struct Restraints {
    float deceleration;
    vec2 limit;    // over the step, and at its end
};

// Enough to tell a particle's own velocity from the one in the world.
struct Gearing {
    vec3 drift;    // a velocity
    float ratio;
    vec3 unhindered; // its own at the end of the step, if nothing is in the way
};

struct Course {
    vec3 velocity; // in the world, at the start
    Body end;      // in the world, counted from the start
    float lag;
    Gearing gearing;
};

vec3 no_longer_than(vec3 v, float most) { return dot(v, v) > most * most ? normalize(v) * most : v; }

// Also adds the gravity, drag and wind that differ between particles to the spawner's.
Restraints restraints_on(inout Spawner spawner, Subject subject) {
    Restraints all = Restraints(0.0, vec2(FAR));
    for (uint i = first_in(spawner.forces); i < spawner.forces.z; i = next_in(spawner.forces, i)) {
        uint kind = forces[i].kind;
        if (kind < FORCE_UNIFORM || kind == FORCE_ORBIT) continue;
        vec2 weight = weight_of(i, subject);
        if (kind == FORCE_UNIFORM) add_uniform_force(spawner, i, weight.x);
        if (kind == FORCE_BRAKE) all.deceleration += forces[i].strength * weight.x;
        if (kind == FORCE_LIMIT) all.limit = min(all.limit, forces[i].strength * weight);
    }
    return all;
}

// Adds the orbits' carrying of a point at `position` to its `drift`. Its own `travel` is turned half as far,
// on average.
void orbit(uvec3 range, Subject subject, vec3 position, float seconds, inout vec3 drift, inout vec3 travel) {
    for (uint i = first_in(range); i < range.z; i = next_in(range, i)) {
        if (forces[i].kind != FORCE_ORBIT) continue;
        float weight = weight_of(i, subject).x;
        vec4 half_turn = turn_by(forces[i].scale * weight, 0.5 * seconds);
        travel = rotate(half_turn, travel);
        vec3 center = forces[i].position - forces[i].velocity * (0.5 * seconds * (1.0 - subject.follow));
        drift += shift_by(composed(half_turn, half_turn), position - center + drift);
    }
}

// `end` is a free step that began with `velocity`. What the brake can stop comes to rest within it.
Body braked(vec3 velocity, Body end, float deceleration, Span span, float seconds) {
    float impulse = deceleration * span.reach;
    if (dot(end.velocity, end.velocity) > impulse * impulse) {
        vec3 heading = normalize(end.velocity);
        return Body(end.position - heading * (deceleration * span.sweep), end.velocity - heading * impulse);
    }
    float speed = length(velocity);
    float lost = speed - dot(end.velocity, normalize_or(velocity, vec3(0))) + impulse;
    return Body(velocity * (0.5 * seconds * min(speed / max(lost, 1e-20), 1.0)), vec3(0));
}

// The step that a particle takes by its own velocity, which becomes that at the start of it.
Body own_step(inout Body body, Spawner spawner, uint number, Subject subject, float seconds, out float lag) {
    Restraints restraints = restraints_on(spawner, subject);
    Guide guide = guides[afresh(number, 6)];
    // The velocity turns with the instance. What gravity and wind add to it is turned half as far, on average.
    vec4 half_turn = turn_by(guide.spin, 0.5 * seconds);
    spawner.gravity = rotate(half_turn, spawner.gravity);
    spawner.wind = rotate(half_turn, spawner.wind);
    body.velocity = no_longer_than(rotate(composed(half_turn, half_turn), body.velocity), restraints.limit.x);

    Body end = integrate(Body(body.position + carry_of(guide, body.position, seconds), body.velocity), spawner, subject, seconds, lag);
    if (restraints.deceleration > 0.0) {
        Span span = span_of(spawner.drag * lightness_of(spawners[afresh(number, 7)], subject.seed), seconds);
        end = braked(body.velocity, end, restraints.deceleration, span, seconds);
    }
    return Body(no_longer_than(end.position, restraints.limit.x * seconds), no_longer_than(end.velocity, restraints.limit.y));
}

// Where a step leads if nothing is in the way. `number` is the spawner's. Each stage loads its records when it starts,
// to spare registers.
Course plot_course(Body body, Spawner spawner, uint number, uint seed, vec2 lived, float seconds) {
    Subject subject = Subject(seed, lived, guides[number].follow);
    float lag;
    Body end = own_step(body, spawner, number, subject, seconds, lag);
    float ratio = over_life(guides[afresh(number, 8)].speed_curve, lived).x;
    vec3 drift = carry_of(guides[afresh(number, 9)], body.position, seconds);
    orbit(spawner.forces, subject, body.position, seconds, drift, end.position);

    Gearing gearing = Gearing(drift / max(seconds, 1e-20), ratio, end.velocity);
    end = Body(drift + end.position * ratio, gearing.drift + end.velocity * ratio);
    return Course(gearing.drift + body.velocity * ratio, bounded(end), lag, gearing);
}

// `velocity` is that in the world, after contact.
vec3 own_velocity(Gearing gearing, vec3 velocity) {
    vec3 relative = velocity - gearing.drift;
    vec3 unhindered = gearing.unhindered * gearing.ratio;
    if (relative != vec3(0) && distance(relative, unhindered) <= 1e-6 * (length(gearing.drift) + length(unhindered))) return gearing.unhindered;
    if (gearing.ratio == 0.0) return gearing.unhindered;
    // A push must not be multiplied without bound where the ratio is small.
    return no_longer_than(relative / gearing.ratio, 2.0 * length(gearing.unhindered) + length(relative));
}

#endif
