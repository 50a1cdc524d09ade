// A point of a trail or a ribbon as one view sees it. A segment is the quad between the ribs of two joints.
// Neighbouring segments have the very same corners, so the rasterizer leaves no gap between them and covers
// no pixel twice.
#ifndef JOINT_GLSL
#define JOINT_GLSL
#include "draw/sprite.glsl"

// In view space.
struct Joint {
    vec3 center;
    float reach;      // half the strip's width, and a margin for its filter
    vec3 rib;         // from the centre to a corner, which at a bend is further than that
    uint along_share; // from head to tail, in 16 bits; then the strip's share of `reach`, as a half
    Paint paint;      // its `turn` is the older joint of the segment that starts here, or NO_JOINT
};

#endif
