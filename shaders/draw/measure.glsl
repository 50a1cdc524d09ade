// How large a pass's sprites are, for `auto`. Include it after the view's counters and push constants with a `bucket`.
#include "draw/splat/band.glsl"

layout(constant_id = 37) const bool MEASURES = false;

// Whether each visible sprite has a pair that the pass itself does not count.
bool are_pairs_uncounted();

// What one invocation has seen, until it adds that to the view's counters. Without registers to spare it does that
// for each sprite, and compilers turn an atomic on one address into one for the whole wave.
struct Measure {
    uint visible;
    uint small;
    vec2 tiles;   // filled and touched
    float dither; // keeps the sum of many tiny sprites right
};

const Measure NOTHING_SEEN = Measure(0, 0, vec2(0), 0.0);

void hand_in(Measure sum) {
    uint bucket = push.bucket;
    if (sum.visible != 0) atomicAdd(view_counters.visible, sum.visible);
    if (sum.visible != 0 && are_pairs_uncounted()) atomicAdd(view_counters.pairs, sum.visible);
    if (sum.visible != 0 && MEASURES) {
        uvec2 tiles = uvec2(sum.tiles + sum.dither);
        atomicAdd(view_counters.loads[bucket].small, sum.small);
        atomicAdd(view_counters.loads[bucket].tiles_filled, tiles.x);
        atomicAdd(view_counters.loads[bucket].tiles_touched, tiles.y);
    }
}

void measure(inout Measure sum, Sprite sprite) {
    if (!HAS_SPARE_REGISTERS) sum = NOTHING_SEEN;
    sum.visible++;
    if (MEASURES) {
        // An upright sprite's outline would change little, and take many registers.
        Band band = HAS_TURNS ? band_of(shape_of(sprite.footprint, sprite.paint, sprite.tilt))
                              : upright_band(pixels_around(sprite.footprint.center, max(sprite.footprint.radius * abs(view.unit), 0.5)));
        vec2 tiles = (band.box.zw - band.box.xy) / TILE;
        sum.dither = unit(floatBitsToUint(sprite.footprint.center.x) * 0x9e3779b9u);
        sum.small += uint(is_additive(sprite.paint) && is_small(band));
        sum.tiles += vec2(tiles.x * tiles.y, (tiles.x + 1.0) * (tiles.y + 1.0));
    }
    if (!HAS_SPARE_REGISTERS) hand_in(sum);
}
