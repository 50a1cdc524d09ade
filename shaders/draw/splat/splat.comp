#version 460
// Culls the particles of one bucket, adds the small, flat sprites to the sums, and marks the rest.
#pragma variants pool stream stateless stateless_styled host
#extension GL_EXT_control_flow_attributes : require
#define IN_SPLAT
#include "draw/load_sprite.glsl"
#include "draw/scene.glsl"
#include "draw/shade.glsl"
#include "draw/splat/splat.glsl"
#include "draw/view_counters.glsl"
#include "include/dispatch.glsl"
layout(local_size_x = GROUP) in;
#include "draw/splat/bucket.glsl"

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) buffer Sums { uint sums[]; };
// For each invocation, a bit for each row that is left to the quads; and their number in each workgroup.
layout(std430) writeonly buffer RestRows { uint rest_rows[]; };
layout(std430) buffer GroupRest { uint group_rest[]; };

uint first_sum(ivec2 pixel, uint width) { return (pixel.y * width + pixel.x) * CHANNELS; }

// Each add that wraps is followed by an exchange, and any add after an exchange wraps. So whatever the order, a sum
// that was too large ends at the largest value. Wraps are rare, so they wait until after a sprite's last pixel if
// there is a register to note them in for each channel.
const bool NOTES_WRAPS = HAS_SPARE_REGISTERS || ONE_HUE;

void add(uint index, uint value, inout uint wrapped) {
    bool wraps = atomicAdd(sums[index], value) > ~value;
    if (NOTES_WRAPS) wrapped |= uint(wraps);
    else if (wraps) atomicExchange(sums[index], ~0u);
}

// `wrapped` has a bit for each pixel, from the last one back.
void saturate(uvec3 wrapped, ivec4 box, uint width) {
    uint pixels = wrapped.r | wrapped.g | wrapped.b;
    int across = box.z - box.x;
    if (pixels != 0) do {
        int nth = findLSB(pixels);
        int row = int((float(nth) + 0.5) / float(across));
        ivec2 pixel = box.zw - 1 - ivec2(nth - row * across, row);
        [[unroll]] for (uint channel = 0; channel < CHANNELS; channel++) {
            if ((wrapped[channel] >> nth & 1) != 0) atomicExchange(sums[first_sum(pixel, width) + channel], ~0u);
        }
        pixels &= pixels - 1;
    } while (pixels != 0);
}

// `dither` keeps the mean of the rounding exact, so that the faintest sprites still add up.
void splat(Sprite sprite, Shape shape, ivec4 box, float dither) {
    Brush brush = brush_of(shape, sprite.paint);
    if (ONE_HUE) brush.color.r = brightest_of(brush.color.rgb);
    Finish finish = finish_of(shape, sprite.paint, sprite.detail);
    uint width = uint(view.size.x);
    uint tiles_across = tile_grid().x;
    bool reads_scene = HAS_DETAILS && needs_scene(finish) || !is_before_scene(box, brush.depth.z, tiles_across);
    uvec3 wrapped = uvec3(0);
    ivec2 pixel = box.xy;
    do {
        wrapped <<= 1;
        Spot spot = spot_of(brush, vec2(pixel) + 0.5);
        float scene = reads_scene ? scene_distance(pixel, tiles_across) : NO_SCENE;
        // An upright sprite fills its box.
        if ((!HAS_TURNS || spot.cover > 0.0) && brush.depth.z <= scene) {
            vec3 color = shade(brush, finish, spot, vec2(pixel) + 0.5, scene).rgb;
            uvec3 value = uvec3(min(color, 65535.0) * FIXED_ONE + dither);
            [[unroll]] for (uint channel = 0; channel < CHANNELS; channel++) {
                add(first_sum(pixel, width) + channel, value[channel], wrapped[channel]);
            }
        }
        pixel = pixel.x + 1 < box.z ? pixel + ivec2(1, 0) : ivec2(box.x, pixel.y + 1);
    } while (pixel.y < box.w);
    if (NOTES_WRAPS) saturate(wrapped, box, width);
}

void main() {
    Bucket bucket = buckets[push.bucket];
    uint entry = bucket.first + first_in_column();
    uint small = 0;
    uint rest = 0;
    ivec4 reach = ivec4(0);
    uint row = 0;
    bool has_more = entry < bucket.end;
    Handle handle = handle_of(slot_of(min(entry, bucket.end - 1)));
    while (has_more) {
        Common kept = load_common(handle.spawner);
        do {
            if (kept.is_shown) {
                Particle particle = load_particle(handle, kept.origin);
                Sprite sprite = sprite_of(particle, kept, handle);
                Shape shape = shape_of(sprite.footprint, sprite.paint, sprite.tilt);
                ivec4 box = ivec4(pixels_under(shape));
                bool seen = sprite.footprint.radius > 0.0;
                bool splats = seen && !is_tilted(sprite.paint) && is_small(box);
                if (splats) reach = max(reach, ivec4(ivec2(view.size) - box.xy, box.zw));
                small += uint(splats);
                rest |= uint(seen && !splats) << row;
                if (splats && all(lessThan(box.xy, box.zw))) splat(sprite, shape, box, unit(particle.seed * 0x9e3779b9u));
            }

            entry += ROW;
            has_more = ++row < ROWS && entry < bucket.end;
            handle = handle_of(slot_of(min(entry, bucket.end - 1)));
        } while (all_keep(kept, has_more, handle));
        if (all_are_done(has_more)) break;
    }
    if (small != 0) {
        atomicAdd(view_counters.loads[push.bucket].small, small);
        [[unroll]] for (uint side = 0; side < 4; side++) atomicMax(view_counters.reach[side], uint(reach[side]));
    }

    rest_rows[gl_GlobalInvocationID.x] = rest;
    if (rest != 0) atomicAdd(group_rest[first_group_of(bucket) + gl_WorkGroupID.x], bitCount(rest));
}
