#version 460
// Writes the sprites that were not splatted, packed, for the quads.
#pragma variants pool stream stateless stateless_styled host
#include "draw/load_sprite.glsl"
#include "draw/store_sprite.glsl"
#include "include/dispatch.glsl"
layout(local_size_x = GROUP) in;
#include "include/scan.glsl"
#include "draw/splat/bucket.glsl"

layout(std430) readonly buffer RestRows { uint rest_rows[]; };
layout(std430) readonly buffer GroupRest { uint group_rest[]; };

void main() {
    Bucket bucket = buckets[push.bucket];
    uint rows = rest_rows[gl_GlobalInvocationID.x];
    uint unused;
    uint index = group_rest[first_group_of(bucket) + gl_WorkGroupID.x] + sum_before(bitCount(rows), unused);
    uint first = bucket.first + first_in_column();
    for (; rows != 0; rows &= rows - 1, index++) {
        Handle handle = handle_of(slot_of(first + findLSB(rows) * ROW));
        Common own = load_common(handle.spawner);
        store_sprite(index, sprite_of(load_particle(handle, own.origin), own, handle), own.look);
    }
}
