// The camera, as every pass of one view sees it.
#ifndef VIEW_GLSL
#define VIEW_GLSL
#include "include/constants.glsl"

layout(std140) uniform View {
    // Rows that take a position to view space: right, up, and distance along the view axis.
    vec4 right;
    vec4 up;
    vec4 forward;
    // pixel = (view.xy x to_pixels + distance x skew + shift) / w, and w = w_row . (distance, 1)
    vec2 to_pixels;
    vec2 skew;
    vec2 shift;
    vec2 w_row;
    // depth = z_row . (distance, 1) / w
    vec2 z_row;
    vec2 size;    // in pixels; at half resolution, half the target's
    vec2 unit;    // pixels rightward and upward for each pixel of a sprite's height
    float largest_point;
    uint light_count;
    // In view space.
    vec4 ambient;
    vec4 to_sun;
    vec4 sun_color;
    vec4 light_positions[MAX_LIGHTS];
    vec4 light_colors[MAX_LIGHTS];
} view;

vec3 to_view(vec3 position) {
    vec4 point = vec4(position, 1);
    return vec3(dot(view.right, point), dot(view.up, point), dot(view.forward, point));
}

float w_at(float distance) { return view.w_row.x * distance + view.w_row.y; }

float depth_at(float distance) { return (view.z_row.x * distance + view.z_row.y) / w_at(distance); }

#endif
