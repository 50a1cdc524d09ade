#version 460
// Culls the particles of one bucket, and writes each one's sprite and sort key.
#pragma variants pool stream stateless stateless_styled host
#include "draw/load_sprite.glsl"
#include "draw/store_sprite.glsl"
#include "draw/view_counters.glsl"
#include "include/dispatch.glsl"
#include "simulate/sort_key.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform SpritesPush {
    SortKey by;
    uint bucket;
    uint takes;     // one of TAKES_
    uint order;     // one of ORDER_
    uint is_merged; // whether it joins the buckets before it in one draw
    uint is_ranked; // whether that draw's sprites go in the order of their slots
    uint corners;
} push;

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) writeonly buffer Pairs { Pair pairs[]; };
layout(std430) readonly buffer RestRows { uint rest_rows[]; };
#include "draw/measure.glsl"

bool are_pairs_uncounted() { return push.order == ORDER_IN_PLACE; }

void store_pair(uint index, uint key) {
    bool is_packed = push.order == ORDER_PACKED && key != NO_KEY;
    uint place = is_packed ? atomicAdd(view_counters.pairs, 1) : index;
    if (is_packed || push.order == ORDER_IN_PLACE) pairs[place] = Pair(key, index);
}

// A bit for each row of this invocation's column that the pass takes.
uint rows_to_take(uint first, uint end) {
    if (push.takes == TAKES_REST) return rest_rows[gl_GlobalInvocationID.x];
    uint count = min(divide_up(end - first, ROW), ROWS);
    uint rows = ~0u >> 32 - count;
    if (push.takes == TAKES_COVERING) {
        for (uint row = 0; row < count; row++) {
            rows ^= uint(adds(look_at(spawners[handle_of(slot_of(first + row * ROW)).spawner].emitter))) << row;
        }
    }
    return rows;
}

void main() {
    Bucket bucket = buckets[push.bucket];
    bool is_merged = push.is_merged != 0;
    // Merged buckets come in rising order, so the last that has any particles sizes their draw.
    if (gl_GlobalInvocationID.x == 0) {
        view_counters.draws[is_merged ? MERGED_DRAW : push.bucket] = draw_arguments(is_merged ? 0 : bucket.first, bucket.end, push.corners);
        if (is_merged) view_counters.merged = bucket.end;
    }
    uint first = bucket.first + first_in_column();
    if (first >= bucket.end) return;

    uint rows = rows_to_take(first, bucket.end);
    bool has_more = rows != 0;
    Measure sum = NOTHING_SEEN;
    Handle handle = handle_of(slot_of(first + max(findLSB(rows), 0) * ROW));
    while (has_more) {
        Common kept = load_common(handle.spawner);
        do {
            uint entry = first + findLSB(rows) * ROW;
            uint index = push.is_ranked != 0 ? place_of(entry, handle.slot) : entry;
            if (kept.is_shown) {
                Particle particle = load_particle(handle, kept.origin);
                uint key = key_of(push.by, particle.position, sort_offset_of(kept));
                Sprite sprite = sprite_of(particle, kept, handle);
                store_sprite(index, sprite, kept.look);
                store_pair(index, is_seen(sprite) ? key : NO_KEY);
                if (is_seen(sprite)) measure(sum, sprite);
            } else {
                footprints[index].radius = 0.0;
                if (push.order == ORDER_IN_PLACE) pairs[index] = Pair(NO_KEY, index);
            }

            rows &= rows - 1;
            has_more = rows != 0;
            handle = handle_of(slot_of(first + max(findLSB(rows), 0) * ROW));
        } while (all_keep(kept, has_more, handle));
        if (all_are_done(has_more)) break;
    }

    if (HAS_SPARE_REGISTERS) hand_in(sum);
}
