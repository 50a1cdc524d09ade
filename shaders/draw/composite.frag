#version 460
// Puts the library's own layer on the host's target. The layer's alpha is what shows through, which a half keeps
// however little that is.
#include "draw/fragment.glsl"
#include "draw/scene.glsl"

layout(constant_id = 15) const bool COUNT_LAYERS = false;
layout(constant_id = 18) const bool SHOW_TILES = false;
layout(constant_id = 24) const bool HALVE = false;

layout(push_constant) uniform CompositePush {
    vec2 origin;
    vec2 size;
    uint tiles_across; // at the target's resolution
} push;

layout(set = 0) uniform sampler2D layer;
layout(std430) readonly buffer FullDistances { float full_distances[]; };
layout(std430) readonly buffer TileCounts { uint tile_counts[]; };

layout(location = 0) out vec4 out_color;

// Bilinear, but a texel counts for less the further its scene is from this pixel's, so that particles
// do not bleed across the scene's edges.
vec4 upsample(ivec2 pixel) {
    float here = HAS_SCENE ? full_distances[scene_index(pixel, push.tiles_across)] : NO_SCENE;
    vec4 sum = vec4(0);
    float total = 0.0;
    for (int i = 0; i < 4; i++) {
        ivec2 away = ivec2(i & 1, i >> 1);
        ivec2 texel = clamp(pixel / 2 + away * ((pixel & 1) * 2 - 1), ivec2(0), ivec2(view.size) - 1);
        float there = scene_distance(texel);
        float gap = abs(there - here) / max(max(abs(there), abs(here)), 1e-6);
        float weight = (away.x == 0 ? 3.0 : 1.0) * (away.y == 0 ? 3.0 : 1.0) / (1e-4 + gap * gap);
        sum += texelFetch(layer, texel, 0) * weight;
        total += weight;
    }
    return sum / total;
}

// Black for none; then blue, green, yellow, red and white for 1, 8, 64, 512 and 4,096.
vec4 heat(float count) {
    const vec3 ramp[5] = {{0, 0, 1}, {0, 1, 0}, {1, 1, 0}, {1, 0, 0}, {1, 1, 1}};
    float at = clamp(log2(max(count, 1.0)) / 3.0, 0.0, 3.9999);
    return vec4(mix(ramp[int(at)], ramp[int(at) + 1], fract(at)) * min(count, 1.0), 1);
}

void main() {
    ivec2 pixel = ivec2(pixel_within(push.origin, push.size));
    if (SHOW_TILES) {
        uvec2 tile = uvec2(HALVE ? pixel / 2 : pixel) / TILE;
        out_color = heat(float(tile_counts[tile.y * tile_grid().x + tile.x]));
        return;
    }
    out_color = HALVE ? upsample(pixel) : texelFetch(layer, pixel, 0);
    out_color.a = 1.0 - out_color.a;
    if (COUNT_LAYERS) out_color = heat(out_color.r);
}
