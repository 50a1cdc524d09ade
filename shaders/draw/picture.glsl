// A sprite's picture at a point that runs from -1 to 1 across it, premultiplied.
#include "draw/brush.glsl"

// Not every device can index bindings, so all stored cells are in one image, and each live image has a name.
layout(set = 0) uniform sampler2DArray sheet_atlas;
layout(set = 0) uniform sampler2D live_sheet0, live_sheet1, live_sheet2;

vec2 uv_of(vec2 at) { return vec2(0.5, -0.5) * at + 0.5; }

// The filter stays half a texel of its own level inside the cell, so no neighbour ever bleeds in.
vec4 stored_texel(uint corner, float side, vec2 uv, float level) {
    const uint PAGE = 1u << PAGE_BITS;
    float margin = 0.5 * exp2(level);
    vec2 texel = vec2(ivec2(corner, corner >> PAGE_BITS) & int(PAGE - 1)) + clamp(uv * side, margin, side - margin);
    return textureLod(sheet_atlas, vec3(texel / float(PAGE), int(corner >> 2 * PAGE_BITS)), level);
}

// Blends two cells and two levels, and fetches only those that count: a still picture that is magnified takes one.
vec4 stored_picture(Finish finish, vec2 at, uvec2 corners) {
    vec2 shares = vec2(finish.blend_level.x, fract(finish.blend_level.y));
    // Bit 0 of a tap is the next cell, and bit 1 the next level.
    uint wanted = uint(shares.x > 0.0) | uint(shares.y > 0.0) << 1;
    uint tap = 0;
    vec4 sum = vec4(0);
    do {
        bvec2 is_next = bvec2(tap & 1, tap & 2);
        vec2 weights = mix(1.0 - shares, shares, is_next);
        float level = floor(finish.blend_level.y) + float(is_next.y);
        sum += stored_texel(is_next.x ? corners.y : corners.x, float(int(finish.sheet.y)), uv_of(at), level) * weights.x * weights.y;
        // Counts through the bits of `wanted`.
        tap = (tap - wanted) & wanted;
    } while (tap != 0);
    return sum;
}

// The host's cells lie side by side, with straight alpha. The filter is kept away from their edges.
vec4 live_texel(sampler2D sheet, Finish finish, vec2 uv, uint cell) {
    uvec2 grid = finish.cells.zw;
    vec2 texels = vec2(textureSize(sheet, 0)) / vec2(grid);
    float level = clamp(log2(max(texels.x, texels.y) / finish.blend_level.y), 0.0, floor(log2(max(min(texels.x, texels.y), 1.0))));
    vec2 margin = min(0.5 * exp2(ceil(level)) / texels, 0.5);
    vec4 texel = textureLod(sheet, (clamp(uv, margin, 1.0 - margin) + vec2(cell % grid.x, cell / grid.x)) / vec2(grid), level);
    return vec4(texel.rgb * texel.a, texel.a);
}

vec4 live_picture(Finish finish, vec2 at, uint sheet) {
    float blend = finish.blend_level.x;
    uint next = 0;
    vec4 sum = vec4(0);
    do {
        uint cell = finish.cells.x + next;
        vec4 texel = sheet == 0 ? live_texel(live_sheet0, finish, uv_of(at), cell)
                   : sheet == 1 ? live_texel(live_sheet1, finish, uv_of(at), cell)
                                : live_texel(live_sheet2, finish, uv_of(at), cell);
        sum += texel * (next == 0 ? 1.0 - blend : blend);
    } while (++next < 2 && blend > 0.0);
    return sum;
}

vec4 picture_at(Finish finish, vec2 at) {
    uint sheet = finish.sheet.x & 0xffff;
    if (HAS_LIVE_SHEETS && sheet < LIVE_SHEETS) return live_picture(finish, at, sheet);
    return sheet == STORED_SHEET ? stored_picture(finish, at, finish.cells.xy) : vec4(1);
}
