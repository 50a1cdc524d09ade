// How large a pass's sprites are, for `auto`. Include it after the view's counters.
#include "draw/splat/band.glsl"

layout(constant_id = 37) const bool MEASURES = false;

// What one invocation has seen so far. A register more would cost a wave on GCN.
struct Measure {
    uint counts; // the visible, and in the high half the small among them
    vec2 tiles;  // filled and touched
};

void measure(inout Measure sum, Sprite sprite) {
    sum.counts++;
    if (!MEASURES) return;
    // An upright sprite's outline would change little, and take many registers.
    Shape shape = shape_of(sprite.footprint, sprite.paint, sprite.tilt);
    vec4 box = HAS_TURNS ? pixels_under(shape) : pixels_around(sprite.footprint.center, max(sprite.footprint.radius * abs(view.unit), 0.5));
    sum.counts += uint(is_additive(sprite.paint) && is_small(band_of(shape, box))) << 16;
    vec2 tiles = (box.zw - box.xy) / TILE;
    sum.tiles += vec2(tiles.x * tiles.y, (tiles.x + 1.0) * (tiles.y + 1.0));
}

uint visible_in(Measure sum) { return sum.counts & 0xffff; }

void report(Measure sum, uint bucket) {
    atomicAdd(view_counters.visible, visible_in(sum));
    if (!MEASURES) return;
    // Rounding by the invocation's number keeps the sum of many tiny sprites right.
    uvec2 tiles = uvec2(sum.tiles + unit(gl_GlobalInvocationID.x * 0x9e3779b9u));
    atomicAdd(view_counters.loads[bucket].small, sum.counts >> 16);
    atomicAdd(view_counters.loads[bucket].tiles_filled, tiles.x);
    atomicAdd(view_counters.loads[bucket].tiles_touched, tiles.y);
}
