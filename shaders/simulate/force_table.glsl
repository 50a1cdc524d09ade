// The forces that do not add up in a spawner.
#ifndef FORCE_TABLE_GLSL
#define FORCE_TABLE_GLSL
#include "include/particle.glsl"

// Each force has a frame of its own: a vortex turns about its Y axis, and a field's box starts at its origin.
struct Force {
    vec4 rotation;
    vec3 position; // at the end of the step
    uint kind;
    vec3 velocity;
    float strength;    // also a brake's deceleration, a limit's speed, or a uniform force's drag
    vec3 inverse_size; // of a field's box
    float radius;      // 0 for none
    vec3 scale;        // vector = texel x scale + bias
    float pull;        // of a vortex; an attractor's softening, squared; a curl's cells across its box
    vec3 bias;         // of a uniform force, scale is the gravity and bias the wind; of an orbit, scale is its spin
    uint source;       // a lent field's binding, or a curl's seed
    uvec3 texels;      // a stored field's box of its atlas: the corner, and in the high 16 bits the size
    uint flags;
    uvec2 curve;       // over life: its first cell, and its number of keyframes
    float variation;
    uint salt;         // so that two forces vary apart
};

// Each kind loads its record by itself, so that the fields of the others take no registers.
layout(std430) readonly buffer Forces { Force forces[]; };

#endif
