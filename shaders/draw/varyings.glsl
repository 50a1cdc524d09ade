// What goes from the vertex shader to the fragment shader. Each word takes room in a GPU's parameter cache, so each
// variant passes on no more than its looks need. Define VARYING as `in` or `out`.
#include "draw/brush.glsl"
#include "draw/finish.glsl"

#ifdef VARIANT_UPRIGHT
layout(location = 0) flat VARYING mat3x4 passed_brush;

// Whether it is round along X and along Y share a word. They differ only if the pixels are not square.
mat3x4 packed_brush(Brush brush) {
    return mat3x4(brush.color, brush.to_sprite.xw, brush.edges.xy, brush.place.xy, brush.place.z + 2.0 * brush.place.w, brush.depth.z);
}

Brush unpacked_brush(mat3x4 words) {
    float round_in_y = step(2.0, words[2].z);
    vec4 place = vec4(words[2].xy, words[2].z - 2.0 * round_in_y, round_in_y);
    return Brush(words[0], words[1].xxyy * vec4(1, 0, 0, 1), place, words[1].zwzw, vec4(0, 0, words[2].w, 0));
}
#else
layout(location = 0) flat VARYING Brush passed_brush;

Brush packed_brush(Brush brush) { return brush; }

Brush unpacked_brush(Brush brush) { return brush; }
#endif

#if defined(VARIANT_RICH) || defined(VARIANT_LAYERED)
#define PASSES_FINISH
layout(location = 5) flat VARYING Finish passed_finish;
#endif

#ifdef HOOKS_SHADE
const int IDENTITY_LOCATIONS = 2;
#else
const int IDENTITY_LOCATIONS = 0;
#endif
#if defined(VARIANT_LAYERED)
const int TRAVEL_LOCATION = 14 + IDENTITY_LOCATIONS;
#elif defined(VARIANT_RICH)
const int TRAVEL_LOCATION = 10 + IDENTITY_LOCATIONS;
#else
const int TRAVEL_LOCATION = 5;
#endif

// How far it has come since the last frame, in view space. See outputs.glsl.
layout(location = TRAVEL_LOCATION) flat VARYING vec3 passed_travel;

const int FREE_LOCATION = TRAVEL_LOCATION + 1;
