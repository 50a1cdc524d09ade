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

// The rest, for systems with images, softness or light at each pixel.
struct Finish {
    vec4 emissive_hardness;
    vec4 position_heading;
    vec2 frame_width; // the width is in pixels
    uvec4 sheet;      // binding and lighting, first layer, columns, rows
};

#ifndef BRUSH_ONLY
Brush brush_of(Footprint footprint, Paint paint) {
    vec3 color = vec3(unpackHalf2x16(paint.red_green), unpackHalf2x16(paint.blue_material).x);
    mat2 to_sprite = inverse_of(axes_of(footprint, paint));
    return Brush(vec4(color, (material_of(paint) & MATERIAL_ADD) != 0 ? 0.0 : 1.0) * paint.alpha,
                 vec4(to_sprite[0], to_sprite[1]),
                 vec4(footprint.center - NUDGE, footprint.distance, float(material_of(paint) & MATERIAL_DISC)));
}

Finish finish_of(Footprint footprint, Paint paint, Detail detail) {
    Look look = looks[look_of(paint)];
    vec3 emissive = vec3(unpackHalf2x16(detail.emissive.x), unpackHalf2x16(detail.emissive.y).x) * paint.alpha;
    return Finish(vec4(emissive, look.hardness), vec4(detail.position, heading_of(paint)), vec2(detail.frame, 2.0 * footprint.radius),
                  uvec4(look.sheet | look.lighting << 16, look.first_layer, look.grid));
}
#endif

// `offset` is in pixels from the centre.
vec2 point_of(Brush brush, vec2 offset) {
    return HAS_TURNS ? brush.to_sprite.xy * offset.x + brush.to_sprite.zw * offset.y : brush.to_sprite.xw * offset;
}

#endif
