#version 460
// Culls the particles, and writes each one's sprite and sort key.
#pragma variants pool stream stateless host
#include "draw/look.glsl"
#include "draw/view_counters.glsl"
#include "include/dispatch.glsl"
#include "include/source.glsl"
#include "simulate/sort_key.glsl"
layout(local_size_x = GROUP) in;

layout(constant_id = 13) const uint ORDER = ORDER_NONE;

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

void main() {
    // A kept order names slots, since a particle has its slot for life. Dead slots keep their last
    // key and disturb nothing; slots that were never used stay at the end.
    bool by_slot = ORDER == ORDER_KEPT;
    uint count = by_slot ? counters.slots : counters.entries;
    if (gl_GlobalInvocationID.x == 0) {
        view_counters.draw = draw_arguments(count);
        view_counters.unsorted_draw = draw_arguments(count);
        view_counters.entries = count;
    }

    vec2 sole_life = spawners[0].life;
    float scale = spawners[0].scale;
    Look look = looks[spawners[0].emitter];
    uint visible = 0;
    uint end = by_slot ? push.pair_count : count;
    for (uint row = 0, index = first_in_column(); row < ROWS && index < end; row++, index += GROUP) {
        uint sprite = by_slot && index < push.pairs_kept ? pairs[index].value : index;
        if (by_slot && sprite >= count) {
            pairs[index] = Pair(NO_KEY, sprite);
            continue;
        }
        Particle particle = load_particle(by_slot ? sprite : slot_of(index), sole_life);
        if (!ONE_SPAWNER) {
            scale = spawners[particle.spawner].scale;
            look = looks[spawners[particle.spawner].emitter];
        }
#ifdef VARIANT_HOST
        FedSprite fed = particles[sprite];
        look.size = vec2(fed.size, 0);
        look.color *= clamp(fed.color, vec4(0), vec4(65504, 65504, 65504, 1));
        look.angle.x += fed.angle / 360.0;
        if (look.frame < FRAME_RANDOM) look.frame = (look.frame + fed.frame) % (look.grid.x * look.grid.y);
#endif
        Sprite made = make_sprite(particle, look, scale);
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
    }
    if (ORDER != ORDER_PACKED && visible != 0) atomicAdd(view_counters.visible, visible);
}
