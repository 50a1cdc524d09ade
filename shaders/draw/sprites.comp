#version 460
// Culls the particles of one bucket, and writes each one's sprite and sort key.
#pragma variants pool stream stateless stateless_styled host
#include "draw/load_sprite.glsl"
#include "draw/store_sprite.glsl"
#include "draw/view_counters.glsl"
#include "include/dispatch.glsl"
#include "simulate/sort_key.glsl"
layout(local_size_x = GROUP) in;

layout(constant_id = 13) const uint ORDER = ORDER_NONE;
// Whether `auto` wants to know how large the sprites are.
layout(constant_id = 37) const bool MEASURES = false;

layout(push_constant) uniform SpritesPush {
    SortKey by;
    uint bucket;
    uint is_merged;  // whether it joins the buckets before it in one draw
    uint is_ranked;  // whether that draw's sprites go in the order of their slots
    uint has_keys;   // whether they will be sorted
    uint corners;
} push;

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) writeonly buffer Pairs { Pair pairs[]; };

// About the pixels that it covers.
vec4 box_of(Sprite sprite) {
    if (is_tilted(sprite.paint)) return pixels_under(to_pixels_of(quad_of(sprite.footprint, sprite.tilt)), vec2(1));
    return pixels_around(sprite.footprint.center, max(extent_of(axes_of(sprite.footprint, sprite.paint), vec2(1)), 0.5));
}

vec2 load_of(vec4 box) {
    vec2 tiles = (box.zw - box.xy) / TILE;
    return vec2(tiles.x * tiles.y, (tiles.x + 1.0) * (tiles.y + 1.0));
}

void main() {
    Bucket bucket = buckets[push.bucket];
    bool is_merged = push.is_merged != 0;
    // Merged buckets come in rising order, so the last that has any particles sizes their draw.
    if (gl_GlobalInvocationID.x == 0) {
        view_counters.draws[is_merged ? MERGED_DRAW : push.bucket] = draw_arguments(is_merged ? 0 : bucket.first, bucket.end, push.corners);
        if (is_merged) view_counters.merged = bucket.end;
    }
    uint entry = bucket.first + first_in_column();
    if (entry >= bucket.end) return;

    uint row = 0;
    bool has_more = true;
    // The visible, and in the high half the small among them. A register more would cost a wave on GCN.
    uint counts = 0;
    vec2 load = vec2(0);
    Handle handle = handle_of(slot_of(entry));
    while (has_more) {
        Common kept = load_common(handle.spawner);
        do {
            uint index = push.is_ranked != 0 ? place_of(entry, handle.slot) : entry;
            uint key;
            bool seen = false;
            if (kept.is_shown) {
                Particle particle = load_particle(handle, kept.origin);
                key = key_of(push.by, particle.position, sort_offset_of(kept));
                Sprite sprite = sprite_of(particle, kept, handle);
                store_sprite(index, sprite, kept.look);
                seen = is_seen(sprite);
                if (MEASURES && seen) {
                    vec4 box = box_of(sprite);
                    counts += uint(is_small(box) && !is_tilted(sprite.paint)) << 16;
                    load += load_of(box);
                }
            } else {
                footprints[index].radius = 0.0;
            }

            if (ORDER == ORDER_IN_PLACE && push.has_keys != 0) pairs[index] = Pair(seen ? key : NO_KEY, index);
            // Compilers turn an atomic on one address into one for the whole wave.
            if (ORDER == ORDER_PACKED && push.has_keys != 0 && seen) pairs[atomicAdd(view_counters.merged_visible, 1)] = Pair(key, index);
            counts += uint(seen);

            entry += ROW;
            has_more = ++row < ROWS && entry < bucket.end;
            handle = handle_of(slot_of(min(entry, bucket.end - 1)));
        } while (all_keep(kept, has_more, handle));
        if (all_are_done(has_more)) break;
    }

    uint visible = counts & 0xffff;
    if (visible == 0) return;
    atomicAdd(view_counters.visible, visible);
    if (ORDER != ORDER_PACKED && is_merged) atomicAdd(view_counters.merged_visible, visible);
    if (MEASURES) {
        atomicAdd(view_counters.loads[push.bucket].small, counts >> 16);
        atomicAdd(view_counters.loads[push.bucket].tiles_filled, uint(load.x + 0.5));
        atomicAdd(view_counters.loads[push.bucket].tiles_touched, uint(load.y + 0.5));
    }
}
