#version 460
// Blends one chunk of a tile's list front to back, until nothing behind could show.
//
// An invocation shades a patch of pixels. Each lane of a subgroup loads one sprite, and they then pass
// them around, so a load's cost and latency are shared by many sprites and pixels. There is no barrier:
// a subgroup stops when its own patches are done.
#pragma variants plain layered
#extension GL_KHR_shader_subgroup_ballot : require
#extension GL_KHR_shader_subgroup_shuffle : require
#extension GL_KHR_shader_subgroup_vote : require
#extension GL_EXT_control_flow_attributes : require
#define SCENE_IN_FOURS
#include "include/dispatch.glsl"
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

const uint PIXELS = PATCH_ROWS * 4;
const float BRIGHTEST = 65504.0;

Brush brush_from(Brush loaded, uint lane) {
    return Brush(subgroupShuffle(loaded.color, lane), subgroupShuffle(loaded.to_sprite, lane), subgroupShuffle(loaded.place, lane),
                 subgroupShuffle(loaded.edges.xy, lane).xyxy, vec4(0, 0, subgroupShuffle(loaded.depth.z, lane), 0));
}

// The patch: its first pixel's centre; its premultiplied colours, with what still shows through in w; and the scene behind.
vec2 first_pixel;
vec4 sums[PIXELS];
vec4 scene[PATCH_ROWS];

// Registers cannot be indexed, so in a loop that is not unrolled the pixels take turns at the head of the patch.
void send_to_the_back(vec4 head) {
    [[unroll]] for (uint i = 0; i < PIXELS - 1; i++) sums[i] = sums[i + 1];
    sums[PIXELS - 1] = head;
}

// Takes the plain sprites of so many lanes. Returns the distance of the last.
float blend_plain(Brush loaded, uint batch) {
    uint lane = 0;
    float distance;
    do {
        Brush brush = brush_from(loaded, lane);
        distance = brush.depth.z;
        [[unroll]] for (uint i = 0; i < PIXELS; i++) {
            Spot spot = spot_of(brush, first_pixel + vec2(i % 4, i / 4));
            float opacity = COUNT_LAYERS ? sign(spot.cover) : spot.cover * spot.body;
            vec4 color = COUNT_LAYERS ? vec4(1, 0, 0, 0) : brush.color * vec4(1, 1, 1, -1);
            sums[i] = fma(color, vec4(mix(0.0, opacity * sums[i].w, spot.distance <= scene[i / 4][i % 4])), sums[i]);
        }
    } while (++lane < batch);
    return distance;
}

// All lanes hold the same value, which a GPU can keep once, and not in a register of each. It does that only when it is
// told to, and ignores being told what it knows; so the value is first mixed with a 0 that could differ between lanes.
uvec4 once(uvec4 value) { return HAS_SPARE_REGISTERS ? value : subgroupBroadcastFirst(value | gl_SubgroupInvocationID * gl_WorkGroupID.z); }

vec4 once(vec4 value) { return uintBitsToFloat(once(floatBitsToUint(value))); }

// Takes one sprite with images or lights. The patch is one row, and the code for shading is there once.
void blend_detailed(Brush brush, Finish finish) {
    brush = Brush(once(brush.color), once(brush.to_sprite), once(brush.place), once(brush.edges), once(brush.depth));
    finish.emissive_hardness = once(finish.emissive_hardness);
    finish.cells = once(finish.cells);
    finish.to_ray = once(finish.to_ray);
    uint x = 0;
    [[dont_unroll]] do {
        vec2 pixel = first_pixel + vec2(x, 0);
        Spot spot = spot_of(brush, pixel);
        vec4 sum = sums[0];
        if (spot.cover > 0.0 && spot.distance <= scene[0].x && is_in_range(spot)) {
            sum += shade(brush, finish, spot, pixel, scene[0].x) * vec4(1, 1, 1, -1) * sum.w;
        }
        send_to_the_back(sum);
        scene[0] = scene[0].yzwx;
    } while (++x < 4);
}

// What is skipped is taken to look like what is not, so it may be up to twice as bright as that and be off by no more
// than the cutoff allows. Below this colour, a pixel is black to the eye.
const float DARKEST = 0.01;

// Whether what is behind the patch could still be seen in it. Its two far corners stand for its colour: a subgroup stops only
// if all its patches may, so any pixel that is darker than they say lies closely among bright ones.
bool could_show_through() {
    float clearest = 0.0;
    [[unroll]] for (uint i = 0; i < PIXELS; i++) clearest = max(clearest, sums[i].w);
    vec3 color = min(sums[0].rgb, sums[PIXELS - 1].rgb);
    float own = max(2.0 * max(max(color.r, color.g), color.b), DARKEST);
    return clearest * max(push.brightest, own) > (1.0 - push.alpha_cutoff) * own;
}

void main() {
    if (this_chunk() >= view_counters.chunks) return;
    Chunk chunk = chunks[this_chunk()];
    uvec2 inset = uvec2(gl_LocalInvocationIndex % (TILE / 4) * 4, gl_LocalInvocationIndex / (TILE / 4) * PATCH_ROWS);
    uvec2 corner = tile_corner(chunk.tile) + inset;
    first_pixel = vec2(corner) + 0.5;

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
    // With images or lights, a sprite in each lane would take too many registers, so all load the same one.
    uint lanes = HAS_DETAILS ? 1 : subgroupBallotBitCount(subgroupBallot(true));
    bool shows = true;
    bool open = true;
    if (left > 0) do {
        uint batch = min(left, lanes);
        uint own = HAS_DETAILS ? 0 : gl_SubgroupInvocationID;
        uint sprite = lists[first + left - min(own + 1, batch)].y;
        Footprint footprint = footprint_of(sprite);
        Paint paint = paint_of(sprite);
        Shape shape = shape_of(footprint, paint, tilt_of(sprite, paint));
        Finish finish = finish_of(shape, paint, detail_of(sprite, footprint, paint));
        Brush loaded = brush_of(shape, paint);
        left -= batch;

        float distance = 0.0;
        if (HAS_DETAILS) blend_detailed(loaded, finish); else distance = blend_plain(loaded, batch);

        shows = could_show_through();
        // In depth order, once a flat sprite is behind the whole patch, so are the rest.
        open = subgroupAny(shows && (HAS_DETAILS || BY_DISTANCE || distance <= farthest));
    } while (left > 0 && open);

    bool has_skipped = left > 0 && !shows;
    bool is_deep = chunk.count > BITONIC_BLOCK;
    [[unroll]] for (uint i = 0; i < PIXELS; i++) {
        float skipped = sums[i].w * float(has_skipped);
        sums[i] = min(vec4(sums[i].rgb * (1.0 / (1.0 - skipped)), sums[i].w - skipped), BRIGHTEST);
        if (!is_deep) imageStore(layer, ivec2(first_pixel) + ivec2(i % 4, i / 4), sums[i]);
    }

    // A tile of halves is as large as a chunk of pairs, and takes its place in the spare half.
    uint picture = chunk.first + (push.capacity - sorted_half(chunk)) + chunk.index * BITONIC_BLOCK;
    uint i = 0;
    if (is_deep) [[dont_unroll]] do {
        uvec2 pixel = (uvec2(first_pixel) + uvec2(i % 4, i / 4)) % TILE;
        lists[picture + pixel.y * TILE + pixel.x] = pack_pixel(sums[0]);
        send_to_the_back(sums[0]);
    } while (++i < PIXELS);
}
