// The scene's depth as distance along the view axis, which scene_depth.comp has written.
#ifndef SCENE_GLSL
#define SCENE_GLSL
#include "draw/view.glsl"
#include "include/constants.glsl"

layout(constant_id = 17) const bool HAS_SCENE = false;

// Far enough, and within the range that Vulkan divides by exactly.
const float NO_SCENE = 1e30;

uvec2 tile_grid() { return (uvec2(view.size) + TILE - 1) / TILE; }

uint number_of_bin(uvec2 bin) { return bin.y * divide_up(tile_grid().x, BIN) + bin.x; }

// Rows are whole tiles wide.
uint scene_index(uvec2 pixel, uint tiles_across) { return pixel.y * tiles_across * TILE + pixel.x; }

// A kernel that takes four pixels at a time declares the buffer itself, as vectors.
#ifndef SCENE_IN_FOURS
layout(std430) readonly buffer SceneDistances { float scene_distances[]; };
// The nearest and the farthest distance in each tile. Either is 0 if it would be less.
layout(std430) readonly buffer TileRanges { vec2 tile_ranges[]; };

float scene_distance(uvec2 pixel, uint tiles_across) { return HAS_SCENE ? scene_distances[scene_index(pixel, tiles_across)] : NO_SCENE; }

float scene_distance(uvec2 pixel) { return scene_distance(pixel, tile_grid().x); }

// True only if a distance is in front of all the scene in a box of pixels. One that meets more than two tiles
// is not tested.
bool is_before_scene(uvec4 box, float distance, uint tiles_across) {
    if (!HAS_SCENE) return true;
    uvec4 tiles = (box - uvec4(0, 0, 1, 1)) / TILE;
    uvec2 ends = tiles.yw * tiles_across + tiles.xz;
    uvec2 further = tiles.zw - tiles.xy;
    return further.x + further.y <= 1 && max(distance, 0.0) < min(tile_ranges[ends.x].x, tile_ranges[ends.y].x);
}
#endif

#endif
