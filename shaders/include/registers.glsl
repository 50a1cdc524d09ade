#ifndef REGISTERS_GLSL
#define REGISTERS_GLSL

// Whether holding more in registers costs the device no occupancy. For example, neighbouring particles mostly come from
// one emitter, so a wave can keep that emitter's records from row to row, until a lane meets another.
layout(constant_id = 4) const bool HAS_SPARE_REGISTERS = false;

#endif
