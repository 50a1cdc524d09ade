#ifndef AFRESH_GLSL
#define AFRESH_GLSL

// Returns the same index, but hides that from the compiler, so that it loads again and does not hold earlier loads in
// registers. Give each call in a row another `number`.
#ifdef IN_VERTEX_SHADER
uint afresh(uint index, uint number) { return index; }

float afresh(float value) { return value; }
#else
#include "include/dispatch.glsl"

uint afresh(uint index, uint number) { return HAS_SPARE_REGISTERS ? index : index + number * gl_WorkGroupID.y; }

// The same for all that has been worked out from a value.
float afresh(float value) { return HAS_SPARE_REGISTERS ? value : value + float(gl_WorkGroupID.y); }
#endif

#endif
