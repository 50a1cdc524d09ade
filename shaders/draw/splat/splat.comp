#version 460
// Culls the particles of one bucket, adds the small sprites to the sums, and marks the rest.
#pragma variants pool stream stateless stateless_styled host
#pragma variants pool_packed stream_packed stateless_packed stateless_styled_packed host_packed
#extension GL_EXT_control_flow_attributes : require
#ifdef VARIANT_PACKED
#extension GL_EXT_shader_explicit_arithmetic_types_int64 : require
#extension GL_EXT_shader_atomic_int64 : require
#endif
#define IN_SPLAT
#include "draw/load_sprite.glsl"
#include "draw/scene.glsl"
#include "draw/shade.glsl"
#include "draw/splat/band.glsl"
#include "draw/splat/cover.glsl"
#include "draw/splat/sums.glsl"
#include "draw/view_counters.glsl"
#include "include/dispatch.glsl"
layout(local_size_x = GROUP) in;
#include "draw/splat/bucket.glsl"

// Whether any sprite blends with alpha.
layout(constant_id = 43) const bool IS_AMONG_ALPHA = false;

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
// For each invocation, a bit for each row that is not splatted; and their number in each workgroup.
layout(std430) writeonly buffer RestRows { uint rest_rows[]; };
layout(std430) buffer GroupRest { uint group_rest[]; };
TEXELS Cover_texels;

const uint NO_LAYER = SPLAT_LAYERS;

// At equal depth the order of the slots decides, which only the sort knows.
uint layer_for(uint key, vec4 box, vec2 view_size) {
    ivec4 cells = cells_under(box, view_size);
    ivec2 cell = cells.xy;
    uvec2 cover = uvec2(0);
    do {
        // Lanes leave at different times. See "Shaders" in docs/architecture.md.
        if (cell.y <= cells.w) cover = max(cover, two_words_at(Cover_texels, uint(cell.y * COVER_CELLS + cell.x)));
        cell = cell_after(cell, cells);
    } while (cell.y <= cells.w);
    return cover_of(key).y > cover.y ? LAYER_BEHIND : cover_of(key).x > cover.x ? LAYER_IN_FRONT : NO_LAYER;
}

// `dither` keeps the mean of the rounding exact, so that the faintest sprites still add up.
void splat(Sprite sprite, Shape shape, Band band, uint layer, float dither) {
    Brush brush = brush_of(shape, sprite.paint);
    if (ONE_HUE) brush.color.r = brightest_of(brush.color.rgb);
    Finish finish = finish_of(shape, sprite.paint, sprite.detail);
    ivec2 size = ivec2(view.size);
    vec2 range = view.range;
    uint tiles_across = tile_grid().x;
    uvec4 box = uvec4(ivec4(band.has_columns ? band.box.yxwz : band.box));
    float farthest = shape.distances.z + dot(abs(shape.distances.xy), reach_of(shape));
    bool reads_scene = HAS_DETAILS && needs_scene(finish) || !is_before_scene(box, farthest, tiles_across);

    float line = band.box.y + 0.5;
    vec2 ends = ends_of(band, line);
    do {
        uint index;
        uvec3 left = uvec3(0);
        do {
            vec2 center = band.has_columns ? vec2(line, ends.x) : vec2(ends.x, line);
            ivec2 pixel = ivec2(center);
            Spot spot = spot_of(brush, center);
            // An upright sprite fills its box.
            bool is_on_it = !HAS_TURNS || ends.x <= ends.y && spot.cover > 0.0 && is_in_range(spot, range);
            float scene = reads_scene && is_on_it ? scene_distance(pixel, tiles_across) : NO_SCENE;
            if (is_on_it && spot.distance <= scene) {
                vec3 color = shade(brush, finish, spot, center, scene).rgb;
                index = (layer * size.y + pixel.y) * size.x + pixel.x;
                left = add_light(index, uvec3(min(color, 65535.0) * FIXED_ONE + dither));
            }
            if (++ends.x > ends.y) ends = ends_of(band, ++line);
        } while (line < band.box.w && left == uvec3(0));
        finish_adding(index, left);
    } while (line < band.box.w);
}

void note_reach(uint layer, vec4 reach) {
    if (reach.z > 0.0) [[unroll]] for (uint side = 0; side < 4; side++) atomicMax(view_counters.reaches[layer][side], uint(reach[side]));
}

void main() {
    Bucket bucket = buckets[push.bucket];
    uint entry = bucket.first + first_in_column();
    uint small = 0;
    uint rest = 0;
    vec4 reach_behind = vec4(0);
    vec4 reach_in_front = vec4(0);
    vec2 view_size = view.size;
    uint row = 0;
    bool has_more = entry < bucket.end;
    Handle handle = handle_of(slot_of(min(entry, bucket.end - 1)));
    while (has_more) {
        Common kept = load_common(handle.spawner);
        do {
            if (kept.is_shown && (!IS_AMONG_ALPHA || adds(kept.look))) {
                Particle particle = load_particle(handle, kept.origin);
                Sprite sprite = sprite_of(particle, kept, handle);
                Shape shape = shape_of(sprite.footprint, sprite.paint, sprite.tilt);
                vec4 box = pixels_under(shape);
                Band band = band_of(shape, box);
                bool seen = sprite.footprint.radius > 0.0;
                bool has_pixels = all(lessThan(box.xy, box.zw));
                uint layer = seen && is_small(band) ? LAYER_BEHIND : NO_LAYER;
                if (IS_AMONG_ALPHA && layer != NO_LAYER && has_pixels) {
                    layer = layer_for(key_of(push.by, particle.position, sort_offset_of(kept)), box, view_size);
                }
                if (layer == LAYER_BEHIND) reach_behind = max(reach_behind, vec4(view_size - box.xy, box.zw));
                if (layer == LAYER_IN_FRONT) reach_in_front = max(reach_in_front, vec4(view_size - box.xy, box.zw));
                small += uint(layer != NO_LAYER);
                rest |= uint(seen && layer == NO_LAYER) << row;
                if (layer != NO_LAYER && has_pixels) splat(sprite, shape, band, IS_AMONG_ALPHA ? layer : LAYER_BEHIND, unit(particle.seed * 0x9e3779b9u));
            }

            entry += ROW;
            has_more = ++row < ROWS && entry < bucket.end;
            handle = handle_of(slot_of(min(entry, bucket.end - 1)));
        } while (all_keep(kept, has_more, handle));
        if (all_are_done(has_more)) break;
    }
    if (small != 0) {
        atomicAdd(view_counters.loads[push.bucket].small, small);
        atomicAdd(view_counters.visible, small);
    }
    note_reach(LAYER_BEHIND, reach_behind);
    if (IS_AMONG_ALPHA) note_reach(LAYER_IN_FRONT, reach_in_front);

    rest_rows[gl_GlobalInvocationID.x] = rest;
    if (!IS_AMONG_ALPHA && rest != 0) atomicAdd(group_rest[first_group_of(bucket) + gl_WorkGroupID.x], bitCount(rest));
}
