// What the layered kinds of look do to a texel. Texels are premultiplied.
#include "draw/finish.glsl"

// The alpha over which an eroded edge comes back in full.
const float EROSION_EDGE = 0.1;

vec2 unpack_size(uint size) { return vec2(size & 0xffff, size >> 16); }

CellPair mask_of(Layers layers) {
    return CellPair(layers.mask.xy, uintBitsToFloat(layers.mask.w), float(layers.mask.z), layers.scrolls.zw, unpack_size(layers.sharp_ramp.y));
}

// How many slabs of a volume are in front of the scene. See src/assets/density.rs.
float slabs_before(Finish finish, float depth) { return clamp(min(depth, 1e12) * finish.layers.erosion_rate.y, 0.0, float(finish.cells.y) - 1e-3); }

uint corner_of_slab(Finish finish, float slabs) {
    return atlas_corners(uvec4(finish.cells.x + uint(slabs) * side_of(finish) * side_of(finish))).x;
}

vec4 eroded(vec4 texel, float erosion) {
    return erosion > 0.0 ? texel * clamp((texel.a - erosion) / min(erosion, EROSION_EDGE), 0.0, 1.0) : texel;
}

vec4 ramped(vec4 texel, uvec2 ramp) {
    if (ramp.x == ramp.y) return texel;
    vec4 color = curve_at(ramp, dot(texel.rgb, vec3(0.2126, 0.7152, 0.0722)) / max(texel.a, 1e-6));
    return vec4(color.rgb, 1) * color.a * texel.a;
}
