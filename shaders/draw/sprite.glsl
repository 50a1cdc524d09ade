// A particle as one view sees it. Sprites face the camera, so each is flat on the screen at a single
// depth, and every draw path starts from the same few numbers.
#ifndef SPRITE_GLSL
#define SPRITE_GLSL
#include "draw/view.glsl"
#include "include/constants.glsl"

// The pipeline's kind of look. Code for the kinds after it is specialized away.
layout(constant_id = 10) const uint LOOK = LOOK_LENT;
const bool HAS_CURVES = LOOK >= LOOK_FADING;
const bool HAS_DISCS = LOOK >= LOOK_ROUND;
const bool HAS_TURNS = LOOK >= LOOK_TURNED;
// Light for a whole sprite, emissive colour or a fade near the camera.
const bool HAS_TINTS = LOOK >= LOOK_TURNED;
// Images and softness.
const bool HAS_DETAILS = LOOK >= LOOK_TEXTURED;
const bool HAS_PIXEL_LIGHT = LOOK >= LOOK_LIT;
const bool HAS_LIVE_SHEETS = LOOK >= LOOK_LENT;

struct Footprint {
    vec2 center;    // pixels
    float distance; // along the view axis
    float radius;   // half the unstretched height in pixels; 0 if there is nothing to draw
};

// A paint's `turn` for no angle and no stretch.
const uint UPRIGHT = 0x3c000000;

struct Paint {
    uint red_green;     // halves, not premultiplied
    uint blue_material; // a half, then MATERIAL_ bits, then the look
    float alpha;        // full precision, since thousands of faint layers add up
    uint turn;          // the angle in 65,536ths of a turn, then the stretch as a half
};

// Written only for the looks that `needs_detail`.
struct Detail {
    vec2 position;  // right and up, in view space
    uvec2 emissive; // halves
    float frame;    // the fraction blends to the next
};

// How an emitter's particles look. Pairs of floats are the lowest value, and the highest minus that.
struct Look {
    vec4 color;
    vec3 emissive;
    uint material;
    vec2 size;
    vec2 angle;
    vec2 spin;
    vec2 near_fade;  // where it starts, and one over its length
    uvec2 color_keys; // each [first, end)
    uvec2 opacity_keys;
    uvec2 size_keys;
    uvec2 emissive_keys;
    // The polygon around the opaque part: its reach toward +X, +Y, -X and -Y, and the greatest |x| + |y|
    // in each quadrant.
    vec4 sides;
    vec4 corners;
    float spin_damping;
    float stretch;
    float hardness;  // one over the softness
    uint lighting;
    uint sheet;      // a live image's binding, STORED_SHEET or NO_SHEET
    uint first_texel; // of its cells in the atlas
    uvec2 grid;      // cells across and down
    uint frame;      // a cell, FRAME_RANDOM or FRAME_LIFE
    uint side;       // of a cell in the atlas
};

layout(std430) readonly buffer Looks { Look looks[]; };

uint material_of(Paint paint) { return paint.blue_material >> 16; }

uint look_of(Paint paint) { return material_of(paint) >> MATERIAL_BITS; }

bool needs_detail(Look look) { return HAS_DETAILS && (look.sheet != NO_SHEET || look.lighting >= LIGHTING_SPHERE); }

// The sprite's X axis, rightward and upward.
vec2 heading_of(Paint paint) {
    if (!HAS_TURNS) return vec2(1, 0);
    float angle = float(int(paint.turn << 16) >> 16) * (6.28318530718 / 65536.0);
    return vec2(cos(angle), sin(angle));
}

// From a point of the sprite, which runs from -1 to 1 along its own X and Y, to pixels from its centre.
mat2 axes_of(Footprint footprint, Paint paint) {
    vec2 scale = footprint.radius * view.unit;
    if (!HAS_TURNS) return mat2(scale.x, 0, 0, scale.y);
    vec2 heading = heading_of(paint);
    return mat2(heading * scale, vec2(-heading.y, heading.x) * scale * unpackHalf2x16(paint.turn).y);
}

mat2 inverse_of(mat2 axes) { return HAS_TURNS ? inverse(axes) : mat2(1.0 / axes[0].x, 0, 0, 1.0 / axes[1].y); }

// Half the size of its bounding box.
vec2 extent_of(mat2 axes) { return abs(axes[0]) + abs(axes[1]); }

// A pixel centre that is exactly on an edge must belong to one side only. Moving the sprite by this
// gives it to the same side as a rasterizer does.
const float NUDGE = 1.0 / 512.0;

// The pixels with their centres between two corners: from xy up to, but without, zw.
vec4 pixels_between(vec2 low, vec2 high) { return vec4(ceil(low - NUDGE - 0.5), floor(high - NUDGE + 0.5)); }

// Those of the view under a sprite's bounding box.
vec4 pixels_under(Footprint footprint, Paint paint) {
    vec2 extent = extent_of(axes_of(footprint, paint));
    return clamp(pixels_between(footprint.center - extent, footprint.center + extent), vec4(0), view.size.xyxy);
}

bool is_small(vec4 box) { return (box.z - box.x) * (box.w - box.y) <= SPLAT_PIXELS; }

#endif
