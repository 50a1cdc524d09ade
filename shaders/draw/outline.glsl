// How the pixels take a sprite, so that it gives the same light wherever it falls between them.
//
// Along each of its axes it is one of these:
//
//   round    A disc's 1 - r^2, sampled at pixel centres.
//   hard     A box, sampled at pixel centres.
//   soft     A box, of which a pixel takes the share that it covers.
//   snapped  A box of one or two whole pixels, which is as much dimmer as it has grown. It is for the smallest flat
//            sprites that add, where a soft edge would double the pixels.
//
// A disc that is too thin to be round becomes a narrower box with the same light.
#ifndef OUTLINE_GLSL
#define OUTLINE_GLSL
#include "draw/sprite.glsl"

// With several samples a pixel, no box is hard.
layout(constant_id = 40) const bool ONE_SAMPLE = true;

// In pixels. Sampling a shape at their centres makes its light vary by about one pixel across it. That is under 10% for
// a disc of five, and about 3% for each side of 32.
const float SMALLEST_ROUND = 5.0;
const float SMALLEST_HARD = 32.0;
// A box that is thinner than this is squared off. A long one waits until it is thinner still, since its ends
// would be seen to move.
const float THINNEST_TURNED = 3.0;
const float THINNEST_LONG = 1.5;
const float LONG = 16.0;
const float WIDEST_SNAPPED = 2.5;
// The square root of a disc's mean opacity, pi / 8; and what is left of a parabola's length beside one such side.
const float DISC_AS_BOX = 0.62665707;
const float DISC_AS_PARABOLA = 0.93998560;

// Each pair is along its own X and Y.
struct Outline {
    mat2 refit; // from a point of the shape that is drawn to one of the sprite
    vec2 size;  // in steps from one pixel to the next
    vec2 blur;  // the width of the filter, in those. One that is next to nothing makes an edge hard
    bvec2 is_round;
    bvec2 is_snapped;
    float gain;
};

// The turn within its own plane that lays a sprite's short sides along the pixel grid. It keeps its area and its spread
// (this is the Cholesky factor), and every column that it crosses holds as much of it, as with Bresenham's
// and Wu's lines.
mat2 squaring_turn(mat2 axes) {
    mat2 rows = transpose(axes);
    vec2 run = dot(rows[0], rows[0]) >= dot(rows[1], rows[1]) ? rows[0] : rows[1];
    vec2 turn = abs(run.x) >= abs(run.y) ? run : vec2(run.y, -run.x);
    turn *= inversesqrt(max(dot(turn, turn), 1e-30)) * sign(turn.x);
    return mat2(turn.x, turn.y, -turn.y, turn.x);
}

// `axes` take a point of the sprite to pixels from its centre.
Outline outline_of(mat2 axes, Paint paint) {
    mat2 turn = mat2(1);
    vec2 size = 2.0 * abs(vec2(axes[0].x, axes[1].y));
    if (HAS_TURNS) {
        float area = 2.0 * abs(determinant(axes));
        float half_squared = max(dot(axes[0], axes[0]), dot(axes[1], axes[1]));
        float thinnest = is_disc(paint) ? SMALLEST_ROUND : 4.0 * half_squared < LONG * LONG ? THINNEST_TURNED : THINNEST_LONG;
        if (area * area < thinnest * thinnest * half_squared) turn = squaring_turn(axes);
        size = max(area / max(vec2(longest_of(axes * turn[1]), longest_of(axes * turn[0])), 1e-20), 1e-10);
    }

    bvec2 is_round = greaterThanEqual(size, vec2(is_disc(paint) ? SMALLEST_ROUND : 1e30));
    if (!HAS_DISCS) is_round = bvec2(false);
    vec2 shrink = is_disc(paint) && !all(is_round) ? mix(vec2(DISC_AS_BOX), vec2(DISC_AS_PARABOLA), is_round) : vec2(1);
    vec2 box = size * shrink;
    bvec2 is_snapped = lessThan(box, vec2(is_additive(paint) && !is_tilted(paint) ? WIDEST_SNAPPED : 0.0));
    vec2 drawn = mix(box, mix(vec2(1), vec2(2), greaterThan(box, vec2(1.5))), is_snapped);
    bvec2 is_large = greaterThanEqual(drawn, vec2(ONE_SAMPLE ? SMALLEST_HARD : 1e30));
    vec2 blur = mix(vec2(1), vec2(NUDGE), bvec2(uvec2(is_round) | uvec2(is_snapped) | uvec2(is_large)));

    vec2 growth = drawn / size;
    return Outline(mat2(turn[0] * growth.x, turn[1] * growth.y), drawn, blur, is_round, is_snapped, box.x * box.y / (drawn.x * drawn.y));
}

#endif
