// A particle as one view sees it, in the few numbers that every draw path starts from.
//
// Most sprites are *flat*: a rectangle on the screen, at a single depth. One that is *tilted* is a quad in space,
// and has a Tilt as well.
#ifndef SPRITE_GLSL
#define SPRITE_GLSL
#include "draw/look_record.glsl"
#include "draw/view.glsl"

// In pixels if the sprite is flat, and in view space if it is tilted.
struct Footprint {
    vec2 center;
    float distance; // along the view axis
    float radius;   // half its width; 0 if there is nothing to draw
};

// A paint's `turn` for no angle, and as high as it is wide.
const uint UPRIGHT = 0x3c000000;

struct Paint {
    uint red_green;     // halves, not premultiplied
    uint blue_material; // a half, then MATERIAL_ bits, then the look
    float alpha;        // full precision, since thousands of faint layers add up
    // Flat: the angle in 65,536ths of a turn, then height over width as a half, which is negative in a mirror image.
    // Tilted: the float depth of a volume.
    uint turn;
};

// Half of each side of a quad, in view space.
struct Tilt {
    uvec3 directions; // for each coordinate, that of its X and of its Y, in 16 bits
    float half_height;
};

// Written only for the looks that have images, layers or light at each pixel, and for all under a hook for pixels.
struct Detail {
    uvec2 light_axes;     // what its normals' X and Y stand for in view space, in 10 bits a coordinate
    uvec2 emissive_lived; // three halves, then the share of its life in 16 bits
    float age;
    uint start_seed;      // the cell that it started with, then its seed
#ifdef HOOKS_SHADE
    uint material;
    float life;
    vec2 parameters[2];
#endif
};

#ifdef HOOKS_SHADE
const Detail NO_DETAIL = Detail(uvec2(0), uvec2(0), 0.0, 0, 0, 0.0, vec2[](vec2(0), vec2(0)));
#else
const Detail NO_DETAIL = Detail(uvec2(0), uvec2(0), 0.0, 0);
#endif

struct Sprite {
    Footprint footprint;
    Paint paint;
    Tilt tilt;
    Detail detail;
};

uint material_of(Paint paint) { return paint.blue_material >> 16; }

uint look_of(Paint paint) { return material_of(paint) >> MATERIAL_BITS; }

bool is_disc(Paint paint) { return HAS_DISCS && (material_of(paint) & MATERIAL_DISC) != 0; }

bool is_additive(Paint paint) { return (material_of(paint) & MATERIAL_ADD) != 0; }

bool multiplies(Paint paint) { return (material_of(paint) & MATERIAL_MULTIPLY) != 0; }

bool is_tilted(Paint paint) { return HAS_TILTS && (material_of(paint) & MATERIAL_TILTED) != 0; }

float longest_of(vec2 vector) { return max(abs(vector.x), abs(vector.y)); }

// From a point of a flat sprite, which runs from -1 to 1 along its own X and Y, to pixels from its centre.
mat2 axes_of(Footprint footprint, Paint paint) {
    vec2 scale = footprint.radius * view.unit;
    if (!HAS_TURNS) return mat2(scale.x, 0, 0, scale.y);
    float angle = float(int(paint.turn << 16) >> 16) * (6.28318530718 / 65536.0);
    vec2 heading = vec2(cos(angle), sin(angle));
    return mat2(heading * scale, vec2(-heading.y, heading.x) * scale * unpackHalf2x16(paint.turn).y);
}

// Half the size of the bounding box, of its points up to `reach`.
vec2 extent_of(mat2 axes, vec2 reach) { return abs(axes[0]) * reach.x + abs(axes[1]) * reach.y; }

// A pixel centre that is exactly on a hard edge must belong to one side only. Moving the sprite by this
// gives it to the same side as a rasterizer does.
const float NUDGE = 1.0 / 512.0;

// The pixels with their centres between two corners: from xy up to, but without, zw.
vec4 pixels_between(vec2 low, vec2 high) { return vec4(ceil(low - NUDGE - 0.5), floor(high - NUDGE + 0.5)); }

// Those of the view in a box.
vec4 pixels_around(vec2 center, vec2 extent) { return clamp(pixels_between(center - extent, center + extent), vec4(0), view.size.xyxy); }

#endif
