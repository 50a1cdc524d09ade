#ifndef DISPATCH_GLSL
#define DISPATCH_GLSL
#include "include/constants.glsl"

// Particles for each invocation. A workgroup walks its share row by row, so loads stay coalesced.
layout(constant_id = 0) const uint ROWS = 4;

uint first_in_column() { return gl_WorkGroupID.x * GROUP * ROWS + gl_LocalInvocationIndex; }

// Arguments for vkCmdDispatchIndirect.
uvec4 groups_for(uint count, uint each) { return uvec4(divide_up(count, each), 1, 1, 0); }

#endif
