// A cell of a sheet as one pixel sees it, premultiplied.
#include "draw/brush.glsl"

// Not every device can index bindings, so all stored cells are in one image, and each live image has a name.
layout(set = 0) uniform sampler2DArray sheet_atlas;
layout(set = 0) uniform sampler2D live_sheet0, live_sheet1, live_sheet2;

// A cell and the next.
struct CellPair {
    uvec2 places; // their corners in the atlas, or their numbers in a live image
    float blend;  // how far the next is blended in
    float side;   // in texels; of a live cell, the longer
    vec2 scroll;
    vec2 sharp;   // for the nearest filter, its width and height; or else 0
};

// A pixel of a stretched or tilted sprite covers a long patch of the picture, which takes several samples in a row. A
// sampler's own anisotropy is a feature that the host may lack, and would reach into the neighbouring cells.
const float MOST_SAMPLES = 16.0;
// How much longer than wide a patch may be and still take one.
const float ROUND_ENOUGH = 1.3;
// A mip level with texels of one pixel still aliases a little. That evens out over a large sprite, so a coarser level
// is taken only as a sprite shrinks from 20 pixels to 7.
const float FEW_PIXELS_BLUR = 1.6;

// How a pixel's patch of a picture is sampled. That is the same all over a flat sprite.
struct Filter {
    vec2 longer; // the patch's longer side, along the sprite's axes
    float samples;
    float level;
};

struct Patch {
    vec2 first; // uv
    vec2 step;
    float samples;
    float level;
};

vec2 uv_of(vec2 at) { return vec2(0.5, -0.5) * at + 0.5; }

// A compute shader has no derivatives, so every path goes by a spot's own steps.
Filter filter_of(mat2 steps, float side) {
    vec2 squares = vec2(dot(steps[0], steps[0]), dot(steps[1], steps[1]));
    float reach = sqrt(max(max(squares.x, squares.y), 1e-20));
    float texel = 2.0 / side;
    float width = max(min(reach, ROUND_ENOUGH * abs(determinant(steps)) / reach), min(reach, 2.0) / MOST_SAMPLES);
    width = clamp(width * clamp(0.7 + 3.0 * width, 1.0, FEW_PIXELS_BLUR), texel, 2.0);
    float samples = clamp(ceil(min(reach, 2.0) / width - 0.01), 1.0, MOST_SAMPLES);
    return Filter(squares.x > squares.y ? steps[0] : steps[1], samples, max(log2(width / texel), 0.0));
}

Patch patch_of(vec2 at, Filter sampling, CellPair cells) {
    // What lies beyond the sprite's edge is not part of it.
    vec2 from = uv_of(clamp(at - 0.5 * sampling.longer, -1.0, 1.0));
    vec2 to = uv_of(clamp(at + 0.5 * sampling.longer, -1.0, 1.0));
    vec2 step = (to - from) * (1.0 / sampling.samples);
#ifdef VARIANT_LAYERED
    if (cells.sharp.x > 0.0 && length(sampling.longer) * longest_of(cells.sharp) <= 2.01) {
        vec2 nearest = (floor(fract(min(0.5 * (from + to), 0.99999) + cells.scroll) * cells.sharp) + 0.5) / cells.sharp;
        return Patch(nearest - cells.scroll, vec2(0), 1.0, -1.0);
    }
#endif
    return Patch(from + 0.5 * step, step, sampling.samples, sampling.level);
}

vec2 uv_in(Patch area, float index, CellPair cells) {
    vec2 uv = area.first + area.step * index;
#ifdef VARIANT_LAYERED
    uv = mix(uv, fract(uv + cells.scroll), notEqual(cells.scroll, vec2(0)));
#endif
    return uv;
}

