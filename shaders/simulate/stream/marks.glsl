// What a fused draw notes of each slot. A vertex may be shaded twice, so it sets bits and counts nothing.
#include "include/constants.glsl"

const uint MARK_BORN = 1;
const uint MARK_WAS_DEAD = 2;
const uint MARK_DEAD = 4;
const uint MARK_HIDDEN = 8;

layout(std430) buffer Marks { uint marks[]; };
