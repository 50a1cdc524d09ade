// A collider's record, and how it moves through a step.
#ifndef COLLIDER_GLSL
#define COLLIDER_GLSL
#include "include/afresh.glsl"
#include "include/particle.glsl"
#include "include/rotation.glsl"

// A bit for each COLLIDER_ kind that the pipeline takes.
layout(constant_id = 2) const uint COLLIDER_KINDS = 0xff;
const bool HAS_COLLIDERS = COLLIDER_KINDS != 0;
const bool HAS_SAMPLED_COLLIDERS = COLLIDER_KINDS >= 1u << COLLIDER_HEIGHTS;

// Each is a box with rounded edges, in a frame of its own about its pivot. A sphere is a box of no size, and a plane
// the top of a vast one. A sampled collider is what its cells leave of the box.
struct Collider {
    vec4 rotation;  // at the end of the step
    vec3 pivot;     // the same
    uint traits;    // its kind, and the COLLIDER_ flags
    vec3 low;
    float rounding;
    vec3 high;
    float rank;     // when two close on a particle, the lower lets it in
    vec3 velocity;  // of the pivot
    float friction;
    vec3 spin;
    float bounce;
    uvec3 cells;
    uint first_cell;
    vec3 density;   // cells a metre; for a height field, y is the height of white
    float detail;   // a length over which a sampled surface is nearly flat; a depth buffer's thickness
    float caution;  // the share of a sampled gap that is surely free
    float slope;    // what a distance field's values gain in a metre
    float speed;    // the lengths of the velocity, and of the spin that moves its shape
    float turn_rate;
};

// Functions take an index, and load a field where they need it: a whole record would fill half the registers.
layout(std430) readonly buffer Colliders { Collider colliders[]; };

const uint NO_COLLIDER = ~0u;

bool is_kind(uint traits, uint kind) { return (COLLIDER_KINDS >> kind & 1) != 0 && (traits & COLLIDER_KIND_MASK) == kind; }

bool is_sampled(uint traits) { return HAS_SAMPLED_COLLIDERS && (traits & COLLIDER_KIND_MASK) != COLLIDER_SOLID; }

// No point of its shape moves faster, within so many metres of the pivot.
float pace_of(uint collider, float arm) { return colliders[collider].speed + colliders[collider].turn_rate * arm; }

// The slope on which a still particle stays without friction, so that an error in the normal does not start it.
float stiction_of(uint traits) { return is_kind(traits, COLLIDER_DEPTH) ? 0.02 : 1e-5; }

// A collider at one moment, as a point in the world sees it.
struct Motion {
    vec3 arm; // from the pivot to the point
    vec3 velocity;
    vec3 spin;
};

// `left` is the seconds from that moment to the end of the step.
Motion motion_of(uint collider, vec3 point, float left) {
    vec3 velocity = colliders[collider].velocity;
    return Motion(point - colliders[collider].pivot + velocity * left, velocity, colliders[collider].spin);
}

vec3 velocity_at(Motion motion, vec3 arm) { return motion.velocity + cross(motion.spin, arm); }

// How far turning takes the point in so many seconds, if it is fixed to the collider.
vec3 swing_of(Motion motion, float seconds) { return shift_by(turn_by(motion.spin, seconds), motion.arm); }

// A ball's shape stands still while it spins.
vec3 spin_of_shape(uint traits, vec3 spin) { return (traits & COLLIDER_TURNS) != 0 ? spin : vec3(0); }

// From the collider's frame to the world.
vec4 rotation_of(uint collider, vec3 shape_spin, float left) { return composed(turn_by(shape_spin, -left), colliders[collider].rotation); }

vec4 rotation_at(uint collider, float left) {
    return rotation_of(collider, spin_of_shape(colliders[collider].traits, colliders[collider].spin), left);
}

#endif
