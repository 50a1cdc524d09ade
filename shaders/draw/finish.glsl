// What shading needs of a sprite beyond its brush, for looks with images, softness or light at each pixel.
#ifndef FINISH_GLSL
#define FINISH_GLSL
#include "draw/light.glsl"
#include "draw/shape.glsl"
#include "include/random.glsl"
#ifdef VARIANT_LAYERED
#include "draw/curve.glsl"

// Pairs are for the picture and then for the mask.
struct Layers {
    vec4 scrolls;      // of uv
    uvec4 mask;        // the corners of its cell and the next; its side, or 0 if there is none; and how far the next is blended in, as a float
    uvec4 sharp_ramp;  // for the nearest filter, a cell's width and height in 16 bits each, or else 0; then the ramp's keys
    vec2 erosion_rate; // and in a volume, the slabs in a metre
};
#endif

struct Finish {
    vec4 emissive_hardness;
    // Stored: the corners of the cell and the next, then of their normal maps. Live: those two cells, then the grid.
    // A volume: its first texel, and its slabs.
    uvec4 cells;
    // In halves of a word: the binding and the lighting; the side of a stored cell, and how far the next is blended in.
    // Then the Detail's light_axes. For hooks, the top bit of the first says that the sprite adds.
    uvec4 sheet_axes;
    vec4 to_ray; // from a pixel to its right and up in view space, over w: a factor and a term
    uvec2 lamps; // those that may reach it
#ifdef VARIANT_LAYERED
    Layers layers;
#endif
#ifdef HOOKS_SHADE
    Identity identity;
#endif
};

uint side_of(Finish finish) { return finish.sheet_axes.y & 0xffff; }

bool needs_scene(Finish finish) {
#ifdef VARIANT_LAYERED
    if (finish.layers.erosion_rate.y > 0.0) return true;
#endif
    return finish.emissive_hardness.w > 0.0;
}

#ifdef HOOK_PIXEL
const bool NEEDS_RAYS = true;
#else
const bool NEEDS_RAYS = HAS_PIXEL_LIGHT;
#endif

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

// The cell of its run that a particle starts with.
uint start_of(uint start, uint count, float random) { return start == START_RANDOM ? uint(random * float(count)) : start; }

#ifndef IN_FRAGMENT_SHADER
// The cell that a particle shows, and the next.
uvec2 cells_of(Flipbook book, uint start, float age, float lived, out float blend) {
    float count = float(max(book.count, 1));
    bool fades = (book.flags & FLIPBOOK_FADES) != 0;
    // Each cell is shown pure in the middle of its time.
    float lag = fades ? 0.5 : 0.0;
    float played = max(mix(age * book.fps - lag, min(lived * count - lag, count - 1.0), (book.flags & FLIPBOOK_OVER_LIFE) != 0), 0.0);
    blend = fract(played) * float(fades);
    float cell = floor(played) + float(start);
    cell = clamp(cell - count * floor((cell + 0.5) / count), 0.0, count - 1.0);
    return book.first + uvec2(cell, cell + 1.0 < count ? cell + 1.0 : 0.0);
}

// A normal map's cells follow those of its sprite.
uvec4 corners_of(Flipbook book, uvec2 cells) {
    return atlas_corners(book.first_texel + uvec4(cells, cells + book.grid.x * book.grid.y) * book.side * book.side);
}

#ifdef VARIANT_LAYERED
uint sharp_size_of(Flipbook book, uint cell) {
    uvec2 grid = max(book.grid, 1);
    uvec2 place = uvec2(cell % grid.x, cell / grid.x);
    uvec2 size = uvec2(book.side);
    if (book.pixels.x != 0) size = min((place + 1) * book.pixels / grid - place * book.pixels / grid, size);
    return mix(0u, size.x | size.y << 16, (book.flags & FLIPBOOK_SHARP) != 0);
}

