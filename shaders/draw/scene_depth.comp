#version 460
// Reads the host's depth once, so that later passes need not know its format, samples or layout.
// A workgroup takes a tile, and also finds the farthest distance in it.
#pragma variants single multi
#extension GL_EXT_control_flow_attributes : require
#define WRITES_SCENE
#include "draw/scene.glsl"
layout(local_size_x = 64, local_size_x_id = DEPTH_LANES_ID) in;

layout(push_constant) uniform SceneDepthPush {
    ivec2 origin;
    ivec2 last;  // the last pixel of the target's area, from the origin
    uint tiles_across;
} push;

#ifdef VARIANT_MULTI
layout(set = 0) uniform sampler2DMS scene_depth;
#else
layout(set = 0) uniform sampler2D scene_depth;
#endif
layout(std430) writeonly buffer SceneDistances { vec4 scene_distances[]; };
layout(std430) writeonly buffer TileFarthest { float tile_farthest[]; };

layout(constant_id = 24) const bool HALVE = false;

shared uint farthest_bits;

float distance_at(ivec2 pixel) {
    float depth = texelFetch(scene_depth, push.origin + min(pixel, push.last), 0).r;
    float slope = view.z_row.x - depth * view.w_row.x;
    return abs(slope) > 1e-30 ? (depth * view.w_row.y - view.z_row.y) / slope : NO_SCENE;
}

// Halving keeps the nearest and the farthest of four in a checkerboard, so that the upsample finds
// a match on both sides of an edge.
float distance_for(ivec2 pixel) {
    if (!HALVE) return distance_at(pixel);
    vec4 four = vec4(distance_at(2 * pixel), distance_at(2 * pixel + ivec2(1, 0)),
                     distance_at(2 * pixel + ivec2(0, 1)), distance_at(2 * pixel + 1));
    return ((pixel.x ^ pixel.y) & 1) == 0 ? min(min(four.x, four.y), min(four.z, four.w))
                                          : max(max(four.x, four.y), max(four.z, four.w));
}

void main() {
    if (gl_LocalInvocationIndex == 0) farthest_bits = 0;
    barrier();
    float farthest = 0.0;
    uint run = gl_LocalInvocationIndex;
    do {
        uvec2 pixel = gl_WorkGroupID.xy * TILE + uvec2(run * 4 % TILE, run * 4 / TILE);
        vec4 distances;
        [[unroll]] for (int i = 0; i < 4; i++) {
            distances[i] = distance_for(ivec2(pixel) + ivec2(i, 0));
            farthest = max(farthest, distances[i]);
        }
        scene_distances[scene_index(pixel, push.tiles_across)] = distances;
        run += gl_WorkGroupSize.x;
    } while (run < TILE * TILE / 4);
    atomicMax(farthest_bits, floatBitsToUint(farthest));
    barrier();
    if (gl_LocalInvocationIndex == 0) {
        tile_farthest[gl_WorkGroupID.y * push.tiles_across + gl_WorkGroupID.x] = uintBitsToFloat(farthest_bits);
    }
}
