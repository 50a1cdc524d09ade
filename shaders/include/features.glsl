// What the pipeline's kind of motion and its system use. Code for the rest is specialized away.
#ifndef FEATURES_GLSL
#define FEATURES_GLSL

// Drag, wind, and the mass that divides them.
layout(constant_id = 1) const bool HAS_DRAG = true;
layout(constant_id = 3) const bool HAS_SETTLE = true;

#endif
