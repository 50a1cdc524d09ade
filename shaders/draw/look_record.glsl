// How each emitter's particles look. Pairs of floats are the lowest value, and the highest minus that. Each curve is a
// range of keys, [first, end).
#ifndef LOOK_RECORD_GLSL
#define LOOK_RECORD_GLSL
#include "include/constants.glsl"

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
};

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
};

layout(std430) readonly buffer Looks { LookRecord looks[]; };

#endif
