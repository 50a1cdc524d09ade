#ifndef VIEW_COUNTERS_GLSL
#define VIEW_COUNTERS_GLSL
#include "include/constants.glsl"

// Serves both vkCmdDrawIndexedIndirect and vkCmdDrawIndirect, which reads only the first four words.
struct DrawArguments {
    uint vertices;
    uint instances;
    uint zeros[3];
    uint sprites;
    uint per_instance;
};

struct ViewCounters {
    DrawArguments draw;
    DrawArguments unsorted_draw; // of all entries, for the sprites that multiply
    uint entries;       // that the sprite pass went through
    uint visible;
    // The tiled path's. They count past the budget, to tell how much was needed.
    uint bins;
    uint tile_entries;
    uint overflowed;
    uint chunks;
    uvec2 boxed_tiles;  // 64 bits: tiles under the sprites' bounding boxes
    uint deep_chunks;
    // The box around what was splatted: how far it reaches from the right and bottom, then the left and top.
    uint reach[4];
    // What `auto` goes by.
    uint small;         // sprites that the splat path takes
    uint tiles_filled;  // the area of the sprites' bounding boxes
    uint tiles_touched; // by those boxes, on average over where they might fall
};

layout(constant_id = 12) const bool POINTS = false;
// 4, or 8 if any sprite has a fitted polygon.
layout(constant_id = 35) const uint CORNERS = 4;

// Quads are dealt evenly to as few instances as the index buffer allows, so one draw takes any count
// and wastes less than a quad for each instance.
DrawArguments draw_arguments(uint sprites) {
    uint instances = POINTS ? 1 : max(divide_up(sprites, VERTICES_PER_INSTANCE / CORNERS), 1);
    uint each = divide_up(sprites, instances);
    return DrawArguments(POINTS ? each : each * 3 * (CORNERS - 2), instances, uint[](0, 0, 0), sprites, each);
}

#endif
