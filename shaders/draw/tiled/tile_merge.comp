#version 460
// Merges the sorted runs of a deep tile two by two. Each pair finds its own place, by a binary search
// of the other run.
#include "draw/tiled/tiles.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Chunks { Chunk chunks[]; };
layout(std430) buffer Lists { uvec2 lists[]; };

void main() {
    if (this_chunk() >= view_counters.deep_chunks) return;
    Chunk chunk = chunks[this_chunk()];
    uint run = BITONIC_BLOCK << push.merge;
    if (chunk.count <= run) return;
    uint from = chunk.first + (push.merge & 1) * push.capacity;
    uint to = chunk.first + (~push.merge & 1) * push.capacity;
    uint own = chunk.index * BITONIC_BLOCK / run * run;
    uint other = min(own ^ run, chunk.count);

    uint end = min((chunk.index + 1) * BITONIC_BLOCK, chunk.count);
    for (uint i = chunk.index * BITONIC_BLOCK + gl_LocalInvocationIndex; i < end; i += WIDE_GROUP) {
        uvec2 pair = lists[from + i];
        uint low = other;
        for (uint high = min(other + run, chunk.count); low < high;) {
            uint middle = (low + high) / 2;
            uvec2 probe = lists[from + middle];
            if (goes_after(Pair(pair.x, pair.y), Pair(probe.x, probe.y))) low = middle + 1; else high = middle;
        }
        lists[to + (own & ~run) + (i - own) + (low - other)] = pair;
    }
}
