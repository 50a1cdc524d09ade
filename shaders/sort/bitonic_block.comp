#version 460
// The steps of a bitonic sort whose strides fit a block: all of the first stages, or the end of a later one.
#pragma variants sort merge
#include "include/constants.glsl"
layout(local_size_x = 128, local_size_x_id = SORT_LANES_ID) in;
#include "sort/block_sort.glsl"
#include "sort/size.glsl"

layout(push_constant) uniform BitonicBlockPush { uint merge; } push;

layout(std430) readonly buffer SortSizeBuffer { SortSize size; };
layout(std430) buffer Pairs { Pair pairs[]; };

uint first() { return gl_WorkGroupID.x * BITONIC_BLOCK; }

uvec2 load_pair(uint index) {
    Pair pair = pairs[first() + index];
    return uvec2(pair.key, pair.value);
}

void store_pair(uint index, uvec2 pair) { pairs[first() + index] = Pair(pair.x, pair.y); }

void main() {
    uint count = min(size.counts[1] - first(), BITONIC_BLOCK);
#ifdef VARIANT_SORT
    sort_block(count);
#else
    // The host records the stages for the most pairs that there could be.
    if (push.merge / 2 < size.counts[1]) merge_block(count);
#endif
}
