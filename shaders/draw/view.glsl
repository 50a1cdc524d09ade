// The camera, as every pass of one view sees it.
#ifndef VIEW_GLSL
#define VIEW_GLSL
#include "include/constants.glsl"

// A point light, in view space.
struct Lamp {
    vec3 position;
    float window;  // one over the square of its range, or 0
    vec3 color;
    float falloff; // one over the square of its instance's scale
};

layout(std140) uniform View {
    // Rows that take a position to view space: right, up, and distance along the view axis.
    vec4 right;
    vec4 up;
    vec4 forward;
    // pixel = (view.xy x to_pixels + distance x skew + shift) / w, and w = w_row . (distance, 1): the distance
    // under perspective, where `shift` is 0, and otherwise 1.
    vec2 to_pixels;
    vec2 skew;
    vec2 shift;
    vec2 w_row;
    // depth = z_row . (distance, 1) / w
    vec2 z_row;
    vec2 size;    // in pixels; at half resolution, half the target's
    vec2 unit;    // pixels rightward and upward for each pixel of a sprite's height
    float largest_point;
    uint lamp_count;
    vec2 range;   // the distances of the near and the far plane
    uvec2 all_lamps;
    // In view space.
    vec4 ambient;
    vec4 to_sun;
    vec4 sun_color;
    vec3 fog_color;
    float fog_density;
    vec4 fog_thickening; // a plane over view space: the logarithm of what multiplies that density
    mat3x4 to_world;     // rows that take view space to the host's world
    // For motion vectors. Rows that take view space to the last frame's screen, from 0 to 1 and times w, and to w.
    mat3x4 to_last;
    vec2 jitter;
    vec2 motion_scale;
    Lamp lamps[MAX_LAMPS];
} view;

vec3 to_view(vec3 position) {
    vec4 point = vec4(position, 1);
    return vec3(dot(view.right, point), dot(view.up, point), dot(view.forward, point));
}

vec3 to_view_axes(vec3 vector) { return vec3(dot(view.right.xyz, vector), dot(view.up.xyz, vector), dot(view.forward.xyz, vector)); }

bool has_perspective() { return view.w_row.x != 0.0; }

float w_at(float distance) { return view.w_row.x * distance + view.w_row.y; }

float depth_at(float distance) { return (view.z_row.x * distance + view.z_row.y) / w_at(distance); }

// From view space to a pixel times w, and w. `weight` is 1 for a position, and 0 for a vector.
vec3 to_homogeneous(vec3 point, float weight) {
    return vec3(point.xy * view.to_pixels + point.z * view.skew + view.shift * weight, view.w_row.x * point.z + view.w_row.y * weight);
}

// The way back.
vec3 from_homogeneous(vec2 pixel_times_w, float distance, float weight) {
    return vec3((pixel_times_w - distance * view.skew - view.shift * weight) / view.to_pixels, distance);
}

// What a pixel of the view sees at a distance.
vec3 position_at(vec2 pixel, float distance) { return from_homogeneous(pixel * w_at(distance), distance, 1.0); }

// The way that the eye looks to see a position. It is no unit vector.
vec3 ray_to(vec3 position) { return position * view.w_row.x + vec3(0, 0, view.w_row.y); }

#endif