Layers layers_of(Paint paint, Detail detail, float lived, uint picture_cell) {
    uint look = look_of(paint);
    Flipbook picture = picture_at(look);
    Flipbook mask = looks[look].mask;
    float blend;
    uvec2 cells = cells_of(mask, start_of(mask.start, mask.count, unit(hash(detail.start_seed >> 16 | 0x10000))), detail.age, lived, blend);
    uvec2 erosion = looks[look].erosion_keys;
    float slab_rate = (picture.flags & FLIPBOOK_VOLUME) != 0 ? float(picture.count) / uintBitsToFloat(paint.turn) : 0.0;
    return Layers(fract(vec4(picture.scroll, mask.scroll) * detail.age),
                  uvec4(corners_of(mask, cells).xy, mask.sheet == STORED_SHEET ? mask.side : 0, floatBitsToUint(blend)),
                  uvec4(sharp_size_of(picture, picture_cell), sharp_size_of(mask, cells.x), looks[look].ramp_keys),
                  vec2(erosion.x == erosion.y ? 0.0 : curve_at(erosion, lived).x, slab_rate));
}
#endif

// `gain` multiplies its emissive light, and `distance` is that of its centre.
Finish finish_of(float gain, float distance, Paint paint, Detail detail) {
    uint look = look_of(paint);
    Flipbook book = picture_at(look);
    float lived = float(detail.emissive_lived.y >> 16) / 65536.0;
    Finish finish;
    float blend;
    uvec2 cells = cells_of(book, detail.start_seed & 0xffff, detail.age, lived, blend);
    vec3 emissive = vec3(unpackHalf2x16(detail.emissive_lived.x), unpackHalf2x16(detail.emissive_lived.y).x);
    finish.emissive_hardness = vec4(emissive * gain, look_at(look).hardness);
    finish.cells = mix(corners_of(book, cells), uvec4(cells, book.grid), bvec4(HAS_LIVE_SHEETS && book.sheet < LIVE_SHEETS));
    finish.sheet_axes = uvec4(book.sheet | look_at(look).lighting << 16, book.side | uint(blend * 65535.0) << 16, detail.light_axes);
    vec2 origin = mix(view.shift + view.skew * distance, view.skew, bvec2(has_perspective()));
    finish.to_ray = mix(vec4(0), vec4(1, 1, -origin) / view.to_pixels.xyxy, bvec4(NEEDS_RAYS));
    finish.lamps = mix(uvec2(0), view.all_lamps, bvec2(HAS_PIXEL_LIGHT));
#ifdef VARIANT_LAYERED
    finish.layers = layers_of(paint, detail, lived, cells.x);
    if (finish.layers.erosion_rate.y > 0.0) finish.cells.xy = uvec2(book.first_texel, book.count);
#endif
#ifdef HOOKS_SHADE
    uvec4 facts = uvec4(detail.material, floatBitsToUint(vec2(detail.age, detail.life)), detail.start_seed >> 16);
    finish.identity = Identity(vec4(detail.parameters[0], detail.parameters[1]), facts);
    finish.sheet_axes.z |= uint(is_additive(paint)) << 31;
#endif
    return finish;
}

// Only if DRAWS_TILTS.
uvec2 lamps_near(Shape shape) {
    vec2 reach = reach_of(shape);
    vec3 x = from_homogeneous(shape.to_pixels[0].xy, shape.distances.x, 0.0) * reach.x;
    vec3 y = from_homogeneous(shape.to_pixels[1].xy, shape.distances.y, 0.0) * reach.y;
    return lamps_near(from_homogeneous(shape.to_pixels[2].xy, shape.distances.z, 1.0), max(length(x + y), length(x - y)));
}

Finish finish_of(Shape shape, Paint paint, Detail detail) {
    Finish finish = finish_of(paint.alpha * shape.outline.gain, shape.distances.z, paint, detail);
    if (HAS_PIXEL_LIGHT) finish.lamps = lamps_near(shape);
    return finish;
}
#endif

#endif
