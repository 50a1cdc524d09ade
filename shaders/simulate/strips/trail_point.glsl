// A place that a particle's trail remembers. A trail's points lie side by side, newest first.
#ifndef TRAIL_POINT_GLSL
#define TRAIL_POINT_GLSL

struct TrailPoint {
    vec3 position;
    uint word; // its particle's slot, its index in the trail, and CUT
};

const uint INDEX_SHIFT = 24;
// Nothing joins this point to the next newer one.
const uint CUT = 1u << 31;
// The index of a point that is part of no trail.
const uint BLANK = 127;

uint slot_in(TrailPoint point) { return point.word & (1u << INDEX_SHIFT) - 1; }

uint index_in(TrailPoint point) { return point.word >> INDEX_SHIFT & BLANK; }

// A trail has a sample at each whole multiple of its interval. This is the number of the last by an age.
uint last_sample(float age, float interval) { return uint(clamp(age / interval, 0.0, 4e9)); }

#endif
