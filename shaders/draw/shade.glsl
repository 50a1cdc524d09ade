// The colour of a sprite at a spot of it, for every draw path.
#include "draw/finish.glsl"
#include "draw/light.glsl"
#include "draw/picture.glsl"
#ifdef VARIANT_LAYERED
#include "draw/layers.glsl"
#endif

// For the overdraw view: red counts the layers.
layout(constant_id = 15) const bool COUNT_LAYERS = false;

// The stored sheets that a sprite can have.
const uint SHEET_PICTURE = 1;
const uint SHEET_NORMALS = 2;
const uint SHEET_MASK = 4;

struct Texels {
    vec4 color;
    uint normal; // packed, to leave registers for the other sheets
};

uint lighting_of(Finish finish) { return finish.sheet_axes.x >> 16; }

// `depth` is how far the scene is behind the spot.
Texels texels_at(Finish finish, Spot spot, float depth) {
    Texels texels = Texels(vec4(spot.body), 0);
    uint sheet = finish.sheet_axes.x & 0xffff;
    CellPair own = CellPair(finish.cells.xy, float(int(finish.sheet_axes.y >> 16)) / 65535.0, float(int(side_of(finish))), vec2(0), vec2(0));
    uint wanted = sheet == STORED_SHEET ? SHEET_PICTURE : 0;
    if (HAS_PIXEL_LIGHT && lighting_of(finish) == (LIGHTING_NORMAL_MAP | LIGHTING_AT_PIXELS)) wanted |= SHEET_NORMALS;
#ifdef VARIANT_LAYERED
    own.scroll = finish.layers.scrolls.xy;
    own.sharp = unpack_size(finish.layers.sharp_ramp.x);
    bool is_volume = finish.layers.erosion_rate.y > 0.0;
    float slabs = slabs_before(finish, depth);
    if (is_volume) own.places.x = corner_of_slab(finish, slabs);
    if (finish.layers.mask.z != 0) wanted |= SHEET_MASK;
#endif
    if (HAS_LIVE_SHEETS && sheet < LIVE_SHEETS) texels.color = live_picture(own, spot, sheet, finish.cells.zw);

    // One loop for all, so that the code for sampling is there once.
    if (wanted != 0) do {
        uint next = wanted & -wanted;
        CellPair cells = own;
        if (HAS_PIXEL_LIGHT && next == SHEET_NORMALS) cells.places = finish.cells.zw;
#ifdef VARIANT_LAYERED
        if (next == SHEET_MASK) cells = mask_of(finish.layers);
#endif
        vec4 texel = stored_picture(cells, spot);
#ifdef VARIANT_LAYERED
        if (is_volume && next == SHEET_PICTURE) texel = vec4(mix(texel.r, texel.a, fract(slabs)));
#endif
        if (HAS_PIXEL_LIGHT && next == SHEET_NORMALS) texels.normal = pack_direction(texel.xyz * 2.0 - 1.0); else texels.color *= texel;
        wanted ^= next;
    } while (HAS_PIXEL_LIGHT && wanted != 0);

#ifdef VARIANT_LAYERED
    texels.color = ramped(eroded(texels.color, finish.layers.erosion_rate.x), finish.layers.sharp_ramp.zw);
#endif
    return texels;
}

vec3 light_at(Finish finish, Spot spot, vec2 pixel, bool recedes, vec3 mapped_normal) {
    uint lighting = lighting_of(finish) & ~LIGHTING_AT_PIXELS;
    vec3 position = vec3((pixel * finish.to_ray.xy + finish.to_ray.zw) * (recedes ? spot.distance : 1.0), spot.distance);
    vec3 x = unpack_direction(finish.sheet_axes.z);
    vec3 y = unpack_direction(finish.sheet_axes.w);
    // Whichever side is seen is the front.
    vec3 z = faceforward(cross(x, y), recedes ? position : vec3(0, 0, 1), cross(x, y));
    vec3 normal = lighting == LIGHTING_NORMAL_MAP ? mapped_normal : vec3(spot.at, sqrt(max(1.0 - dot(spot.at, spot.at), 0.0)));
    normal = lighting >= LIGHTING_SPHERE ? mat3(x, y, z) * normal : x;
    return light_at(position, normal * inversesqrt(max(dot(normal, normal), 1e-12)));
}

// `scene` is the distance of what is behind it.
vec4 shade(Brush brush, Finish finish, Spot spot, vec2 pixel, float scene) {
    if (COUNT_LAYERS) return vec4(spot.cover > 0.0, 0, 0, 0);
    if (!HAS_DETAILS) return brush.color * (spot.cover * spot.body);
    float depth = scene - spot.distance;
    float hardness = finish.emissive_hardness.w;
    float fade = spot.cover * (hardness > 0.0 ? clamp(min(depth, 1e12) * hardness, 0.0, 1.0) : 1.0);
    Texels texels = texels_at(finish, spot, depth);
    vec4 color = brush.color;
    if (HAS_PIXEL_LIGHT && (lighting_of(finish) & LIGHTING_AT_PIXELS) != 0) {
        color.rgb = color.rgb * light_at(finish, spot, pixel, brush.depth.w > 0.0, unpack_direction(texels.normal)) + finish.emissive_hardness.rgb;
    }
    return color * texels.color * fade;
}
