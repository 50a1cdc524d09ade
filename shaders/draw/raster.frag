#version 460
#pragma variants upright turned rich layered
#define IN_FRAGMENT_SHADER
#define VARYING in
#include "draw/fragment.glsl"
#include "draw/scene.glsl"
#include "draw/shade.glsl"
#include "draw/varyings.glsl"

layout(constant_id = 12) const bool POINTS = false;
// The library's own layer has no depth attachment.
layout(constant_id = 16) const bool TEST_DEPTH_HERE = false;

layout(push_constant) uniform FragmentPush { Raster raster; } push;

layout(location = 0) out vec4 out_color;

void main() {
    Brush brush = unpacked_brush(passed_brush);
#ifdef PASSES_FINISH
    Finish finish = passed_finish;
#else
    Finish finish = Finish(vec4(0), uvec4(0), uvec4(NO_SHEET), vec4(0));
#endif
    // Nothing is interpolated, so the result does not depend on how the rasterizer snaps vertices.
    Spot spot = spot_of(brush, gl_FragCoord.xy);
    float scene = NO_SCENE;
    // The scene is there to read only in a frame with a sprite that needs it.
    if (TEST_DEPTH_HERE || HAS_DETAILS && needs_scene(finish)) {
        scene = scene_distance(pixel_within(push.raster.origin, push.raster.size) / uint(push.raster.scale));
    }
    out_color = shade(brush, finish, spot, gl_FragCoord.xy, scene);
    if (TEST_DEPTH_HERE && spot.distance > scene || POINTS && !is_in_range(spot, view.range)) out_color = vec4(0);
}
