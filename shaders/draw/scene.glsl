// The scene's depth as distance along the view axis, which scene_depth.comp has written.
#ifndef SCENE_GLSL
#define SCENE_GLSL
#include "draw/view.glsl"
#include "include/constants.glsl"

layout(constant_id = 17) const bool HAS_SCENE = false;

// Far enough, and within the range that Vulkan divides by exactly.
const float NO_SCENE = 1e30;

uvec2 tile_grid() { return (uvec2(view.size) + TILE - 1) / TILE; }

// Distances are stored four to a vector, in rows that are whole tiles wide.
uint scene_index(uvec2 pixel, uint tiles_across) { return (pixel.y * tiles_across * TILE + pixel.x) / 4; }

#ifndef WRITES_SCENE
layout(std430) readonly buffer SceneDistances { vec4 scene_distances[]; };

float scene_distance(uvec2 pixel) {
    return HAS_SCENE ? scene_distances[scene_index(pixel, tile_grid().x)][pixel.x % 4] : NO_SCENE;
}
#endif

#endif
