#version 460
// Reads the host's depth once, so that later passes need not know its format, samples or layout.
// A workgroup takes a tile, and also finds the nearest and the farthest distance in it.
#pragma variants single multi
#define SCENE_IN_FOURS
#include "draw/scene.glsl"
layout(local_size_x = 64, local_size_x_id = DEPTH_LANES_ID) in;

layout(push_constant) uniform SceneDepthPush {
    ivec2 origin;
    ivec2 last;  // the last pixel of the target's area, from the origin
    uint tiles_across;
    uint is_sparse; // whether only the tiled path reads it, and so only in the bins that have sprites
} push;

#ifdef VARIANT_MULTI
layout(set = 0) uniform sampler2DMS scene_depth;
#else
layout(set = 0) uniform sampler2D scene_depth;
#endif
layout(std430) writeonly buffer SceneDistances { vec4 scene_distances[]; };
layout(std430) writeonly buffer TileRanges { vec2 tile_ranges[]; };
layout(std430) readonly buffer BinsInUse { uint bins_in_use[]; };

layout(constant_id = 24) const bool HALVE = false;

// Floats that are not negative sort as their bits do.
shared uint nearest_bits, farthest_bits;

// Of the 2 x 2 texels from `first` on, row by row.
vec4 depths_at(ivec2 first) {
#ifdef VARIANT_MULTI
    ivec2 second = min(first + 1, textureSize(scene_depth) - 1);
    return vec4(texelFetch(scene_depth, first, 0).r, texelFetch(scene_depth, ivec2(second.x, first.y), 0).r,
                texelFetch(scene_depth, ivec2(first.x, second.y), 0).r, texelFetch(scene_depth, second, 0).r);
#else
    return textureGather(scene_depth, vec2(first + 1) / vec2(textureSize(scene_depth, 0))).wzxy;
#endif
}

// The same as distances, for pixels of the target's area. Its last column and row stand in for any beyond.
vec4 distances_at(ivec2 first) {
    vec4 depths = depths_at(push.origin + min(first, push.last));
    depths = first.x < push.last.x ? depths : depths.xxzz;
    depths = first.y < push.last.y ? depths : depths.xyxy;
    vec4 slopes = view.z_row.x - depths * view.w_row.x;
    return mix(vec4(NO_SCENE), (depths * view.w_row.y - view.z_row.y) / slopes, greaterThan(abs(slopes), vec4(1e-30)));
}

float least_of(vec4 four) { return min(min(four.x, four.y), min(four.z, four.w)); }

float most_of(vec4 four) { return max(max(four.x, four.y), max(four.z, four.w)); }

// The same for pixels of the view, from an even one. Halving keeps the nearest and the farthest of four in a
// checkerboard, so that the upsample finds a match on both sides of an edge.
vec4 quad_at(ivec2 first) {
    if (!HALVE) return distances_at(first);
    return vec4(least_of(distances_at(2 * first)), most_of(distances_at(2 * first + ivec2(2, 0))),
                most_of(distances_at(2 * first + ivec2(0, 2))), least_of(distances_at(2 * first + 2)));
}

void main() {
    if (push.is_sparse != 0 && bins_in_use[number_of_bin(gl_WorkGroupID.xy / BIN)] == 0) return;
    float nearest = NO_SCENE;
    float farthest = 0.0;
    // A block is four pixels wide and two high.
    uint block = gl_LocalInvocationIndex;
    do {
        ivec2 pixel = ivec2(gl_WorkGroupID.xy * TILE + uvec2(block * 4 % TILE, block * 4 / TILE * 2));
        vec4 left = quad_at(pixel);
        vec4 right = quad_at(pixel + ivec2(2, 0));
        scene_distances[scene_index(pixel, push.tiles_across) / 4] = vec4(left.xy, right.xy);
        scene_distances[scene_index(pixel + ivec2(0, 1), push.tiles_across) / 4] = vec4(left.zw, right.zw);
        nearest = min(nearest, least_of(min(left, right)));
        farthest = max(farthest, most_of(max(left, right)));
        block += gl_WorkGroupSize.x;
    } while (block < TILE * TILE / 8);

    if (gl_LocalInvocationIndex == 0) {
        nearest_bits = ~0u;
        farthest_bits = 0;
    }
    barrier();
    atomicMin(nearest_bits, nearest > 0.0 ? floatBitsToUint(nearest) : 0);
    atomicMax(farthest_bits, floatBitsToUint(farthest));
    barrier();
    if (gl_LocalInvocationIndex == 0) {
        tile_ranges[gl_WorkGroupID.y * push.tiles_across + gl_WorkGroupID.x] = uintBitsToFloat(uvec2(nearest_bits, farthest_bits));
    }
}
