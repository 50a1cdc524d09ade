#version 460
// Writes the sprites that were not splatted, packed, for the quads.
#pragma variants pool stream stateless host
#include "draw/load_sprite.glsl"
#include "include/dispatch.glsl"
layout(local_size_x = GROUP) in;
#include "include/scan.glsl"

layout(std430) readonly buffer RestRows { uint rest_rows[]; };
layout(std430) readonly buffer GroupRest { uint group_rest[]; };
layout(std430) writeonly buffer Footprints { Footprint footprints[]; };
layout(std430) writeonly buffer Paints { Paint paints[]; };
layout(std430) writeonly buffer Details { Detail details[]; };

void main() {
    uint rows = rest_rows[gl_GlobalInvocationID.x];
    uint unused;
    uint index = group_rest[gl_WorkGroupID.x] + sum_before(bitCount(rows), unused);
    Common sole = load_common();
    for (; rows != 0; rows &= rows - 1, index++) {
        Particle particle;
        Sprite sprite = load_sprite(sole, slot_of(first_in_column() + findLSB(rows) * ROW), particle);
        footprints[index] = sprite.footprint;
        paints[index] = sprite.paint;
        if (HAS_DETAILS) details[index] = sprite.detail;
    }
}
