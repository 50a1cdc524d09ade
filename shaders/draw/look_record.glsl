// How each emitter's particles look. Pairs of floats are the lowest value, and the highest minus that. Each curve is a
// range of keys, [first, end).
#ifndef LOOK_RECORD_GLSL
#define LOOK_RECORD_GLSL
#include "include/constants.glsl"
#include "include/registers.glsl"
#include "include/texels.glsl"

// The pipeline's kind of look. Code for the kinds after it is specialized away.
layout(constant_id = 10) const uint LOOK = LOOK_LENT;
const bool HAS_CURVES = LOOK >= LOOK_FADING;
const bool HAS_DISCS = LOOK >= LOOK_ROUND;
const bool HAS_TURNS = LOOK >= LOOK_TURNED;
// Light for a whole sprite, emissive colour or a fade near the camera.
const bool HAS_TINTS = LOOK >= LOOK_TURNED;
// Sprites that are not all at one depth.
const bool HAS_TILTS = LOOK >= LOOK_STRETCHED;
const bool HAS_POSES = LOOK >= LOOK_POSED;
// Images and softness.
const bool HAS_DETAILS = LOOK >= LOOK_TEXTURED;
const bool HAS_PIXEL_LIGHT = LOOK >= LOOK_LIT;
const bool HAS_LIVE_SHEETS = LOOK >= LOOK_LENT;

// What most emitters use. A wave keeps it from row to row.
struct Look {
    vec4 color;
    vec3 emissive;
    uint material;
    vec2 size;
    vec2 angle;     // in turns
    vec2 spin;
    vec2 near_fade; // where it starts, and one over its length
    uvec2 color_keys;
    uvec2 opacity_keys;
    uvec2 size_keys;
    uvec2 emissive_keys;
    float spin_damping;
    float stretch;
    float hardness; // one over the softness
    uint lighting;
    uint has_detail;
    uint inherits_color;
};

bool adds(Look look) { return (look.material & MATERIAL_ADD) != 0; }

// Whether its brush is all there is to it.
bool is_plain(Look look) { return look.has_detail == 0 && look.hardness == 0.0; }

// What only the kinds from LOOK_POSED on read.
struct Posing {
    vec3 axis; // in the instance
    uint facing;
    vec3 top;  // of a sprite that has `axis` as its normal
    float sort_offset;
    vec2 aspect;
    vec2 pivot;
    vec2 flip;
    vec2 tumble; // radians a second
    uvec2 aspect_keys;
    uvec2 spin_keys;
    uvec2 speed_keys;
    uvec2 tint_keys;
};

// Where a sheet is, and how it plays.
struct Flipbook {
    uint sheet;       // a live image's binding, STORED_SHEET or NO_SHEET
    uint first_texel; // of its cells in the atlas
    uvec2 grid;       // cells across and down
    uvec2 pixels;     // of its image, if they are known
    vec2 scroll;      // uv a second
    uint side;        // of a cell in the atlas
    uint first;       // the run of cells that it plays
    uint count;       // 0 if the emitter has gone
    uint start;       // within the run, or START_RANDOM
    float fps;
    uint flags;       // FLIPBOOK_ bits
};

struct LookRecord {
    Look look;
    Posing posing;
    // The polygon around the opaque part: its reach toward +X, +Y, -X and -Y, and the greatest |x| + |y|
    // in each quadrant.
    vec4 sides;
    vec4 corners;
    Flipbook picture;
    Flipbook mask;
    uvec2 erosion_keys;
    uvec2 ramp_keys;
    uvec2 trail_width_keys; // from head to tail
    uvec2 trail_color_keys;
};

layout(std430) readonly buffer Looks { LookRecord looks[]; };
TEXELS Looks_texels;

// A GPU loads a look once for a whole wave where it can, and only the words that are needed. Texels would
// take more registers.
const bool FETCHES_LOOKS = HAS_LONG_VIEWS && HAS_SPARE_REGISTERS;

uvec4 look_texel(uint number, uint texel) { return words_at(Looks_texels, number * LOOK_TEXELS + texel); }

vec4 look_floats(uint number, uint texel) { return uintBitsToFloat(look_texel(number, texel)); }

Look fetched_look(uint number) {
    uvec4 emissive_material = look_texel(number, 1);
    vec4 size_angle = look_floats(number, 2);
    vec4 spin_fade = look_floats(number, 3);
    uvec4 color_opacity = look_texel(number, 4);
    uvec4 size_emissive = look_texel(number, 5);
    uvec4 rest = look_texel(number, 6);
    uvec4 flags = look_texel(number, 7);
    return Look(look_floats(number, 0), uintBitsToFloat(emissive_material.xyz), emissive_material.w, size_angle.xy, size_angle.zw,
                spin_fade.xy, spin_fade.zw, color_opacity.xy, color_opacity.zw, size_emissive.xy, size_emissive.zw,
                uintBitsToFloat(rest.x), uintBitsToFloat(rest.y), uintBitsToFloat(rest.z), rest.w, flags.x, flags.y);
}

Flipbook fetched_picture(uint number) {
    uvec4 place = look_texel(number, 16);
    uvec4 pixels_scroll = look_texel(number, 17);
    uvec4 run = look_texel(number, 18);
    uvec4 rest = look_texel(number, 19);
    return Flipbook(place.x, place.y, place.zw, pixels_scroll.xy, uintBitsToFloat(pixels_scroll.zw), run.x, run.y, run.z, run.w,
                    uintBitsToFloat(rest.x), rest.y);
}

Look look_at(uint number) {
    Look look = looks[number].look;
    if (FETCHES_LOOKS) look = fetched_look(number);
    return look;
}

Flipbook picture_at(uint number) {
    Flipbook picture = looks[number].picture;
    if (FETCHES_LOOKS) picture = fetched_picture(number);
    return picture;
}

// The record's `sides` and `corners`.
mat2x4 polygon_at(uint number) {
    mat2x4 polygon = mat2x4(looks[number].sides, looks[number].corners);
    if (FETCHES_LOOKS) polygon = mat2x4(look_floats(number, 14), look_floats(number, 15));
    return polygon;
}

#endif
