// The sprites that an earlier pass has written.
#include "draw/sprite.glsl"

layout(std430) readonly buffer Footprints { Footprint footprints[]; };
layout(std430) readonly buffer Paints { Paint paints[]; };
layout(std430) readonly buffer Tilts { Tilt tilts[]; };
layout(std430) readonly buffer Details { Detail details[]; };
TEXELS Footprints_texels;
TEXELS Paints_texels;
TEXELS Tilts_texels;
TEXELS Details_texels;

Footprint footprint_of(uint sprite) {
    Footprint footprint = footprints[sprite];
    if (HAS_LONG_VIEWS) {
        vec4 floats = floats_at(Footprints_texels, sprite);
        footprint = Footprint(floats.xy, floats.z, floats.w);
    }
    return footprint;
}

// Of a sprite that is seen.
Paint paint_of(uint sprite) {
    Paint paint = paints[sprite];
    if (HAS_LONG_VIEWS) {
        uvec4 words = words_at(Paints_texels, sprite);
        paint = Paint(words.x, words.y, uintBitsToFloat(words.z), words.w);
    }
    return paint;
}

// The paint of a hidden sprite is stale, and may name a look that is gone.
Paint paint_of(uint sprite, Footprint footprint) {
    Paint paint = paint_of(sprite);
    if (footprint.radius == 0.0) paint.blue_material = 0;
    return paint;
}

Tilt tilt_of(uint sprite, Paint paint) {
    if (!is_tilted(paint)) return Tilt(uvec3(0), 0.0);
    if (!HAS_LONG_VIEWS) return tilts[sprite];
    uvec4 words = words_at(Tilts_texels, sprite);
    return Tilt(words.xyz, uintBitsToFloat(words.w));
}

Detail detail_of(uint sprite, Footprint footprint, Paint paint) {
    if (!HAS_DETAILS || footprint.radius == 0.0 || look_at(look_of(paint)).has_detail == 0) return NO_DETAIL;
#ifdef HOOKS_SHADE
    return details[sprite];
#else
    if (!HAS_LONG_VIEWS) return details[sprite];
    uvec2 last = two_words_at(Details_texels, 3 * sprite + 2);
    return Detail(two_words_at(Details_texels, 3 * sprite), two_words_at(Details_texels, 3 * sprite + 1), uintBitsToFloat(last.x), last.y);
#endif
}

Sprite stored_sprite(uint sprite) {
    Footprint footprint = footprint_of(sprite);
    Paint paint = paint_of(sprite, footprint);
    return Sprite(footprint, paint, tilt_of(sprite, paint), detail_of(sprite, footprint, paint));
}
