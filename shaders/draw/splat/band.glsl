// The pixels that one invocation walks to splat a sprite, and whether they are few enough.
//
// They are taken line by line along the sprite's length, and each line only across the sprite. So a slanted streak
// costs its own pixels, and not those of its box.
#ifndef BAND_GLSL
#define BAND_GLSL
#include "draw/shape.glsl"

// A sprite is splatted if it has this few pixels, or if it is as thin as a streak, on which a rasterizer
// wastes the most.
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

Band upright_band(vec4 box) { return Band(false, box, vec2(0), 0.0); }

vec4 box_of(Band band) { return mix(band.box, band.box.yxwz, bvec4(band.has_columns)); }

vec2 span_of(vec4 four) { return vec2(min(min(four.x, four.y), min(four.z, four.w)), max(max(four.x, four.y), max(four.z, four.w))); }

Band band_of(Shape shape) {
    if (!HAS_TURNS) return upright_band(pixels_under(shape));
    vec2 reach = reach_of(shape);
    vec4 xs, ys;
    // One that passes the eye may be anywhere.
    bool is_bounded = true;
    [[unroll]] for (uint i = 0; i < 4; i++) {
        vec3 corner = shape.to_pixels * vec3(mix(-reach, reach, bvec2(i == 1 || i == 2, i >= 2)), 1);
        is_bounded = is_bounded && (!DRAWS_TILTS || corner.z > 0.0);
        if (DRAWS_TILTS) corner.xy /= max(corner.z, 1e-20);
        xs[i] = corner.x;
        ys[i] = corner.y;
    }
    vec2 along_x = vec2(xs[1] + xs[2] - xs[0] - xs[3], ys[1] + ys[2] - ys[0] - ys[3]);
    vec2 along_y = vec2(xs[2] + xs[3] - xs[0] - xs[1], ys[2] + ys[3] - ys[0] - ys[1]);
    vec2 along = longest_of(along_x) > longest_of(along_y) ? along_x : along_y;
    bool has_columns = is_bounded && abs(along.x) > abs(along.y);
    along = has_columns ? along.yx : along;
    vec4 places = has_columns ? ys : xs;
    vec4 lines = has_columns ? xs : ys;
    float slope = is_bounded && abs(along.y) > 1e-6 ? along.x / along.y : 0.0;
    vec2 edges = span_of(places - slope * lines) + vec2(-2, 2) * NUDGE;
    vec4 box = pixels_between(vec2(span_of(places).x, span_of(lines).x), vec2(span_of(places).y, span_of(lines).y));
    vec2 size = has_columns ? view.size.yx : view.size;
    return Band(has_columns, is_bounded ? clamp(box, vec4(0), size.xyxy) : vec4(0, 0, size), is_bounded ? edges : vec2(-1e9, 1e9), slope);
}

bool is_small(Band band) {
    vec2 size = band.box.zw - band.box.xy;
    float width = HAS_TURNS ? min(size.x, band.edges.y - band.edges.x) : size.x;
    return size.y <= LONGEST_STREAK && (width * size.y <= SPLAT_PIXELS || HAS_TURNS && width <= WIDEST_STREAK);
}

// The first and the last pixel centre of a line, given its own. The first is the greater if it has none.
vec2 ends_of(Band band, float line) {
    vec2 ends = band.box.xz + vec2(0.5, -0.5);
    if (!HAS_TURNS) return ends;
    vec2 edges = band.edges + band.slope * line;
    return vec2(max(ends.x, ceil(edges.x - 0.5) + 0.5), min(ends.y, edges.y));
}

#endif
