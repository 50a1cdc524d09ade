#version 460
// The sprite pass for an order that is kept from frame to frame. It walks the pairs, and gives each a new key.
//
// A pair names a slot, since a particle has its slot for life. Dead slots keep their last key, where they
// disturb nothing. Slots that the source has given up get NO_KEY, and the network carries them to the end.
#pragma variants pool stream stateless stateless_styled host
#include "draw/load_sprite.glsl"
#include "draw/store_sprite.glsl"
#include "draw/view_counters.glsl"
#include "include/dispatch.glsl"
#include "simulate/sort_key.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform KeptSpritesPush {
    SortKey by;
    uint pairs_kept; // those that earlier frames have set up
    uint pair_count;
    uint corners;
    uint multiply_corners;
    uint bucket;     // that `auto` is told all the sprites are in
} push;

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) buffer Pairs { Pair pairs[]; };
#include "draw/measure.glsl"

bool are_pairs_uncounted() { return false; }

void main() {
    uint slots = counters.slots;
    if (gl_GlobalInvocationID.x == 0) {
        view_counters.draws[MERGED_DRAW] = draw_arguments(0, push.pair_count, push.corners);
        view_counters.draws[BUCKET_MULTIPLY] = draw_arguments(0, slots, push.multiply_corners);
    }
    Measure sum = NOTHING_SEEN;
    for (uint row = 0, index = first_in_column(); row < ROWS && index < push.pair_count; row++, index += ROW) {
        uint slot = index < push.pairs_kept ? pairs[index].value : index;
        if (slot >= slots) {
            pairs[index] = Pair(NO_KEY, slot);
            footprints[slot].radius = 0.0;
            continue;
        }
        Handle handle = handle_of(slot);
        Common own = load_common(handle.spawner);
        Particle particle = load_particle(handle, own.origin);
        pairs[index] = Pair(key_of(push.by, particle.position, sort_offset_of(own)), slot);
        // One that is hidden keeps its place in the order.
        particle.alive = particle.alive && own.is_shown && spawners[handle.spawner].list / MOTIONS != BUCKET_MESHES;
        Sprite sprite = sprite_of(particle, own, handle);
        store_sprite(slot, sprite, own.look);
        if (is_seen(sprite)) measure(sum, sprite);
    }
    if (HAS_SPARE_REGISTERS) hand_in(sum);
}
