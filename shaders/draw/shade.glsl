// The colour of a sprite at a spot of it, for every draw path.
#include "draw/finish.glsl"
#include "draw/for_target.glsl"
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
    vec3 normal;
    vec2 uv;
};

// What lights a sprite. It is the same at all its pixels.
struct Relief {
    mat3 normal_axes;
    Daylight daylight;
};

uint lighting_of(Finish finish) { return finish.sheet_axes.x >> 16; }

vec3 position_of(Finish finish, Brush brush, Spot spot, vec2 pixel) {
    return vec3((pixel * finish.to_ray.xy + finish.to_ray.zw) * mix(1.0, spot.distance, brush.depth.w > 0.0), spot.distance);
}

// `spot` is any of the sprite's.
Relief relief_of(Brush brush, Finish finish, Spot spot, vec2 pixel) {
    vec3 x = unpack_direction(finish.sheet_axes.z);
    vec3 y = unpack_direction(finish.sheet_axes.w);
    // Whichever side is seen is the front.
    vec3 z = faceforward(cross(x, y), mix(vec3(0, 0, 1), position_of(finish, brush, spot, pixel), bvec3(brush.depth.w > 0.0)), cross(x, y));
    return Relief(mat3(x, y, z), daylight(finish.lamps));
}

Filter filter_of(Finish finish, Spot spot) { return filter_of(spot.steps, float(int(side_of(finish)))); }

// `depth` is how far the scene is behind the spot.
Texels texels_at(Finish finish, Filter sampling, Spot spot, float depth) {
    Texels texels = Texels(vec4(spot.body), vec3(0), uv_of(spot.at));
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
    Patch area = patch_of(spot.at, sampling, own);

    // One loop for all, so that the code for sampling is there once.
    if (wanted != 0) do {
        uint next = wanted & -wanted;
        CellPair cells = own;
        if (HAS_PIXEL_LIGHT && next == SHEET_NORMALS) cells.places = finish.cells.zw;
#ifdef VARIANT_LAYERED
        if (next == SHEET_MASK) {
            cells = mask_of(finish.layers);
            area = patch_of(spot.at, filter_of(spot.steps, cells.side), cells);
        }
#endif
        vec4 texel = stored_picture(cells, area);
#ifdef VARIANT_LAYERED
        if (is_volume && next == SHEET_PICTURE) texel = vec4(mix(texel.r, texel.a, fract(slabs)));
#endif
        if (HAS_PIXEL_LIGHT && next == SHEET_NORMALS) texels.normal = texel.xyz * 2.0 - 1.0; else texels.color *= texel;
        wanted ^= next;
    } while (HAS_PIXEL_LIGHT && wanted != 0);

#ifdef VARIANT_LAYERED
    texels.color = ramped(eroded(texels.color, finish.layers.erosion_rate.x), finish.layers.sharp_ramp.zw);
#endif
    return texels;
}

vec3 normal_at(Finish finish, Relief relief, Spot spot, vec3 mapped) {
    uint lighting = lighting_of(finish) & ~LIGHTING_AT_PIXELS;
    vec3 normal = lighting == LIGHTING_NORMAL_MAP ? mapped : vec3(spot.at, sqrt(max(1.0 - dot(spot.at, spot.at), 0.0)));
    normal = lighting >= LIGHTING_SPHERE ? relief.normal_axes * normal : relief.normal_axes[0];
    return normal * inversesqrt(max(dot(normal, normal), 1e-12));
}

// `depth` is as for the texels.
vec4 color_of(Brush brush, Finish finish, Relief relief, Texels texels, Spot spot, vec2 pixel, float depth) {
    if (COUNT_LAYERS) return vec4(spot.cover > 0.0, 0, 0, 0);
    float hardness = finish.emissive_hardness.w;
    float fade = spot.cover * mix(1.0, clamp(min(depth, 1e12) * hardness, 0.0, 1.0), hardness > 0.0);
    vec4 color = brush.color;
    if (HAS_PIXEL_LIGHT && (lighting_of(finish) & LIGHTING_AT_PIXELS) != 0) {
        vec3 position = position_of(finish, brush, spot, pixel);
        vec3 normal = normal_at(finish, relief, spot, texels.normal);
        Light light = light_at(relief.daylight, position, normal);
#ifdef HOOK_LIGHT
        light = hooked_light(light, finish.identity, position, normal);
#endif
        color.rgb = color.rgb * sum_of(light) + finish.emissive_hardness.rgb;
    }
    color *= texels.color;
#ifdef HOOK_PIXEL
    vec3 position = IS_SPLATTED ? position_at(pixel, spot.distance) : position_of(finish, brush, spot, pixel);
    color = hooked_pixel(color, finish.sheet_axes.z >> 31 != 0, finish.identity, position, clamp(texels.uv, 0.0, 1.0));
#endif
    return color * fade;
}

// `scene` is the distance of what is behind it. A path that shades many pixels of a sprite in one invocation takes
// these steps itself, and some only once.
vec4 shade(Brush brush, Finish finish, Spot spot, vec2 pixel, float scene) {
    if (!HAS_DETAILS && !COUNT_LAYERS) return brush.color * (spot.cover * spot.body);
    Texels texels = texels_at(finish, filter_of(finish, spot), spot, scene - spot.distance);
    return color_of(brush, finish, relief_of(brush, finish, spot, pixel), texels, spot, pixel, scene - spot.distance);
}