// The filter stays half a texel of its own level inside the cell, so no neighbour ever bleeds in. A level below 0
// gives the nearest texel.
vec4 stored_texel(uint corner, float side, vec2 uv, float level) {
    const uint PAGE = 1u << PAGE_BITS;
    float margin = intBitsToFloat(int(level) + 126 << 23); // 0.5 x 2^level
    vec2 inset = clamp(uv * side, margin, side - margin);
#ifdef VARIANT_LAYERED
    if (level < 0.0) inset = floor(inset) + 0.5;
#endif
    vec2 texel = vec2(ivec2(corner, corner >> PAGE_BITS) & int(PAGE - 1)) + inset;
    return textureLod(sheet_atlas, vec3(texel / float(PAGE), int(corner >> 2 * PAGE_BITS)), level);
}

// Blends two cells and two levels, and fetches only those that count: a still picture that is magnified takes one.
vec4 stored_picture(CellPair cells, Patch area) {
    vec2 shares = vec2(cells.blend, fract(area.level));
    // Bit 0 of a tap is the next cell, bit 1 the next level, and the rest count the samples.
    uint wanted = uint(shares.x > 0.0) | uint(shares.y > 1e-3) << 1 | ~3u;
    shares.y = shares.y > 1e-3 ? shares.y : 0.0;
    uint tap = 0;
    vec4 sum = vec4(0);
    do {
        bvec2 is_next = bvec2(tap & 1, tap & 2);
        vec2 weights = mix(1.0 - shares, shares, is_next);
        vec2 uv = uv_in(area, float(int(tap >> 2)), cells);
        float level = floor(area.level) + float(is_next.y);
        // Lanes leave at different times. See "Shaders" in docs/architecture.md.
        if (weights.x > 0.0) sum += stored_texel(is_next.x ? cells.places.y : cells.places.x, cells.side, uv, level) * (weights.x * weights.y);
        // Counts through the bits of `wanted`.
        tap = (tap - wanted) & wanted;
    } while (float(int(tap >> 2)) < area.samples);
    return sum * (1.0 / area.samples);
}

vec2 live_size(uint sheet) {
    return sheet == 0 ? textureSize(live_sheet0, 0) : sheet == 1 ? textureSize(live_sheet1, 0) : textureSize(live_sheet2, 0);
}

vec4 live_texel(uint sheet, vec2 uv, float level) {
    return sheet == 0 ? textureLod(live_sheet0, uv, level) : sheet == 1 ? textureLod(live_sheet1, uv, level) : textureLod(live_sheet2, uv, level);
}

// The host's cells lie side by side, with straight alpha. The filter is kept away from their edges.
vec4 live_picture(CellPair cells, Spot spot, uint sheet, uvec2 grid) {
    vec2 texels = live_size(sheet) / vec2(grid);
    cells.side = longest_of(texels);
    cells.sharp = sign(cells.sharp.x) * texels;
    Patch area = patch_of(spot.at, filter_of(spot.steps, cells.side), cells);
    float level = clamp(area.level, 0.0, floor(log2(max(min(texels.x, texels.y), 1.0))));
    vec2 margin = min(0.5 * exp2(ceil(level)) / texels, 0.5);
    // Bit 0 of a tap is the next cell, and the rest count the samples.
    uint tap = 0;
    vec4 sum = vec4(0);
    do {
        bool is_next = (tap & 1) != 0;
        uint cell = is_next ? cells.places.y : cells.places.x;
        vec2 uv = clamp(uv_in(area, float(tap >> 1), cells), margin, 1.0 - margin);
        float weight = is_next ? cells.blend : 1.0 - cells.blend;
        if (weight > 0.0) {
            vec4 texel = live_texel(sheet, (uv + vec2(cell % grid.x, cell / grid.x)) / vec2(grid), level);
            sum += vec4(texel.rgb * texel.a, texel.a) * weight;
        }
        tap += cells.blend > 0.0 ? 1 : 2;
    } while (float(tap >> 1) < area.samples);
    return sum * (1.0 / area.samples);
}
