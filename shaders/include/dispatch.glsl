#ifndef DISPATCH_GLSL
#define DISPATCH_GLSL
#include "include/constants.glsl"
#include "include/registers.glsl"

// Particles for each invocation. A workgroup walks its share row by row, so loads stay coalesced.
layout(constant_id = 0) const uint ROWS = 4;
// Invocations in a row. With fewer than a workgroup, each such set walks a part of its own.
layout(constant_id = 39) const uint ROW = GROUP;

uint first_in_column(uint invocation) { return invocation / ROW * ROW * ROWS + invocation % ROW; }

uint first_in_column() { return first_in_column(gl_GlobalInvocationID.x); }

// Arguments for vkCmdDispatchIndirect.
uvec4 groups_for(uint count, uint each) { return uvec4(divide_up(count, each), 1, 1, 0); }

#endif
