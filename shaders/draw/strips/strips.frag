#version 460
#pragma variants turned rich layered
#define IN_FRAGMENT_SHADER
#define VARYING in
#include "draw/fragment_of_sprite.glsl"
#include "draw/strips/section.glsl"

void main() {
    Brush brush = passed_brush;
    Finish finish = finish_of_fragment();
    Spot spot = spot_on_segment(brush);
    bool is_strip = is_segment(brush);
    if (is_strip) {
        // With several samples, a pixel's centre may lie outside the triangle.
        vec4 color = max(passed_color, 0.0);
        color.a = min(color.a, 1.0);
        brush.color *= vec4(color.rgb, 1) * color.a;
        finish.emissive_hardness.rgb *= color.a;
#ifdef VARIANT_LAYERED
        finish.layers.erosion_rate.x = passed_erosion;
#endif
    }
    if (!is_strip) spot = spot_of(brush, gl_FragCoord.xy);

    float scene = scene_behind(finish);
    vec4 color = brush.color * (spot.cover * spot.body);
    if (HAS_DETAILS || COUNT_LAYERS) {
        Texels texels = texels_at(finish, filter_of(finish, spot), spot, scene - spot.distance);
        // With lighting = "sphere", a strip is a tube.
        spot.at.y *= float(!is_strip);
        color = color_of(brush, finish, relief_of(brush, finish, spot, gl_FragCoord.xy), texels, spot, gl_FragCoord.xy, scene - spot.distance);
    }
    if (TEST_DEPTH_HERE && spot.distance > scene) color = vec4(0);
    put_color(color, spot.distance);
}
