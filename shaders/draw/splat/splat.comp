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
void splat(Sprite sprite, Shape shape, Brush brush, Band band, bool is_in_front, float dither) {
    if (ONE_HUE) brush.color.r = brightest_of(brush.color.rgb);
    Finish finish = finish_of(shape, sprite.paint, sprite.detail);
    ivec2 size = ivec2(view.size);
    vec2 range = view.range;
    uint tiles_across = tile_grid().x;
    uvec4 box = uvec4(ivec4(box_of(band)));
    float farthest = shape.distances.z + dot(abs(shape.distances.xy), reach_of(shape));
    bool reads_scene = HAS_DETAILS && needs_scene(finish) || !is_before_scene(box, farthest, tiles_across);

    float line = band.box.y + 0.5;
    vec2 ends = ends_of(band, line);
    // Few pixels leave anything to finish. With registers to spare, the inner loop runs until one does.
    do {
        uint index;
        uvec3 left = uvec3(0);
        do {
            vec2 center = mix(vec2(ends.x, line), vec2(line, ends.x), bvec2(band.has_columns));
            ivec2 pixel = ivec2(center);
            Spot spot = spot_of(brush, center);
            // An upright sprite fills its box.
            bool is_on_it = !HAS_TURNS || ends.x <= ends.y && spot.cover > 0.0 && is_in_range(spot, range);
            float scene = reads_scene && is_on_it ? scene_distance(pixel, tiles_across) : NO_SCENE;
            if (is_on_it && spot.distance <= scene) {
                vec4 color = shade(brush, finish, spot, center, scene);
                if (ADAPTS_COLOR) color = for_target(color, position_at(center, spot.distance));
                index = ((is_in_front ? size.y : 0) + pixel.y) * size.x + pixel.x;
                left = add_light(index, uvec3(min(color.rgb, 65535.0) * FIXED_ONE + dither));
            }
            if (++ends.x > ends.y) ends = ends_of(band, ++line);
        } while (HAS_SPARE_REGISTERS && line < band.box.w && left == uvec3(0));
        finish_adding(index, left);
    } while (line < band.box.w);
}

// A bit for each 32nd of the view's width that a box meets, and the same for its height.
uvec2 strips_under(vec4 box, vec2 view_size) {
    uvec4 strips = uvec4(cells_under(box, view_size)) / (COVER_CELLS / 32);
    return (uvec2(2) << strips.zw) - (uvec2(1) << strips.xy);
}

// What an invocation has splatted, until it adds that to the view's counters.
struct Tally {
    uint sprites;
    uvec2 behind; // strips
    uvec2 in_front;
};

const Tally NOTHING_SPLATTED = Tally(0, uvec2(0), uvec2(0));

void hand_in(Tally tally) {
    if (tally.sprites != 0) {
        atomicAdd(view_counters.loads[push.bucket].small, tally.sprites);
        atomicAdd(view_counters.visible, tally.sprites);
        [[unroll]] for (uint axis = 0; axis < 2; axis++) {
            atomicOr(view_counters.strips[LAYER_BEHIND][axis], tally.behind[axis]);
            if (IS_AMONG_ALPHA) atomicOr(view_counters.strips[LAYER_IN_FRONT][axis], tally.in_front[axis]);
        }
    }
}

uint entry_in(Bucket bucket, uint row) { return bucket.first + first_in_column() + row * ROW; }

void main() {
    Bucket bucket = buckets[push.bucket];
    uint rest = 0;
    Tally tally = NOTHING_SPLATTED;
    vec2 view_size = view.size;
    uint row = 0;
    bool has_more = entry_in(bucket, 0) < bucket.end;
    Handle handle = handle_of(slot_of(min(entry_in(bucket, 0), bucket.end - 1)));
    while (has_more) {
        Common kept = load_common(handle.spawner);
        do {
            if (kept.is_shown && (!IS_AMONG_ALPHA || adds(kept.look))) {
                Particle particle = load_particle(handle, kept.origin);
                Sprite sprite = sprite_of(particle, kept, handle);
                Shape shape = shape_of(sprite.footprint, sprite.paint, sprite.tilt);
                Band band = band_of(shape);
                Brush brush = brush_of(shape, sprite.paint);
                vec4 box = box_of(band);
                bool seen = sprite.footprint.radius > 0.0;
                bool has_pixels = all(lessThan(box.xy, box.zw));
                uint layer = seen && (DRAWS_TILTS || !is_tilted(sprite.paint)) && is_small(band) ? LAYER_BEHIND : NO_LAYER;
                if (IS_AMONG_ALPHA && layer != NO_LAYER && has_pixels) {
                    layer = layer_for(key_of(push.by, particle.position, sort_offset_of(kept)), box, view_size);
                }
                if (!HAS_SPARE_REGISTERS) tally = NOTHING_SPLATTED;
                if (layer == LAYER_BEHIND && has_pixels) tally.behind |= strips_under(box, view_size);
                if (layer == LAYER_IN_FRONT) tally.in_front |= strips_under(box, view_size);
                tally.sprites += uint(layer != NO_LAYER);
                // Compilers turn an atomic on one address into one for the whole wave.
                if (!HAS_SPARE_REGISTERS) hand_in(tally);
                rest |= uint(seen && layer == NO_LAYER) << row;
                if (layer != NO_LAYER && has_pixels) splat(sprite, shape, brush, band, layer == LAYER_IN_FRONT, unit(particle.seed * 0x9e3779b9u));
            }

            uint entry = entry_in(bucket, ++row);
            has_more = row < ROWS && entry < bucket.end;
            handle = handle_of(slot_of(min(entry, bucket.end - 1)));
        } while (all_keep(kept, has_more, handle));
        if (all_are_done(has_more)) break;
    }
    if (HAS_SPARE_REGISTERS) hand_in(tally);

    rest_rows[gl_GlobalInvocationID.x] = rest;
    if (!IS_AMONG_ALPHA && rest != 0) atomicAdd(group_rest[first_group_of(bucket) + gl_WorkGroupID.x], bitCount(rest));
}
