// What a spawner has for children, events, strips and meshes. Only those that use any of them have this record.
#ifndef KIN_GLSL
#define KIN_GLSL
#include "include/constants.glsl"

// When a child spawner gives birth.
struct Parentage {
    uint trigger;
    float every;
    uvec2 count;     // the fewest, and the most
    float chance;
    float inherit_velocity;
    uint inherits_color;
    uint seed;
    float life;      // one that is born so long before the end of a step need only be counted
    uint next;       // the parent's next child spawner, or NO_SPAWNER
};

struct Kin {
    vec3 axis;       // of a ribbon, in its instance
    uint cuts;       // the jumps of its instance that its strips must not span
    Parentage parentage;
    uvec2 colors;    // for its children: the first cell and the keyframes of its `color`, and of its `tint`
    uvec2 tints;
    uvec2 instance;  // the host's handle
    uint first_child;
    uint motion;
    uint reports;    // a bit for each EVENT_ kind
    uint layers;
    uint trail_points; // 0 if it has no trail
    uint trail_look;
    float trail_interval;
    float trail_seconds;
    uint follows;    // whether a ribbon's `axis` turns with its instance after birth
};

layout(std430) readonly buffer Kins { Kin kins[]; };

#endif
