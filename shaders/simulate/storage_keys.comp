#version 460
// A key-index pair for each entry, to sort the storage by: Sylvan's section 3.2.4.1.
#pragma variants pool stream
#include "include/source.glsl"
#include "simulate/sort_key.glsl"
#include "sort/size.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform StorageKeysPush {
    SortKey by;
    uint pair_count;
} push;

layout(std430) writeonly buffer Pairs { Pair pairs[]; };
layout(std430) writeonly buffer SortSizeBuffer { SortSize size; };

void main() {
    uint entry = gl_GlobalInvocationID.x;
    if (entry == 0) size = sort_size(counters.entries, counters.entries);
    if (entry >= push.pair_count) return;
    pairs[entry] = Pair(entry < counters.entries ? key_of(push.by, load_particle(slot_of(entry), vec2(0)).position) : NO_KEY, entry);
}
