#version 460
// Sizes the sort and the draw by the visible sprites. One invocation.
#include "draw/view_counters.glsl"
#include "sort/size.glsl"
layout(local_size_x = 1) in;

// A bitonic sort of pairs that were not packed takes the hidden ones too, and leaves them last.
layout(push_constant) uniform SortSizePush { uint sorts_hidden; } push;

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) writeonly buffer SortSizeBuffer { SortSize size; };

void main() {
    view_counters.draw = draw_arguments(view_counters.visible);
    size = sort_size(view_counters.entries, push.sorts_hidden != 0 ? view_counters.entries : view_counters.visible);
}
