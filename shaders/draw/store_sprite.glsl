// Writes a sprite for the later passes.

layout(std430) writeonly buffer Footprints { Footprint footprints[]; };
layout(std430) writeonly buffer Paints { Paint paints[]; };
layout(std430) writeonly buffer Tilts { Tilt tilts[]; };
layout(std430) writeonly buffer Details { Detail details[]; };

bool is_seen(Sprite sprite) { return sprite.footprint.radius > 0.0; }

void store_sprite(uint index, Sprite sprite, Look look) {
    footprints[index] = sprite.footprint;
    if (is_seen(sprite)) paints[index] = sprite.paint;
    if (is_seen(sprite) && is_tilted(sprite.paint)) tilts[index] = sprite.tilt;
    if (HAS_DETAILS && is_seen(sprite) && look.has_detail != 0) details[index] = sprite.detail;
}
