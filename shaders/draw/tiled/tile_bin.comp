#version 460
// Lists each sprite once for each coarse bin under it, which splits large sprites into even work.
#include "draw/stored_sprites.glsl"
#include "draw/tiled/tiles.glsl"
#include "include/dispatch.glsl"
layout(local_size_x = GROUP) in;

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) buffer TileGroupBuffer { TileGroups groups; };
layout(std430) writeonly buffer Lists { uvec2 lists[]; };

void main() {
    uint entries = view_counters.merged;
    uint boxed = 0;
    uint end = 0;
    for (uint row = 0, sprite = first_in_column(); row < ROWS && sprite < entries; row++, sprite += ROW) {
        Footprint footprint = footprint_of(sprite);
        Paint paint = paint_of(sprite, footprint);
        uvec4 tiles = tiles_under(footprint, shape_of(footprint, paint, tilt_of(sprite, paint)));
        uvec2 low = tiles.xy / BIN;
        uvec2 span = (tiles.zw + BIN - 1) / BIN - low;
        uint count = span.x * span.y;
        if (count == 0) continue;
        boxed += (tiles.z - tiles.x) * (tiles.w - tiles.y);
        uint first = atomicAdd(view_counters.bins, count);
        if (first >= push.capacity || count > push.capacity - first) continue;
        end = first + count;
        for (uint i = 0; i < count; i++) {
            lists[push.capacity + first + i] = uvec2(sprite, (low.x + i % span.x) | (low.y + i / span.x) << 8);
        }
    }
    if (boxed == 0) return;
    atomicMax(groups.bins.x, divide_up(end, WIDE_GROUP));
    if (atomicAdd(view_counters.boxed_tiles.x, boxed) > ~boxed) atomicAdd(view_counters.boxed_tiles.y, 1);
}
