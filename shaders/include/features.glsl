// What the pipeline's kind of motion and its system use. Code for the rest is specialized away.
#ifndef FEATURES_GLSL
#define FEATURES_GLSL

// Drag, wind, and the mass that divides them.
layout(constant_id = 1) const bool HAS_DRAG = true;
layout(constant_id = 3) const bool HAS_SETTLE = true;
// See simulate/guided/course.glsl.
layout(constant_id = 41) const bool HAS_GUIDES = false;
// See simulate/birth/style.glsl.
layout(constant_id = 42) const bool HAS_STYLES = false;

#endif
