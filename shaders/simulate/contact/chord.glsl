// A straight piece of a particle's path, and what it may meet.
#ifndef CHORD_GLSL
#define CHORD_GLSL
#include "simulate/contact/surface.glsl"

// A part of a step that has no impact within it.
struct Leg {
    vec3 from;
    vec3 travel;
    float seconds;
    float left;   // from its start to the end of the step
    float bulge;  // how far the forces bend its end away from a straight flight
    float radius; // of the particle
};

// A leg in a collider's frame. The particle only ever moves along chords that were found clear, so nothing tunnels.
struct Chord {
    vec3 from;
    vec3 travel;
    float bulge;
    float radius;
    Skin skin;
    float dip; // a chord that enters a plane by less runs along it
};

// The kinds of obstacle, most urgent first.
const uint BURIED = 0;   // the chord starts inside
const uint TURNING = 1;  // the collider turns too far for a chord to stand for the path
const uint CURVING = 2;  // it follows a surface, which curves gently into its way
const uint TOUCHING = 3; // it starts on the surface, and leads into it
const uint LEDGE = 4;    // it runs along the surface, and off its edge
const uint AHEAD = 5;
const uint CLEAR = 6;

// A plane in the collider's frame.
struct Obstacle {
    uint kind;
    vec3 normal;
    float gap;  // at the chord's start
    float rise; // of the gap, over the chord
};

const Obstacle NO_OBSTACLE = Obstacle(CLEAR, vec3(0), 0.0, 0.0);

float share_of_chord(Obstacle obstacle) { return clamp(obstacle.gap / max(-obstacle.rise, 1e-30), 0.0, 1.0); }

// The collider stands as at the leg's end, and the start is where it would have carried a point.
Chord chord_of(Leg leg, uint collider, uint traits) {
    Motion motion = motion_of(collider, leg.from, leg.left);
    motion.spin = spin_of_shape(traits, motion.spin);
    vec3 swing = swing_of(motion, leg.seconds);
    vec3 carry = motion.velocity * leg.seconds + swing;
    float dip = dip_of(length(leg.travel) + length(carry) + leg.bulge);
    vec3 from = motion.arm + swing;
    vec3 travel = leg.travel - carry;
    vec4 rotation = rotation_of(collider, motion.spin, leg.left - leg.seconds);
    return Chord(unrotate(rotation, from), unrotate(rotation, travel), leg.bulge, leg.radius, skin_at(leg.from, from, dip, rotation), dip);
}

#endif
