#version 460
// Stacks the pictures of a deep tile's chunks, front to back.
#include "draw/tiled/tiles.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Chunks { Chunk chunks[]; };
layout(std430) readonly buffer Lists { uvec2 lists[]; };
layout(set = 0, rgba16f) writeonly uniform image2D layer;

void main() {
    if (this_chunk() >= view_counters.deep_chunks) return;
    Chunk chunk = chunks[this_chunk()];
    if (chunk.index != 0) return;
    for (uint pixel = gl_LocalInvocationIndex; pixel < TILE * TILE; pixel += WIDE_GROUP) {
        // Premultiplied colour, and what still shows through.
        vec4 sum = vec4(0, 0, 0, 1);
        for (uint index = chunks_for(chunk.count); index > 0 && sum.a > 1e-20; index--) {
            vec4 behind = unpack_pixel(lists[picture_of(chunk, index - 1) + pixel]);
            sum = vec4(sum.rgb, 0) + behind * sum.a;
        }
        imageStore(layer, ivec2(tile_corner(chunk.tile) + uvec2(pixel % TILE, pixel / TILE)), min(sum, 65504.0));
    }
}
