// The host's depth buffer as a surface, after AMD's talk on compute-based GPU particles.
#include "simulate/contact/surface.glsl"

layout(std430) readonly buffer DepthCamera {
    mat4 to_pixels;   // homogeneous: framebuffer x and y, and depth
    vec4 eye;         // homogeneous, so for an orthographic camera a direction
    vec4 to_distance; // along the view axis: (depth x x + y) / (depth x z + w)
    ivec4 area;       // the corners of the scene in the framebuffer; empty if there is no depth
    vec2 normal_decoding; // normal = texel x x + y; 0 if there are no normals
    float far_depth;
    float pixel_size; // in metres; with perspective, 1 m away
} depth_camera;

layout(set = 0) uniform sampler2D collision_depth, collision_normals;

float scene_depth_at(ivec2 pixel) {
    bool inside = all(greaterThanEqual(pixel, depth_camera.area.xy)) && all(lessThan(pixel, depth_camera.area.zw));
    return inside ? texelFetch(collision_depth, pixel, 0).r : depth_camera.far_depth;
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
    return (takes_ahead ? ahead : behind) == depth_camera.far_depth ? 0.0 : takes_ahead ? ahead - here : here - behind;
}

// How far the surfaces near a point may be off, for the size of a pixel and the precision of depth. Gives that in x,
// and the pixel's size in y.
vec2 depth_blur(vec3 point) {
    vec4 projected = depth_camera.to_pixels * vec4(point, 1);
    if (projected.w <= 1e-9) return vec2(0, 1e18);
    float depth = projected.z / projected.w;
    float distance = distance_of(depth);
    float pixel = depth_camera.pixel_size * mix(1.0, distance, depth_camera.eye.w);
    return vec2(0.01 * pixel + min(abs(distance_of(depth * (1.0 - 1.2e-7)) - distance), pixel), pixel);
}

// The surface that a point is seen against. It is a shell, and a point that is further behind it is `hidden`.
Surface depth_surface(vec3 point, float radius, float thickness, float skin, out bool hidden) {
    hidden = false;
    vec4 projected = depth_camera.to_pixels * vec4(point, 1);
    projected.xyz /= max(projected.w, 1e-9);
    ivec2 pixel = ivec2(floor(clamp(projected.xy, -1.0, 1e6)));
    float here = scene_depth_at(pixel);
    if (projected.w <= 1e-9 || here == depth_camera.far_depth) return Surface(vec3(0), 1e18);

    // A plane of the scene is also a plane in pixels and depth, so it takes no unprojected points.
    vec2 slope = vec2(slope_at(pixel, here, ivec2(1, 0)), slope_at(pixel, here, ivec2(0, 1)));
    here += dot(slope, projected.xy - vec2(pixel) - 0.5);
    vec4 plane = vec4(slope, -1.0, here - dot(slope, projected.xy)) * depth_camera.to_pixels;
    float side = dot(plane, depth_camera.eye) < 0.0 ? -1.0 : 1.0;
    float scale = side * inversesqrt(max(dot(plane.xyz, plane.xyz), 1e-36));
    vec3 normal = plane.xyz * scale;
    float distance = (here - projected.z) * projected.w * scale;
    if (depth_camera.normal_decoding.x != 0.0) {
        vec3 given = texelFetch(collision_normals, pixel, 0).xyz * depth_camera.normal_decoding.x + depth_camera.normal_decoding.y;
        normal = normalize_or(dot(given, normal) < 0.0 ? -given : given, normal);
    }
    float along_view = abs(distance_of(here) - distance_of(projected.z)) - thickness;
    hidden = distance < -2.0 * skin && along_view > 0.0;
    // Far in front, a surface that is seen edge-on says nothing about what is near the point.
    if (distance > 2.0 * skin) distance = max(distance, 0.01 * along_view);
    return Surface(normal, distance - radius);
}
