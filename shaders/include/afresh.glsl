#ifndef AFRESH_GLSL
#define AFRESH_GLSL

// The same index, in a form that the compiler cannot know for the same. Left alone, it would hold what was loaded before
// in registers, through code that needs them. Each place that follows another gives another `number`.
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
