// How near and how far the sprites that blend with alpha are, in each cell of a grid over the view.
//
// A sprite that adds needs an order only against those. If it is in front of all that it meets, or behind all, it can
// be summed with its like.
#include "draw/view.glsl"

// A cell holds two sort keys: that of the nearest, and the complement of that of the farthest. So both only
// grow, from 0.
uvec2 cover_of(uint key) { return uvec2(key, ~key); }

// The cells of a box of pixels, with both ends.
ivec4 cells_under(vec4 box, vec2 view_size) {
    return min(ivec4((box + vec4(0.5, 0.5, -0.5, -0.5)) * (COVER_CELLS / view_size).xyxy), int(COVER_CELLS) - 1);
}

ivec2 cell_after(ivec2 cell, ivec4 cells) { return cell.x < cells.z ? cell + ivec2(1, 0) : ivec2(cells.x, cell.y + 1); }
