#version 460
// Blends one chunk of a tile's list front to back, until nothing behind could show.
//
// There is no barrier: each subgroup walks the list for its own pixels, and stops when those are done. A
// plain sprite is blended into all of them at once. One with images or lights costs far more, and is shaded
// pixel by pixel, in a loop.
#pragma variants plain detailed detailed_layered
#extension GL_KHR_shader_subgroup_ballot : require
#extension GL_KHR_shader_subgroup_shuffle : require
#extension GL_KHR_shader_subgroup_vote : require
#extension GL_EXT_control_flow_attributes : require
#include "include/dispatch.glsl"
#include "draw/shade.glsl"
#include "draw/stored_sprites.glsl"
#include "draw/tiled/tiles.glsl"
layout(local_size_x = 256, local_size_x_id = BLEND_LANES_ID) in;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Chunks { Chunk chunks[]; };
layout(std430) buffer Lists { uvec2 lists[]; };
TEXELS Lists_texels;
layout(set = 0, rgba16f) writeonly uniform image2D layer;

#include "draw/tiled/patch.glsl"
#include "draw/tiled/batch.glsl"

// Whether the host's target cuts a sprite's colour off at 1.
layout(constant_id = 45) const bool IS_CLAMPED = false;

const float BRIGHTEST = 65504.0;

// The sprite that a lane has unpacked.
struct Held {
    uint sprite;
    Footprint footprint;
    Paint paint;
    Shape shape;
    Brush brush;
};

// Sets of lanes: those whose sprites are yet to be blended, and among all, those whose sprites have details.
uint waiting, detailed;

Held next_batch(Window window, uint first, inout uint left) {
    Held held;
    uint count = take_batch(window, first, left, held.sprite);
    held.footprint = footprint_of(held.sprite);
    held.paint = paint_of(held.sprite);
    held.shape = shape_of(held.footprint, held.paint, tilt_of(held.sprite, held.paint));
    held.brush = brush_of(held.shape, held.paint);
    waiting = subgroupBallot(gl_SubgroupInvocationID < count && meets(window, held.brush, held.paint)).x;
    detailed = TAKES_ONE ? 1 : HAS_DETAILS ? subgroupBallot(!is_plain(look_at(look_of(held.paint)))).x : 0;
    return held;
}

// Takes the waiting lanes up to the first that is not of this kind.
uint take_run(uint kind) {
    uint others = waiting & ~kind;
    uint run = waiting & (others & -others) - 1;
    waiting ^= run;
    return run;
}

void blend_plain_run(Brush held, vec2 range) {
    uint run = take_run(~detailed);
    if (run != 0) do {
        Brush brush = from_lane(held, findLSB(run));
        vec4 color = mix(brush.color * vec4(1, 1, 1, -1), vec4(1, 0, 0, 0), bvec4(COUNT_LAYERS));
        [[unroll]] for (uint block = 0; block < PIXELS; block++) {
            Spot spot = spot_of(brush, pixel_of(block));
            float opacity = mix(spot.cover * spot.body, sign(spot.cover), COUNT_LAYERS);
            bool shows = spot.distance <= scene[block] && is_in_range(spot, range);
            float share = mix(0.0, sums[block].w, shows);
            vec4 whole = color * opacity;
            if (ADAPTS_COLOR) whole = for_target(brush.color * opacity, position_at(pixel_of(block), spot.distance)) * vec4(1, 1, 1, -1);
            whole = mix(whole, min(whole, 1.0), bvec4(IS_CLAMPED));
            sums[block] += mix(color * (opacity * share), whole * share, bvec4(IS_CLAMPED || ADAPTS_COLOR));
        }
        run &= run - 1;
    } while (run != 0);
}

#ifdef VARIANT_DETAILED
Finish from_lane(Finish finish, uint lane) {
    finish.emissive_hardness = from_lane(finish.emissive_hardness, lane);
    finish.cells = from_lane(finish.cells, lane);
    finish.sheet_axes = from_lane(finish.sheet_axes, lane);
    finish.to_ray = from_lane(finish.to_ray, lane);
    finish.lamps = from_lane(finish.lamps.xyxy, lane).xy;
#ifdef VARIANT_LAYERED
    Layers layers = finish.layers;
    finish.layers = Layers(from_lane(layers.scrolls, lane), from_lane(layers.mask, lane), from_lane(layers.sharp_ramp, lane),
                           from_lane(layers.erosion_rate.xyxy, lane).xy);
#endif
#ifdef HOOKS_SHADE
    finish.identity = Identity(from_lane(finish.identity.parameters, lane), from_lane(finish.identity.facts, lane));
#endif
    return finish;
}

