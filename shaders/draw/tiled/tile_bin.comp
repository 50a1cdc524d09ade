#version 460
// Lists each sprite once for each coarse bin under it, which splits large sprites into even work.
#include "draw/stored_sprites.glsl"
#include "draw/tiled/tiles.glsl"
#include "include/dispatch.glsl"
layout(local_size_x = GROUP) in;

// Whether the sprites that multiply have a draw of their own, although a kept order holds them too.
layout(constant_id = 30) const bool SPLITS_BY_BLEND = false;

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) buffer TileGroupBuffer { TileGroups groups; };
layout(std430) readonly buffer Pairs { Pair pairs[]; };
layout(std430) writeonly buffer Lists { uvec2 lists[]; };
layout(std430) buffer BinsInUse { uint bins_in_use[]; };

void main() {
    uint pair_count = max(view_counters.pairs, push.kept_pairs);
    uint boxed = 0;
    uint end = 0;
    for (uint row = 0, place = first_in_column(); row < ROWS && place < pair_count; row++, place += ROW) {
        uint sprite = pairs[place].value;
        Footprint footprint = footprint_of(sprite);
        Paint paint = paint_of(sprite, footprint);
        uvec4 tiles = tiles_under(footprint, shape_of(footprint, paint, tilt_of(sprite, paint)));
        uvec2 low = tiles.xy / BIN;
        uvec2 high = (tiles.zw + BIN - 1) / BIN;
        uint count = (high.x - low.x) * (high.y - low.y);
        if (count == 0 || SPLITS_BY_BLEND && multiplies(paint)) continue;
        boxed += (tiles.z - tiles.x) * (tiles.w - tiles.y);
        uint next = atomicAdd(view_counters.bins, count);
        if (next >= push.budget || count > push.budget - next) continue;
        end = next + count;
        uvec2 bin = low;
        do {
            lists[record_at(next)] = uvec2(place, bin.x | bin.y << 8);
            atomicOr(bins_in_use[number_of_bin(bin)], 1);
            bin = bin.x + 1 < high.x ? bin + uvec2(1, 0) : uvec2(low.x, bin.y + 1);
        } while (++next < end);
    }
    if (boxed == 0) return;
    atomicMax(groups.bins.x, divide_up(end, WIDE_GROUP));
    if (atomicAdd(view_counters.boxed_tiles.x, boxed) > ~boxed) atomicAdd(view_counters.boxed_tiles.y, 1);
}
