// The step of a particle that follows its instance, or has curves, brakes, limits or orbits.
//
// A particle's own velocity is stored. It moves through the world with that times its `speed_over_life`, plus the drift
// with which its instance and the orbits carry it. Colliders meet that motion, and their answer is turned back into its own.
#ifndef COURSE_GLSL
#define COURSE_GLSL
#include "simulate/guided/guide.glsl"
#include "simulate/integrate.glsl"

// What guides add up to, besides gravity, drag and wind.
struct Restraints {
    float deceleration;
    vec2 limit;    // over the step, and at its end
    vec3 drift;    // a distance
    vec4 swirl;    // the turn of the orbits in half the step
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

// `position` has been carried by the instance.
Restraints restraints_on(inout Spawner spawner, Subject subject, vec3 position, float seconds) {
    Restraints all = Restraints(0.0, vec2(FAR), vec3(0), vec4(0, 0, 0, 1));
    for (uint i = first_in(spawner.forces); i < spawner.forces.z; i = next_in(spawner.forces, i)) {
        uint kind = forces[i].kind;
        if (kind < FORCE_UNIFORM) continue;
        vec2 weight = weight_of(i, subject);
        vec2 strength = forces[i].strength * weight;
        if (kind == FORCE_UNIFORM) add_uniform_force(spawner, i, weight.x);
        if (kind == FORCE_BRAKE) all.deceleration += strength.x;
        if (kind == FORCE_LIMIT) all.limit = min(all.limit, strength);
        if (kind == FORCE_ORBIT) {
            vec4 half_turn = turn_by(rotate(forces[i].rotation, vec3(0, strength.x, 0)), 0.5 * seconds);
            vec3 center = forces[i].position - forces[i].velocity * (0.5 * seconds * (1.0 - subject.follow));
            all.drift += shift_by(composed(half_turn, half_turn), position + all.drift - center);
            all.swirl = composed(half_turn, all.swirl);
        }
    }
    return all;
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

// Where a step leads if nothing is in the way. `number` is the spawner's.
Course plot_course(Body body, Spawner spawner, uint number, uint seed, vec2 lived, float seconds) {
    Guide guide = guides[number];
    Subject subject = Subject(seed, lived, guide.follow);
    vec3 carry = carry_of(guide, body.position, seconds);
    body.position += carry;
    Restraints restraints = restraints_on(spawner, subject, body.position, seconds);

    // The velocity turns with the instance. What gravity and wind add to it is, on average, turned half as far.
    vec4 half_turn = turn_by(guide.spin, 0.5 * seconds);
    body.velocity = no_longer_than(rotate(composed(half_turn, half_turn), body.velocity), restraints.limit.x);
    spawner.gravity = rotate(half_turn, spawner.gravity);
    spawner.wind = rotate(half_turn, spawner.wind);

    float lag;
    Body end = integrate(body, spawner, subject, seconds, lag);
    if (restraints.deceleration > 0.0) {
        end = braked(body.velocity, end, restraints.deceleration, span_of(spawner.drag * lightness_of(spawner, seed), seconds), seconds);
    }
    end = Body(no_longer_than(end.position, restraints.limit.x * seconds), no_longer_than(end.velocity, restraints.limit.y));

    vec3 drift = carry + restraints.drift;
    Gearing gearing = Gearing(drift / max(seconds, 1e-20), over_life(guide.speed_curve, lived).x, end.velocity);
    end = Body(drift + rotate(restraints.swirl, end.position) * gearing.ratio, gearing.drift + end.velocity * gearing.ratio);
    return Course(gearing.drift + body.velocity * gearing.ratio, bounded(end), lag, gearing);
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
