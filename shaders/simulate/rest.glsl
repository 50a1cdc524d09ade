// A particle that has stopped keeps its heading, so that a stretched sprite does not snap round. That takes no memory:
// the heading is stored as a velocity too faint to move it, which contact, brakes and snapshots take for 0.
//
// The source defines FAINT_SPEED.
#ifndef REST_GLSL
#define REST_GLSL

// What is left of a speed after a dead stop is rounding, which has no heading.
const float ROUNDING_LEFT = 1e-6;

float pace_along_axes(vec3 velocity) { return max(max(abs(velocity.x), abs(velocity.y)), abs(velocity.z)); }

vec3 true_velocity(vec3 stored) { return pace_along_axes(stored) < FAINT_SPEED ? vec3(0) : stored; }

// `before` is what was stored at the start of the step.
vec3 velocity_to_store(vec3 velocity, vec3 before) {
    float was = pace_along_axes(before);
    bool has_stopped = pace_along_axes(velocity) < clamp(FAINT_SPEED, ROUNDING_LEFT * was, was);
    return has_stopped ? before * (was < FAINT_SPEED ? 1.0 : 0.5 * FAINT_SPEED / was) : velocity;
}

#endif
