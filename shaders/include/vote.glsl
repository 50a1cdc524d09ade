// Ends a loop as soon as no lane has more to do. Not every device can vote in a vertex shader.
#ifndef VOTE_GLSL
#define VOTE_GLSL

#ifdef IN_VERTEX_SHADER
bool all_are_done(bool has_more) { return false; }

bool is_last_turn(bool has_more) { return false; }

bool in_any_lane(bool holds) { return holds; }
#else
#extension GL_KHR_shader_subgroup_vote : require
#include "include/dispatch.glsl"

// Where loops are long, the wave leaves together, and does not start another turn only to find that no lane takes it.
bool all_are_done(bool has_more) { return HAS_SPARE_REGISTERS && !subgroupAny(has_more); }

// The same for a loop that tests at its top, and whose result would otherwise be held in registers all through it.
bool is_last_turn(bool has_more) { return HAS_SPARE_REGISTERS ? !subgroupAny(has_more) : !has_more; }

bool in_any_lane(bool holds) { return subgroupAny(holds); }
#endif

#endif
