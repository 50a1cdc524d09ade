// The sprites that an earlier pass has written.
#include "draw/sprite.glsl"

layout(std430) readonly buffer Footprints { Footprint footprints[]; };
layout(std430) readonly buffer Paints { Paint paints[]; };
layout(std430) readonly buffer Details { Detail details[]; };

Detail detail_of(uint sprite, Footprint footprint, Paint paint) {
    Detail detail = Detail(vec2(0), uvec2(0), 0.0);
    if (footprint.radius > 0.0 && needs_detail(looks[look_of(paint)])) detail = details[sprite];
    return detail;
}
