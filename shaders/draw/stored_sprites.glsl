// The sprites that an earlier pass has written.
#include "draw/sprite.glsl"

layout(std430) readonly buffer Footprints { Footprint footprints[]; };
layout(std430) readonly buffer Paints { Paint paints[]; };
layout(std430) readonly buffer Tilts { Tilt tilts[]; };
layout(std430) readonly buffer Details { Detail details[]; };

// The paint of a hidden sprite is stale, and may name a look that is gone.
Paint paint_of(uint sprite, Footprint footprint) {
    Paint paint = paints[sprite];
    if (footprint.radius == 0.0) paint.blue_material = 0;
    return paint;
}

Tilt tilt_of(uint sprite, Paint paint) {
    Tilt tilt = Tilt(uvec3(0), 0.0);
    if (is_tilted(paint)) tilt = tilts[sprite];
    return tilt;
}

Detail detail_of(uint sprite, Footprint footprint, Paint paint) {
    Detail detail = Detail(uvec2(0), uvec2(0), 0.0, 0);
    if (HAS_DETAILS && footprint.radius > 0.0 && looks[look_of(paint)].look.has_detail != 0) detail = details[sprite];
    return detail;
}
