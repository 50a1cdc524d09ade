// For kernels that walk their rows in runs, each with the records of one spawner.
#extension GL_KHR_shader_subgroup_vote : require
#include "include/dispatch.glsl"

// Where runs are long, the wave leaves together, and does not start another only to find that no lane has a row.
bool all_are_done(bool has_more) { return HAS_SPARE_REGISTERS && !subgroupAny(has_more); }
