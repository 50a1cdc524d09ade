// What the pipeline's kind of motion and its system use. Code for the rest is specialized away.
#ifndef FEATURES_GLSL
#define FEATURES_GLSL

// Drag, wind, and the mass that divides them.
layout(constant_id = 1) const bool HAS_DRAG = true;
// Whether a particle can be alive and not yet shown.
layout(constant_id = 3) const bool HAS_SETTLE = true;

// Guided motion (simulate/guided) and births with a style (simulate/birth/style.glsl) come in variants of their own. As
// specialization constants they would cost nothing to run, but every pipeline would take longer to compile.
#ifdef VARIANT_GUIDED
#define VARIANT_STYLED
const bool HAS_GUIDES = true;
#else
const bool HAS_GUIDES = false;
#endif

// Whether every impact must be told apart, as an event. See simulate/kin.
#ifdef VARIANT_WATCHED
const bool IS_WATCHED = true;
#else
const bool IS_WATCHED = false;
#endif

#endif
