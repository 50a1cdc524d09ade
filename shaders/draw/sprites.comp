#version 460
// Culls the particles, and writes each one's sprite and sort key.
#pragma variants pool stream stateless host
#include "draw/load_sprite.glsl"
#include "draw/view_counters.glsl"
#include "include/dispatch.glsl"
#include "simulate/sort_key.glsl"
layout(local_size_x = GROUP) in;

layout(constant_id = 13) const uint ORDER = ORDER_NONE;
// Whether `auto` wants to know how large the sprites are.
layout(constant_id = 37) const bool MEASURES = false;

layout(push_constant) uniform SpritesPush {
    SortKey by;
    uint pairs_kept; // ORDER_KEPT: the pairs that earlier frames have set up
    uint pair_count;
} push;

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) writeonly buffer Footprints { Footprint footprints[]; };
layout(std430) writeonly buffer Paints { Paint paints[]; };
layout(std430) writeonly buffer Details { Detail details[]; };
layout(std430) buffer Pairs { Pair pairs[]; };

#if defined(VARIANT_STATELESS) || defined(VARIANT_HOST)
const bool SLOTS_SHRINK = true;
#else
const bool SLOTS_SHRINK = false;
#endif

void main() {
    // A kept order names slots, since a particle has its slot for life. Dead slots keep their last
    // key and disturb nothing. Slots that were never used stay at the end, but one that the source has
    // given up may be anywhere, so the draw then takes all pairs.
    bool by_slot = ORDER == ORDER_KEPT;
    uint count = by_slot ? counters.slots : counters.entries;
    uint end = by_slot ? push.pair_count : count;
    if (gl_GlobalInvocationID.x == 0) {
        view_counters.draw = draw_arguments(SLOTS_SHRINK ? end : count);
        view_counters.unsorted_draw = draw_arguments(count);
        view_counters.entries = count;
    }

    Common sole = load_common();
    uint visible = 0;
    vec3 load = vec3(0);
    for (uint row = 0, index = first_in_column(); row < ROWS && index < end; row++, index += ROW) {
        uint sprite = by_slot && index < push.pairs_kept ? pairs[index].value : index;
        if (by_slot && sprite >= count) {
            pairs[index] = Pair(NO_KEY, sprite);
            if (SLOTS_SHRINK) footprints[sprite].radius = 0.0;
            continue;
        }
        Particle particle;
        Sprite made = load_sprite(sole, by_slot ? sprite : slot_of(index), particle);
        bool seen = made.footprint.radius > 0.0;
        footprints[sprite] = made.footprint;
        if (seen) paints[sprite] = made.paint;
        if (HAS_DETAILS && seen) details[sprite] = made.detail;

        uint key = key_of(push.by, particle.position);
        if (ORDER == ORDER_KEPT) pairs[index] = Pair(key, sprite);
        if (ORDER == ORDER_IN_PLACE) pairs[index] = Pair(seen ? key : NO_KEY, sprite);
        // Compilers turn an atomic on one address into one for the whole wave.
        if (ORDER == ORDER_PACKED && seen) pairs[atomicAdd(view_counters.visible, 1)] = Pair(key, sprite);
        visible += uint(seen);
        // Sprites that multiply are quads on every path.
        if (MEASURES && seen && !multiplies(made.paint)) {
            vec4 box = pixels_under(made.footprint, made.paint);
            vec2 tiles = (box.zw - box.xy) / TILE;
            load += vec3(is_small(box), tiles.x * tiles.y, (tiles.x + 1.0) * (tiles.y + 1.0));
        }
    }
    if (visible == 0) return;
    if (ORDER != ORDER_PACKED) atomicAdd(view_counters.visible, visible);
    if (MEASURES) {
        atomicAdd(view_counters.small, uint(load.x));
        atomicAdd(view_counters.tiles_filled, uint(load.y + 0.5));
        atomicAdd(view_counters.tiles_touched, uint(load.z + 0.5));
    }
}
