// What goes from the vertex shader to the fragment shader. Each word takes room in a GPU's parameter cache, so each
// variant passes on no more than its looks need. Define VARYING as `in` or `out`.
#include "draw/brush.glsl"
#include "draw/finish.glsl"

#ifdef VARIANT_UPRIGHT
layout(location = 0) flat VARYING mat3x4 passed_brush;

mat3x4 packed_brush(Brush brush) { return mat3x4(brush.color, brush.to_sprite.xw, brush.edges.xy, brush.place.xyz, brush.depth.z); }

Brush unpacked_brush(mat3x4 words) { return Brush(words[0], words[1].xxyy * vec4(1, 0, 0, 1), words[2].xyzz, words[1].zwzw, vec4(0, 0, words[2].w, 0)); }
#else
layout(location = 0) flat VARYING Brush passed_brush;

Brush packed_brush(Brush brush) { return brush; }

Brush unpacked_brush(Brush brush) { return brush; }
#endif

#if defined(VARIANT_RICH) || defined(VARIANT_LAYERED)
#define PASSES_FINISH
layout(location = 5) flat VARYING Finish passed_finish;
#endif
