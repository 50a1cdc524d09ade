#ifndef VIEW_COUNTERS_GLSL
#define VIEW_COUNTERS_GLSL
#include "include/constants.glsl"

// Serves both vkCmdDrawIndexedIndirect and vkCmdDrawIndirect, which reads only the first four words.
struct DrawArguments {
    uint vertices;
    uint instances;
    uint zeros[3];
    uint first; // sprite
    uint last;
    uint per_instance;
};

// What `auto` goes by, for one bucket.
struct Load {
    uint small;         // sprites that the splat path could take
    uint tiles_filled;  // the area of the sprites' bounding boxes
    uint tiles_touched; // by those boxes, on average over where they might fall
};

struct ViewCounters {
    DrawArguments draws[MERGED_DRAW + 1];
    uvec4 merges[MOST_MERGES]; // dispatches
    // For each layer of splats, a bit for each 32nd of the view's width that has any, and the same for its height.
    uvec2 strips[SPLAT_LAYERS];
    Load loads[BUCKETS];
    uint visible;
    uint merged;         // sprites of the merged draw, the hidden included
    uint pairs;          // the visible among them
    uint segments;       // of strips, in view
    uint unsorted_joints; // that follow the merged sprites among pairs that are written in place
    // The tiled path's. They count past the budget, to tell how much was needed.
    uint bins;
    uint tile_entries;
    uint overflowed;
    uint chunks;
    uvec2 boxed_tiles;  // 64 bits: tiles under the sprites' bounding boxes
    uint deep_chunks;
};

layout(constant_id = 12) const bool POINTS = false;

// Of the sprites from `first` up to `end`, with 4 corners each, or 8 for fitted polygons. Quads are dealt evenly to
// as few instances as the index buffer allows, so one draw takes any count and wastes less than a quad for each.
DrawArguments draw_arguments(uint first, uint end, uint corners) {
    uint instances = POINTS ? 1 : max(divide_up(end - first, VERTICES_PER_INSTANCE / corners), 1);
    uint each = divide_up(end - first, instances);
    return DrawArguments(POINTS ? each : each * 3 * (corners - 2), instances, uint[](0, 0, 0), first, end - 1, each);
}

#endif
