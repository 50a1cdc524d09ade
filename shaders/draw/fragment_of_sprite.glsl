// What the fragment shaders of sprites and of strips share.
#include "draw/fragment.glsl"
#include "draw/outputs.glsl"
#include "draw/scene.glsl"
#include "draw/shade.glsl"
#include "draw/varyings.glsl"

// The library's own layer has no depth attachment.
layout(constant_id = 16) const bool TEST_DEPTH_HERE = false;

layout(push_constant) uniform FragmentPush { Raster raster; } push;

Finish finish_of_fragment() {
#ifdef PASSES_FINISH
    return passed_finish;
#else
    // The other fields serve only kinds of look that pass them on.
    Finish finish;
    finish.emissive_hardness = vec4(0);
    finish.sheet_axes = uvec4(NO_SHEET);
    return finish;
#endif
}

// The scene is there to read only in a frame with a sprite that needs it.
float scene_behind(Finish finish) {
    float scene = NO_SCENE;
    if (TEST_DEPTH_HERE || HAS_DETAILS && needs_scene(finish)) {
        scene = scene_distance(pixel_within(push.raster.origin, push.raster.size) / uint(push.raster.scale));
    }
    return scene;
}

// `distance` is along the view axis.
void put_color(vec4 color, float distance) {
    vec3 position = position_at((gl_FragCoord.xy - push.raster.origin) / push.raster.scale, distance);
    put_outputs(color, position, passed_travel);
}
