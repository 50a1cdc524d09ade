#version 460
// Blends one chunk of a tile's list front to back, until the pixels are covered.
//
// An invocation shades a patch of pixels. Each lane of a subgroup loads one sprite, and they then pass
// them around, so a load's cost and latency are shared by many sprites and pixels. There is no barrier:
// a subgroup stops when its own patches are done.
#extension GL_KHR_shader_subgroup_ballot : require
#extension GL_KHR_shader_subgroup_shuffle : require
#extension GL_KHR_shader_subgroup_vote : require
#extension GL_EXT_control_flow_attributes : require
#define SCENE_IN_FOURS
#include "draw/shade.glsl"
#include "draw/stored_sprites.glsl"
#include "draw/tiled/tiles.glsl"
layout(local_size_x = 256, local_size_x_id = BLEND_LANES_ID) in;

// The patch is four pixels wide, as the scene's distances are stored.
const uint PATCH_ROWS = TILE * TILE / 4 / gl_WorkGroupSize.x;
layout(constant_id = 5) const bool BY_DISTANCE = false;

layout(std430) readonly buffer SceneDistances { vec4 scene_distances[]; };
layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Chunks { Chunk chunks[]; };
layout(std430) buffer Lists { uvec2 lists[]; };
layout(set = 0, rgba16f) writeonly uniform image2D layer;

#define FROM_LANE(value, lane) (HAS_DETAILS ? value : subgroupShuffle(value, lane))

const float BRIGHTEST = 65504.0;

void main() {
    if (this_chunk() >= view_counters.chunks) return;
    Chunk chunk = chunks[this_chunk()];
    uvec2 inset = uvec2(gl_LocalInvocationIndex % (TILE / 4) * 4, gl_LocalInvocationIndex / (TILE / 4) * PATCH_ROWS);
    uvec2 corner = tile_corner(chunk.tile) + inset;

    // Premultiplied colour, and in w what still shows through.
    vec4 sums[PATCH_ROWS * 4];
    vec4 scene[PATCH_ROWS];
    float farthest = -NO_SCENE;
    [[unroll]] for (uint y = 0; y < PATCH_ROWS; y++) {
        scene[y] = HAS_SCENE ? scene_distances[scene_index(corner + uvec2(0, y), tile_grid().x) / 4] : vec4(NO_SCENE);
        [[unroll]] for (uint x = 0; x < 4; x++) {
            sums[y * 4 + x] = vec4(0, 0, 0, 1);
            farthest = max(farthest, scene[y][x]);
        }
    }

    uint first = chunk.first + sorted_half(chunk) + chunk.index * BITONIC_BLOCK;
    uint left = min(chunk.count - chunk.index * BITONIC_BLOCK, BITONIC_BLOCK);
    float opaque_at = 1.0 - push.alpha_cutoff;
    // With images or lights, a sprite in each lane would take too many registers, so all load the same one.
    uint lanes = HAS_DETAILS ? 1 : subgroupBallotBitCount(subgroupBallot(true));
    bool open = true;
    if (left > 0) do {
        uint batch = min(left, lanes);
        uint sprite = lists[first + left - (HAS_DETAILS ? 1 : min(gl_SubgroupInvocationID + 1, batch))].y;
        Footprint footprint = footprints[sprite];
        Paint paint = paints[sprite];
        Brush loaded = brush_of(footprint, paint);
        Finish finish = finish_of(footprint, paint, detail_of(sprite, footprint, paint), looks[look_of(paint)]);
        left -= batch;

        uint lane = 0;
        float distance;
        do {
            Brush brush = Brush(FROM_LANE(loaded.color, lane), FROM_LANE(loaded.to_sprite, lane), FROM_LANE(loaded.place, lane));
            distance = brush.place.z;
            vec2 offset = vec2(corner) + 0.5 - brush.place.xy;
            [[unroll]] for (uint i = 0; i < PATCH_ROWS * 4; i++) {
                vec2 at = point_of(brush, offset + vec2(i % 4, i / 4));
                bool covers = all(lessThanEqual(vec3(abs(at), distance), vec3(1, 1, scene[i / 4][i % 4])));
                // A branch is worth its cost only if it skips images or lights.
                if (!HAS_DETAILS || covers) sums[i] += shade(brush, finish, at, scene[i / 4][i % 4]) * vec4(1, 1, 1, -1) * mix(0.0, sums[i].w, covers);
            }
        } while (++lane < batch);

        float clearest = 0.0;
        [[unroll]] for (uint i = 0; i < PATCH_ROWS * 4; i++) clearest = max(clearest, sums[i].w);
        // In depth order, once a sprite is behind the whole patch, so are the rest.
        open = subgroupAny(clearest > opaque_at && (BY_DISTANCE || distance <= farthest));
    } while (left > 0 && open);

    uint picture = chunk.first + (push.capacity - sorted_half(chunk)) + chunk.index * BITONIC_BLOCK;
    [[unroll]] for (uint i = 0; i < PATCH_ROWS * 4; i++) {
        vec4 color = vec4(sums[i].rgb, 1.0 - sums[i].w);
        // What was skipped is taken to look like what was not.
        if (left > 0 && sums[i].w <= opaque_at) color /= color.a;
        color = min(color, BRIGHTEST);
        uvec2 offset = uvec2(i % 4, i / 4);
        if (chunk.count <= BITONIC_BLOCK) {
            imageStore(layer, ivec2(corner + offset), color);
        } else {
            // A tile of halves is as large as a chunk of pairs, and takes its place in the spare half.
            lists[picture + (inset.y + offset.y) * TILE + inset.x + offset.x] = uvec2(packHalf2x16(color.rg), packHalf2x16(color.ba));
        }
    }
}
