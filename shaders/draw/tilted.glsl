// A sprite as a quad in space.
#ifndef TILTED_GLSL
#define TILTED_GLSL
#extension GL_EXT_control_flow_attributes : require
#include "draw/sprite.glsl"

// In view space. `x` and `y` are half of each side.
struct Quad {
    vec3 center;
    vec3 x;
    vec3 y;
};

Tilt tilt_of(Quad quad) {
    float half_height = length(quad.y);
    vec3 x = normalize(quad.x);
    vec3 y = quad.y / half_height;
    return Tilt(uvec3(packSnorm2x16(vec2(x.x, y.x)), packSnorm2x16(vec2(x.y, y.y)), packSnorm2x16(vec2(x.z, y.z))), half_height);
}

Quad quad_of(Footprint footprint, Tilt tilt) {
    mat2x3 directions = transpose(mat3x2(unpackSnorm2x16(tilt.directions.x), unpackSnorm2x16(tilt.directions.y), unpackSnorm2x16(tilt.directions.z)));
    return Quad(vec3(footprint.center, footprint.distance), directions[0] * footprint.radius, directions[1] * tilt.half_height);
}

// How much nearer, or farther, than its centre it comes.
float depth_reach_of(Quad quad) { return abs(quad.x.z) + abs(quad.y.z); }

// From its point (x, y, 1) to a pixel times w, and w.
mat3 to_pixels_of(Quad quad) { return mat3(to_homogeneous(quad.x, 0.0), to_homogeneous(quad.y, 0.0), to_homogeneous(quad.center, 1.0)); }

// Whether some of it is on the inner side of each plane of the frustum, with a pixel to spare for its filter.
bool is_in_view(Quad quad) {
    mat3 to = to_pixels_of(quad);
    vec4 sides[3];
    [[unroll]] for (uint i = 0; i < 3; i++) sides[i] = vec4(to[i].xy + to[i].z, (view.size + 1.0) * to[i].z - to[i].xy);
    bool is_in_range = quad.center.z + depth_reach_of(quad) > view.range.x && quad.center.z - depth_reach_of(quad) < view.range.y;
    return is_in_range && all(greaterThan(sides[2] + abs(sides[0]) + abs(sides[1]), vec4(0)));
}

// The pixels of the view under its points up to `reach`, given such a matrix.
vec4 pixels_under(mat3 to_pixels, vec2 reach) {
    const float FAR_OFF = 1e9;
    vec2 low = vec2(FAR_OFF);
    vec2 high = vec2(-FAR_OFF);
    vec3 last = to_pixels * vec3(-reach.x, reach.y, 1);
    [[unroll]] for (uint i = 0; i < 4; i++) {
        vec3 corner = to_pixels * vec3(mix(-reach, reach, bvec2(i == 1 || i == 2, i >= 2)), 1);
        if (corner.z > 0.0) {
            low = min(low, corner.xy / corner.z);
            high = max(high, corner.xy / corner.z);
        }
        // An edge that passes the eye leaves the screen for good, toward where it does so.
        if (corner.z > 0.0 != last.z > 0.0) {
            vec2 away = sign(corner.xy * abs(last.z) + last.xy * abs(corner.z)) * FAR_OFF;
            low = min(low, away);
            high = max(high, away);
        }
        last = corner;
    }
    return clamp(pixels_between(low, high), vec4(0), view.size.xyxy);
}

#endif
