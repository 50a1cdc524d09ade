// The host's depth buffer as a surface, after AMD's talk on compute-based GPU particles.

layout(std430) readonly buffer DepthCamera {
    mat4 to_pixels;   // homogeneous: framebuffer x and y, and depth
    vec4 eye;         // homogeneous, so for an orthographic camera a direction
    vec4 to_distance; // along the view axis: (depth x x + y) / (depth x z + w)
    ivec4 area;       // the corners of the scene in the framebuffer; empty if there is no depth
    vec2 normal_decoding; // normal = texel x x + y; 0 if there are no normals
    float far_depth;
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

// xyz: the normal, and w the distance. The surface is a shell, and what is further behind it passes.
vec4 depth_surface(vec3 point, float thickness) {
    const vec4 NOTHING = vec4(0, 1, 0, 1e18);
    vec4 projected = depth_camera.to_pixels * vec4(point, 1);
    if (projected.w <= 1e-9) return NOTHING;
    projected.xyz /= projected.w;
    ivec2 pixel = ivec2(floor(clamp(projected.xy, -1.0, 1e6)));
    float here = scene_depth_at(pixel);
    if (here == depth_camera.far_depth) return NOTHING;
    float ahead = distance_of(here) - distance_of(projected.z);
    if (ahead < -thickness) return NOTHING;

    vec3 normal;
    if (depth_camera.normal_decoding.x != 0.0) {
        normal = texelFetch(collision_normals, pixel, 0).xyz * depth_camera.normal_decoding.x + depth_camera.normal_decoding.y;
    } else {
        // A plane of the scene is also a plane in pixels and depth, so it takes no unprojected points.
        vec2 slope = vec2(slope_at(pixel, here, ivec2(1, 0)), slope_at(pixel, here, ivec2(0, 1)));
        here += dot(slope, projected.xy - vec2(pixel) - 0.5);
        ahead = distance_of(here) - distance_of(projected.z);
        normal = (vec4(slope, -1.0, here - dot(slope, projected.xy)) * depth_camera.to_pixels).xyz;
    }
    // For each metre of depth.
    vec3 to_eye = (depth_camera.eye.xyz - point * depth_camera.eye.w) / mix(1.0, distance_of(projected.z), depth_camera.eye.w);
    normal = normalize_or(dot(normal, to_eye) < 0.0 ? -normal : normal, normalize(to_eye));
    // Far in front, a surface that is seen at a grazing angle says nothing about what is near the point.
    return vec4(normal, ahead > thickness ? ahead : ahead * dot(normal, to_eye));
}
