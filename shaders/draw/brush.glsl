// All that shading needs of one sprite, unpacked once for all its pixels.
#ifndef BRUSH_GLSL
#define BRUSH_GLSL
#include "draw/sprite.glsl"

// The rectangle of the framebuffer that sprites are drawn into.
struct Raster {
    vec2 origin;
    vec2 size;
    float scale; // its pixels for each of the view's
};

struct Brush {
    vec4 color;     // premultiplied. An additive sprite covers nothing, so one blend state serves both
    vec4 to_sprite; // the columns of the matrix from pixels to the sprite
    vec4 place;     // xy: the centre; z: the distance; w: 1 for a disc, else 0
};

// The rest, for looks with images, softness or light at each pixel.
struct Finish {
    vec4 emissive_hardness;
    vec4 position_heading;
    // x: how far the next cell is blended in; y: the mip level, or for a live image the width in pixels
    vec2 blend_level;
    uvec2 sheet; // x: the binding, and in the high bits the lighting; y: the side of a stored cell
    // Stored: the corners of the cell and the next, then of their normal maps. Live: those two cells, then the grid.
    uvec4 cells;
};

#ifndef BRUSH_ONLY
Brush brush_of(Footprint footprint, Paint paint) {
    vec3 color = vec3(unpackHalf2x16(paint.red_green), unpackHalf2x16(paint.blue_material).x);
    mat2 to_sprite = inverse_of(axes_of(footprint, paint));
    return Brush(vec4(color, (material_of(paint) & MATERIAL_ADD) != 0 ? 0.0 : 1.0) * paint.alpha,
                 vec4(to_sprite[0], to_sprite[1]),
                 vec4(footprint.center - NUDGE, footprint.distance, float(material_of(paint) & MATERIAL_DISC)));
}

// The atlas numbers the texels of a page along a Z curve, so cells of any size pack with no gaps. Gives the
// column, the row and the page of such a number, in PAGE_BITS each.
uvec4 atlas_corners(uvec4 texels) {
    // The even bits are the column and the odd ones the row. Four swaps gather them into the two halves of a word.
    uvec4 bits = texels & ((1u << 2 * PAGE_BITS) - 1);
    uvec4 swapped = (bits ^ bits >> 1) & 0x22222222u;
    bits ^= swapped ^ swapped << 1;
    swapped = (bits ^ bits >> 2) & 0x0c0c0c0cu;
    bits ^= swapped ^ swapped << 2;
    swapped = (bits ^ bits >> 4) & 0x00f000f0u;
    bits ^= swapped ^ swapped << 4;
    swapped = (bits ^ bits >> 8) & 0x0000ff00u;
    bits ^= swapped ^ swapped << 8;
    return bits & 0xffff | bits >> 16 << PAGE_BITS | texels >> 2 * PAGE_BITS << 2 * PAGE_BITS;
}

Finish finish_of(Footprint footprint, Paint paint, Detail detail, Look look) {
    vec3 emissive = vec3(unpackHalf2x16(detail.emissive.x), unpackHalf2x16(detail.emissive.y).x) * paint.alpha;
    uvec2 cells = uint(detail.frame) + uvec2(0, 1);
    float width = 2.0 * footprint.radius;
    // A compute shader has no derivatives, so every path takes the level from the sprite's width.
    float level = clamp(log2(float(look.side) / width), 0.0, float(findMSB(look.side)));
    // A normal map's cells follow those of its sprite.
    uvec4 texels = look.first_texel + uvec4(cells, cells + look.grid.x * look.grid.y) * look.side * look.side;
    bool is_live = HAS_LIVE_SHEETS && look.sheet < LIVE_SHEETS;
    return Finish(vec4(emissive, look.hardness), vec4(detail.position, heading_of(paint)), vec2(fract(detail.frame), is_live ? width : level),
                  uvec2(look.sheet | look.lighting << 16, look.side), is_live ? uvec4(cells, look.grid) : atlas_corners(texels));
}
#endif

// `offset` is in pixels from the centre.
vec2 point_of(Brush brush, vec2 offset) {
    return HAS_TURNS ? brush.to_sprite.xy * offset.x + brush.to_sprite.zw * offset.y : brush.to_sprite.xw * offset;
}

#endif
