// One step of one particle, the same for every source that has state.
//
// Gravity, drag and wind are solved exactly, so an integrator sees only the forces that depend on
// position. Without drag, each is the textbook method of its name.
#include "include/particle.glsl"
#include "simulate/collide.glsl"
#include "simulate/flight.glsl"
#include "simulate/forces.glsl"

layout(constant_id = 8) const uint INTEGRATOR = INTEGRATOR_EULER;

// Runaway particles stop here, far below where squares overflow.
const float FAR = 1e12;

Body bounded(Body body) { return Body(clamp(body.position, -FAR, FAR), clamp(body.velocity, -FAR, FAR)); }

// How the acceleration at `body` differs from `start`, which holds for the whole step.
vec3 change(uvec3 range, float lightness, vec4 start, Body body, float before) {
    body = bounded(body);
    vec4 difference = forces_at(range, body.position, before) * lightness - start;
    return difference.xyz - difference.w * body.velocity;
}

// Returns false if the particle is killed.
bool advance(inout Body body, Spawner spawner, uint seed, float seconds, float grain) {
    float lightness = lightness_of(spawner, seed);
    vec4 pull = steady_pull(spawner, lightness);
    vec4 start = HAS_FORCES ? forces_at(spawner.forces, body.position, seconds) * lightness : vec4(0);
    if (HAS_FORCES) pull += start;
    Span whole = span_of(pull.w, seconds);
    Body end = fly(body, pull.xyz, whole);

    if (HAS_FORCES && INTEGRATOR == INTEGRATOR_EULER) {
        // The position moves with the new velocity.
        if (start.w == 0.0) end.position += start.xyz * (whole.reach * seconds - whole.sweep);
    } else if (HAS_FORCES && INTEGRATOR == INTEGRATOR_VERLET) {
        end.velocity += change(spawner.forces, lightness, start, end, 0.0) * 0.5 * whole.reach;
    } else if (HAS_FORCES) {
        // Runge-Kutta with an integrating factor (Lawson, 1967). Its first stage is 0. The others share
        // a loop, so that the forces are compiled once.
        Span midway = span_of(pull.w, 0.5 * seconds);
        Body middle = fly(body, pull.xyz, midway);
        Body probe = middle;
        vec3 inner = vec3(0);
        for (uint stage = 0; stage < 3; stage++) {
            vec3 k = change(spawner.forces, lightness, start, probe, stage < 2 ? 0.5 * seconds : 0.0) * seconds;
            probe = stage == 0 ? Body(middle.position, middle.velocity + 0.5 * k)
                               : Body(end.position + k * midway.reach, end.velocity + k * midway.decay);
            if (stage < 2) inner += k / 3.0; else end.velocity += k / 6.0;
        }
        end = Body(end.position + inner * midway.reach, end.velocity + inner * midway.decay);
    }
    if (HAS_DRAG || HAS_FORCES) end = bounded(end);
    bool survives = !HAS_COLLIDERS || collide(spawner.colliders, body, end, pull.xyz, pull.w, seconds, grain);
    body = HAS_COLLIDERS ? bounded(end) : end;
    return survives;
}
