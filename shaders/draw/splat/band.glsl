// The pixels that one invocation walks to splat a sprite, and whether they are few enough.
//
// They are taken line by line along the sprite's length, and each line only across the sprite. So a slanted streak costs
// its own pixels, and not those of its box.
#ifndef BAND_GLSL
#define BAND_GLSL
#include "draw/shape.glsl"

// A sprite is splatted if it has this few pixels, or if it is as thin as a streak, on which a rasterizer wastes the most.
const float SPLAT_PIXELS = 32.0;
const float WIDEST_STREAK = 4.0;
const float LONGEST_STREAK = 128.0;

// Each pair is a place within a line, and then the line.
struct Band {
    bool has_columns; // whether its lines are columns, and not rows
    vec4 box;
    vec2 edges;       // where its two edges cross line 0
    float slope;
};

Band band_of(Shape shape, vec4 box) {
    if (!HAS_TURNS) return Band(false, box, vec2(0), 0.0);
    vec2 reach = reach_of(shape);
    vec4 signs = vec4(-1, 1, 1, -1);
    mat3x4 corners = outerProduct(signs * reach.x, shape.to_pixels[0]) + outerProduct(signs.xxyy * reach.y, shape.to_pixels[1])
                   + outerProduct(vec4(1), shape.to_pixels[2]);
    // One that passes the eye is bounded by its box alone.
    bool is_bounded = !HAS_TILTS || all(greaterThan(corners[2], vec4(0)));
    mat2x4 pixels = HAS_TILTS ? mat2x4(corners[0] / max(corners[2], 1e-20), corners[1] / max(corners[2], 1e-20)) : mat2x4(corners);
    vec2 along_x = signs * pixels;
    vec2 along_y = signs.xxyy * pixels;
    vec2 along = longest_of(along_x) > longest_of(along_y) ? along_x : along_y;
    bool has_columns = abs(along.x) > abs(along.y);
    along = has_columns ? along.yx : along;
    float slope = abs(along.y) > 1e-6 ? along.x / along.y : 0.0;
    vec4 crossings = has_columns ? pixels[1] - slope * pixels[0] : pixels[0] - slope * pixels[1];
    vec2 low = min(crossings.xy, crossings.zw);
    vec2 high = max(crossings.xy, crossings.zw);
    vec2 edges = vec2(min(low.x, low.y) - 2.0 * NUDGE, max(high.x, high.y) + 2.0 * NUDGE);
    return Band(has_columns, has_columns ? box.yxwz : box, is_bounded ? edges : vec2(-1e9, 1e9), is_bounded ? slope : 0.0);
}

bool is_small(Band band) {
    vec2 size = band.box.zw - band.box.xy;
    float width = HAS_TURNS ? min(size.x, band.edges.y - band.edges.x) : size.x;
    return width * size.y <= SPLAT_PIXELS && size.y <= LONGEST_STREAK || HAS_TURNS && width <= WIDEST_STREAK && size.y <= LONGEST_STREAK;
}

// The first and the last pixel centre of a line, given its own. The first is the greater if it has none.
vec2 ends_of(Band band, float line) {
    vec2 ends = band.box.xz + vec2(0.5, -0.5);
    if (!HAS_TURNS) return ends;
    vec2 edges = band.edges + band.slope * line;
    return vec2(max(ends.x, ceil(edges.x - 0.5) + 0.5), min(ends.y, edges.y));
}

#endif