// Each lane walks those of its own pixels that are in the box. Where registers are short it walks all, and
// keeps less between them.
void blend_detailed(Brush brush, Finish finish, vec4 box, vec2 range) {
    uint blocks = TAKES_ONE ? (1u << PIXELS) - 1 : blocks_within(box);
    bool is_flat = brush.depth.xy == vec2(0);
    do {
        Spot first = spot_of(brush, pixel_of(findLSB(blocks)));
        Filter sampling = filter_of(finish, first);
        Relief relief;
        if (!TAKES_ONE) relief = relief_of(brush, finish, first, pixel_of(findLSB(blocks)));
        do {
            uint block = findLSB(blocks);
            vec2 pixel = pixel_of(block);
            float behind = TAKES_ONE ? scene_distance(uvec2(ivec2(pixel))) : scene_in(block);
            Spot spot = spot_of(brush, pixel);
            // Lanes leave at different times. See "Shaders" in docs/architecture.md.
            if (blocks != 0 && spot.cover > 0.0 && spot.distance <= behind && is_in_range(spot, range)) {
                Texels texels = texels_at(finish, sampling, spot, behind - spot.distance);
                if (TAKES_ONE) relief = relief_of(brush, finish, spot, pixel);
                vec4 color = color_of(brush, finish, relief, texels, spot, pixel, behind - spot.distance);
                if (ADAPTS_COLOR) color = for_target(color, position_at(pixel, spot.distance));
                put_behind(block, IS_CLAMPED ? min(color, 1.0) : color);
            }
            blocks &= blocks - 1;
        } while (!TAKES_ONE && blocks != 0 && is_flat);
    } while (blocks != 0);
}

// This unpacks the sprite again, since keeping its shape would cost a GPU a wave.
uvec2 lamps_near(uint sprite) {
    sprite = from_lane(uvec4(sprite), 0).x;
    Paint paint = paint_of(sprite);
    return lamps_near(shape_of(footprint_of(sprite), paint, tilt_of(sprite, paint)));
}

// Blends the rest of a batch, which starts with a sprite that has details.
void blend_mixed(Held held, vec2 range) {
    Detail detail = detail_of(held.sprite, held.footprint, held.paint);
    Finish finish = finish_of(held.paint.alpha * held.shape.outline.gain, held.shape.distances.z, held.paint, detail);
    if (HAS_PIXEL_LIGHT && !TAKES_ONE) finish.lamps = lamps_near(held.shape);
    vec4 box = pixels_under(held.shape);
    do {
        uint run = take_run(detailed);
        do {
            uint lane = findLSB(run);
            Brush its_brush = from_lane(held.brush, lane);
            Finish its_finish = from_lane(finish, lane);
            vec4 its_box = from_lane(box, lane);
            if (HAS_PIXEL_LIGHT && TAKES_ONE && view.lamp_count > 0) its_finish.lamps = lamps_near(held.sprite);
            blend_detailed(its_brush, its_finish, its_box, range);
            run &= run - 1;
        } while (!TAKES_ONE && run != 0);
        if (!TAKES_ONE) blend_plain_run(held.brush, range);
    } while (!TAKES_ONE && waiting != 0);
}
#endif

Chunk own_chunk() { return chunks[dealt_chunk(view_counters.chunks)]; }

void store_patch(bool has_skipped) {
    Chunk chunk = own_chunk();
    bool is_deep = chunk.count > BITONIC_BLOCK;
    [[unroll]] for (uint block = 0; block < PIXELS; block++) {
        float skipped = sums[block].w * float(has_skipped);
        sums[block] = min(vec4(sums[block].rgb * (1.0 / (1.0 - skipped)), sums[block].w - skipped), BRIGHTEST);
        if (!is_deep) imageStore(layer, ivec2(pixel_of(block)), sums[block]);
    }
    // The blocks take turns at the head of the patch.
    uint picture = picture_of(chunk, chunk.index);
    uint turn = 0;
    if (is_deep) [[dont_unroll]] do {
        uvec2 pixel = uvec2(ivec2(pixel_of(turn))) % TILE;
        lists[picture + pixel.y * TILE + pixel.x] = pack_pixel(sums[0]);
        [[unroll]] for (uint block = 0; block < PIXELS - 1; block++) sums[block] = sums[block + 1];
    } while (++turn < PIXELS);
}

void main() {
    if (this_chunk() >= view_counters.chunks) return;
    Chunk chunk = own_chunk();
    begin_patch(tile_corner(chunk.tile));
    Window window = find_window();
    vec2 range = view.range;
    vec2 limits = vec2(push.brightest, push.alpha_cutoff);

    uint first = chunk.first + chunk.index * BITONIC_BLOCK;
    uint left = min(chunk.count - chunk.index * BITONIC_BLOCK, BITONIC_BLOCK);
    bool shows = true;
    do {
        // Batches that are all plain follow one another with no look at the code for details.
        Held held;
        do {
            held = next_batch(window, first, left);
            if (!TAKES_ONE) blend_plain_run(held.brush, range);
            shows = subgroupAny(could_show_through(limits.x, limits.y));
        } while (!TAKES_ONE && waiting == 0 && left > 0 && shows);
#ifdef VARIANT_DETAILED
        if (waiting != 0) blend_mixed(held, range);
#endif
    } while (HAS_DETAILS && left > 0 && shows);
    store_patch(left > 0 && !shows);
}
