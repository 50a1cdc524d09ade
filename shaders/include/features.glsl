// What the system's effects use. Code for the rest is specialized away.
#ifndef FEATURES_GLSL
#define FEATURES_GLSL

layout(constant_id = 1) const bool HAS_DRAG = true;
layout(constant_id = 9) const bool HAS_MASS = true;
layout(constant_id = 3) const bool HAS_SETTLE = true;
// With a single spawner its records are uniform, and are loaded once, not for each particle.
layout(constant_id = 4) const bool ONE_SPAWNER = false;

#endif
