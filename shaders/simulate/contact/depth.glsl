// The host's depth buffer as a surface, after AMD's talk on compute-based GPU particles.
#include "include/axes.glsl"
#include "simulate/contact/surface.glsl"

struct DepthCamera {
    mat4 to_pixels;   // homogeneous: framebuffer x and y, and depth
    vec4 eye;         // homogeneous, so for an orthographic camera a direction
    vec4 to_distance; // along the view axis: (depth x x + y) / (depth x z + w)
    ivec4 area;       // the corners of the scene in the framebuffer; empty if there is no depth
    vec2 normal_decoding; // normal = texel x x + y; 0 if there are no normals
    float far_depth;
    float pixel_size; // in metres; with perspective, 1 m away
};

// There is one. See afresh for why it has an index.
layout(std430) readonly buffer DepthCameras { DepthCamera depth_cameras[]; };
#define depth_camera depth_cameras[0]

layout(set = 0) uniform sampler2D collision_depth, collision_normals;

// These take the matrix a column at a time, since all of it at once would spill GCN's scalar registers.
vec4 projected_point(vec3 point, uint number) {
    uint camera = afresh(0, number);
    vec4 sum = depth_cameras[camera].to_pixels[3];
    for (int axis = 0; axis < 3; axis++) sum += depth_cameras[camera].to_pixels[axis] * point[axis];
    return sum;
}

vec4 unprojected_plane(vec4 plane, uint number) {
    vec4 found;
    for (int axis = 0; axis < 4; axis++) found[axis] = dot(plane, depth_cameras[afresh(0, number)].to_pixels[axis]);
    return found;
}

float scene_depth_at(ivec2 pixel) {
    ivec2 within = max(min(pixel, depth_camera.area.zw - 1), depth_camera.area.xy);
    return mix(depth_camera.far_depth, texelFetch(collision_depth, within, 0).r, within == pixel);
}

float distance_of(float depth) {
    vec2 ratio = depth * depth_camera.to_distance.xz + depth_camera.to_distance.yw;
    return ratio.x / ratio.y;
}

// Of the two neighbours, the one nearer in depth is on the same surface; the other may be across an edge.
float slope_at(ivec2 pixel, float here, ivec2 along) {
    float ahead = scene_depth_at(pixel + along);
    float behind = scene_depth_at(pixel - along);
    bool takes_ahead = abs(ahead - here) < abs(behind - here);
    return mix(mix(here - behind, ahead - here, takes_ahead), 0.0, mix(behind, ahead, takes_ahead) == depth_camera.far_depth);
}

// How far the surfaces near a point may be off, for the size of a pixel and the precision of depth. Gives that in x,
// and the pixel's size in y.
vec2 depth_blur(vec3 point) {
    vec4 projected = projected_point(point, 2);
    if (projected.w <= 1e-9) return vec2(0, 1e18);
    float depth = projected.z / projected.w;
    float distance = distance_of(depth);
    float pixel = depth_camera.pixel_size * mix(1.0, distance, depth_camera.eye.w);
    return vec2(0.01 * pixel + min(abs(distance_of(depth * (1.0 - 1.2e-7)) - distance), pixel), pixel);
}

// The surface that a point is seen against. It is a shell, and a point that is further behind it is `hidden`.
Surface depth_surface(vec3 point, float radius, float thickness, float skin, out bool hidden) {
    vec4 projected = projected_point(point, 0);
    projected.xyz /= max(projected.w, 1e-9);
    ivec2 pixel = ivec2(floor(clamp(projected.xy, -1.0, 1e6)));
    float here = scene_depth_at(pixel);
    bool is_empty = here == depth_camera.far_depth || projected.w <= 1e-9;

    // A plane of the scene is also a plane in pixels and depth, so it takes no unprojected points.
    vec2 slope = vec2(slope_at(pixel, here, ivec2(1, 0)), slope_at(pixel, here, ivec2(0, 1)));
    here += dot(slope, projected.xy - vec2(pixel) - 0.5);
    vec4 plane = unprojected_plane(vec4(slope, -1.0, here - dot(slope, projected.xy)), 1);
    float side = dot(plane, depth_camera.eye) < 0.0 ? -1.0 : 1.0;
    float scale = side * inversesqrt(max(dot(plane.xyz, plane.xyz), 1e-36));
    vec3 normal = plane.xyz * scale;
    float distance = (here - projected.z) * projected.w * scale;
    if (depth_camera.normal_decoding.x != 0.0) {
        vec3 texel = texelFetch(collision_normals, mix(pixel, depth_camera.area.xy, bvec2(is_empty)), 0).xyz;
        vec3 given = from_host_axes(texel * depth_camera.normal_decoding.x + depth_camera.normal_decoding.y);
        normal = normalize_or(dot(given, normal) < 0.0 ? -given : given, normal);
    }
    float along_view = abs(distance_of(here) - distance_of(projected.z)) - thickness;
    hidden = !is_empty && distance < -2.0 * skin && along_view > 0.0;
    // Far in front, a surface that is seen edge-on says nothing about what is near the point.
    if (distance > 2.0 * skin) distance = max(distance, 0.01 * along_view);
    return is_empty ? Surface(vec3(0), 1e18) : Surface(normal, distance - radius);
}
