#version 460
#pragma variants bare plain rich
#define BRUSH_ONLY
#include "draw/fragment.glsl"
#include "draw/scene.glsl"
#include "draw/shade.glsl"

layout(constant_id = 12) const bool POINTS = false;
// The library's own layer has no depth attachment.
layout(constant_id = 16) const bool TEST_DEPTH_HERE = false;

layout(push_constant) uniform FragmentPush { Raster raster; } push;

#ifdef VARIANT_BARE
layout(location = 0) flat in vec4 color;
#define brush Brush(color, vec4(0), vec4(0))
#else
layout(location = 0) flat in Brush brush;
#endif
#ifdef VARIANT_RICH
layout(location = 3) flat in Finish finish;
#else
const Finish finish = Finish(vec4(0), vec4(0), vec2(0), uvec2(NO_SHEET), uvec4(0));
#endif

layout(location = 0) out vec4 out_color;

void main() {
    // Not interpolated, so the result does not depend on how the rasterizer snaps vertices.
    vec2 at = point_of(brush, gl_FragCoord.xy - brush.place.xy);
    float scene = NO_SCENE;
    // The scene is there to read only in a frame with a sprite that needs it.
    if (TEST_DEPTH_HERE || HAS_DETAILS && finish.emissive_hardness.w > 0.0) scene = scene_distance(pixel_within(push.raster.origin, push.raster.size) / uint(push.raster.scale));
    out_color = shade(brush, finish, at, scene);
    if (POINTS && max(abs(at.x), abs(at.y)) > 1.0) out_color = vec4(0);
    if (TEST_DEPTH_HERE && brush.place.z > scene) out_color = vec4(0);
}
