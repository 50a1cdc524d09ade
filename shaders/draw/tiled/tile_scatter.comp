#version 460
// Puts each sprite's key-value pair into the lists of its tiles.
#include "draw/tiled/tiles.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Pairs { Pair pairs[]; };
layout(std430) buffer Lists { uvec2 lists[]; };
layout(std430) buffer TileCursors { uint tile_cursors[]; };

void main() {
    if (gl_GlobalInvocationID.x >= view_counters.bins) return;
    uvec2 record = lists[push.capacity + gl_GlobalInvocationID.x];
    uvec2 pair = uvec2(pairs[record.x].key, record.x);
    for (uint shown = record.y >> 16; shown != 0; shown &= shown - 1) {
        lists[atomicAdd(tile_cursors[tile_of_bit(record, findLSB(shown))], 1)] = pair;
    }
}
