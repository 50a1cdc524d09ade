#version 460
// Sizes the sort and the draw by the visible sprites. One invocation.
#include "draw/view_counters.glsl"
#include "sort/size.glsl"
layout(local_size_x = 1) in;

layout(push_constant) uniform SortSizePush { uint corners; } push;

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) writeonly buffer SortSizeBuffer { SortSize size; };

void main() {
    view_counters.draws[MERGED_DRAW] = draw_arguments(0, view_counters.pairs, push.corners);
    size = sort_size(view_counters.merged + view_counters.unsorted_joints, view_counters.pairs);
}
