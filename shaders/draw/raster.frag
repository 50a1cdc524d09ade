#version 460
#pragma variants upright turned rich layered
#define IN_FRAGMENT_SHADER
#define VARYING in
#include "draw/fragment_of_sprite.glsl"

layout(constant_id = 12) const bool POINTS = false;

void main() {
    Brush brush = unpacked_brush(passed_brush);
    Finish finish = finish_of_fragment();
    // Nothing is interpolated, so the result does not depend on how the rasterizer snaps vertices.
    Spot spot = spot_of(brush, gl_FragCoord.xy);
    float scene = scene_behind(finish);
    vec4 color = shade(brush, finish, spot, gl_FragCoord.xy, scene);
    if (TEST_DEPTH_HERE && spot.distance > scene || POINTS && !is_in_range(spot, view.range)) color = vec4(0);
    put_color(color, spot.distance);
}
