// A step with nothing in the way.
//
// Gravity, drag and wind are solved exactly, so an integrator sees only the forces that depend on
// position. Without drag, each is the textbook method of its name.
#ifndef INTEGRATE_GLSL
#define INTEGRATE_GLSL
#include "simulate/flight.glsl"
#include "simulate/forces.glsl"

layout(constant_id = 8) const uint INTEGRATOR = INTEGRATOR_EULER;

// How the acceleration at `body` differs from `start`, which holds for the whole step.
vec3 change(uvec3 range, Subject subject, float lightness, vec4 start, vec3 origin, Body body, float before) {
    body = bounded(Body(origin + body.position, body.velocity));
    vec4 difference = forces_at(range, subject, body.position, before) * lightness - start;
    return difference.xyz - difference.w * body.velocity;
}

// The position of the result counts from the start, which keeps short steps exact.
Body integrate(Body body, Spawner spawner, Subject subject, float seconds, out float lag) {
    vec3 origin = body.position;
    body.position = vec3(0);
    float lightness = lightness_of(spawner, subject.seed);
    vec4 pull = steady_pull(spawner, lightness);
    vec4 start = HAS_FORCES ? forces_at(spawner.forces, subject, origin, seconds) * lightness : vec4(0);
    if (HAS_FORCES) pull += start;
    Span whole = span_of(pull.w, seconds);
    Body end = fly(body, pull.xyz, whole);
    lag = lag_of(whole);

    if (HAS_FORCES && INTEGRATOR == INTEGRATOR_EULER) {
        // The position moves with the new velocity.
        if (start.w == 0.0) end.position += start.xyz * (whole.reach * seconds - whole.sweep);
    } else if (HAS_FORCES && INTEGRATOR == INTEGRATOR_VERLET) {
        end.velocity += change(spawner.forces, subject, lightness, start, origin, end, 0.0) * 0.5 * whole.reach;
    } else if (HAS_FORCES) {
        // Runge-Kutta with an integrating factor (Lawson, 1967). Its first stage is 0. The others share
        // a loop, so that the forces are compiled once.
        Span midway = span_of(pull.w, 0.5 * seconds);
        Body middle = fly(body, pull.xyz, midway);
        Body probe = middle;
        vec3 inner = vec3(0);
        for (uint stage = 0; stage < 3; stage++) {
            vec3 k = change(spawner.forces, subject, lightness, start, origin, probe, stage < 2 ? 0.5 * seconds : 0.0) * seconds;
            probe = stage == 0 ? Body(middle.position, middle.velocity + 0.5 * k)
                               : Body(end.position + k * midway.reach, end.velocity + k * midway.decay);
            if (stage < 2) inner += k / 3.0; else end.velocity += k / 6.0;
        }
        end = Body(end.position + inner * midway.reach, end.velocity + inner * midway.decay);
    }
    return HAS_DRAG || HAS_FORCES ? bounded(end) : end;
}

#endif
