// How an instance carries the particles that follow it. They are stored in the world like any others, so gravity and
// colliders need not know.
#ifndef GUIDE_GLSL
#define GUIDE_GLSL
#include "include/particle.glsl"
#include "include/rotation.glsl"
#include "simulate/flight.glsl"

// A change of place that takes no time, and passes through colliders. All zeros is none.
struct Jump {
    vec4 rotation;
    vec3 pivot;
    float growth; // the scale, less one
    vec3 shift;
};

// One for each spawner with a guided kind of motion.
struct Guide {
    Jump jump;     // at the start of the step, of the particles that were born before it
    Jump ahead;    // from the end of the step to where the host has the instance
    vec3 pivot;    // the instance's position at the end of the step
    float follow;
    vec3 velocity; // of the instance
    uint is_brief; // at_least_one_frame
    vec3 spin;     // the share of the instance's that is followed
    uvec2 speed_curve;
};

layout(std430) readonly buffer Guides { Guide guides[]; };

// What a jump's turn and scale add to a vector.
vec3 change_by(Jump jump, vec3 v) { return v * jump.growth + shift_by(jump.rotation, v) * (1.0 + jump.growth); }

Body jumped(Jump jump, Body body) {
    return Body(body.position + (jump.shift + change_by(jump, body.position - jump.pivot)), body.velocity + change_by(jump, body.velocity));
}

// How far a point is carried in the last seconds of the step.
vec3 carry_of(Guide guide, vec3 position, float seconds) {
    vec3 moved = guide.velocity * seconds;
    // What follows only in part falls behind, and turns about the instance as that is midway.
    vec3 arm = position - guide.pivot + moved * (0.5 + 0.5 * guide.follow);
    return moved * guide.follow + shift_by(turn_by(guide.spin, seconds), arm);
}

#endif
