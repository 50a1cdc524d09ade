// The colour of a sprite at a point of it, for every draw path.
#include "draw/brush.glsl"
#include "draw/light.glsl"

// For the overdraw view: red counts the layers.
layout(constant_id = 15) const bool COUNT_LAYERS = false;

// The library's own cells are layers, so that none bleeds into another at any mip level. There is an
// array for each size, and a binding for each, since not every device can index them.
layout(set = 0) uniform sampler2DArray sheet0, sheet1, sheet2, sheet3, sheet4;
layout(set = 0) uniform sampler2D sheet5, sheet6, sheet7;

// A compute shader has no derivatives, so every path takes the level from the sprite's width.
vec4 own_texel(sampler2DArray sheet, Finish finish, vec2 uv, uint cell) {
    return textureLod(sheet, vec3(uv, finish.sheet.y + cell), log2(float(textureSize(sheet, 0).x) / finish.frame_width.y));
}

// The host's cells lie side by side, with straight alpha. The filter is kept away from their edges.
vec4 host_texel(sampler2D sheet, Finish finish, vec2 uv, uint cell) {
    vec2 texels = vec2(textureSize(sheet, 0)) / vec2(finish.sheet.zw);
    float level = clamp(log2(max(texels.x, texels.y) / finish.frame_width.y), 0.0, floor(log2(max(min(texels.x, texels.y), 1.0))));
    vec2 margin = min(0.5 * exp2(ceil(level)) / texels, 0.5);
    uv = (clamp(uv, margin, 1.0 - margin) + vec2(cell % finish.sheet.z, cell / finish.sheet.z)) / vec2(finish.sheet.zw);
    vec4 texel = textureLod(sheet, uv, level);
    return vec4(texel.rgb * texel.a, texel.a);
}

bool uses(Finish finish, uint sheet) { return (SHEETS >> sheet & 1) != 0 && (finish.sheet.x & 0xffff) == sheet; }

vec4 texel_of(Finish finish, vec2 uv, uint cell) {
    if (uses(finish, 0)) return own_texel(sheet0, finish, uv, cell);
    if (uses(finish, 1)) return own_texel(sheet1, finish, uv, cell);
    if (uses(finish, 2)) return own_texel(sheet2, finish, uv, cell);
    if (uses(finish, 3)) return own_texel(sheet3, finish, uv, cell);
    if (uses(finish, 4)) return own_texel(sheet4, finish, uv, cell);
    if (uses(finish, 5)) return host_texel(sheet5, finish, uv, cell);
    if (uses(finish, 6)) return host_texel(sheet6, finish, uv, cell);
    if (uses(finish, 7)) return host_texel(sheet7, finish, uv, cell);
    return vec4(1);
}

layout(constant_id = 32) const bool HAS_FLIPBOOKS = true;
layout(constant_id = 33) const bool HAS_NORMAL_MAPS = true;

// The frame's cell, `offset` cells on, blended with the next.
vec4 picture_at(Finish finish, vec2 at, uint offset) {
    vec2 uv = vec2(0.5, -0.5) * at + 0.5;
    uint cell = uint(finish.frame_width.x) + offset;
    float blend = fract(finish.frame_width.x);
    vec4 texel = texel_of(finish, uv, cell);
    return HAS_FLIPBOOKS && blend > 0.0 ? mix(texel, texel_of(finish, uv, cell + 1), blend) : texel;
}

vec3 normal_at(Finish finish, vec2 at) {
    vec3 normal = vec3(at, sqrt(max(1.0 - dot(at, at), 0.0)));
    // A normal map's cells follow those of its sprite.
    if (HAS_NORMAL_MAPS && finish.sheet.x >> 16 == LIGHTING_NORMAL_MAP) {
        normal = picture_at(finish, at, finish.sheet.z * finish.sheet.w).xyz * 2.0 - 1.0;
    }
    vec2 heading = finish.position_heading.zw;
    return vec3(heading * normal.x + vec2(-heading.y, heading.x) * normal.y, -normal.z) * inversesqrt(max(dot(normal, normal), 1e-12));
}

// `at` runs from -1 to 1 across the sprite, and `scene` is the distance of what is behind it.
vec4 shade(Brush brush, Finish finish, vec2 at, float scene) {
    if (COUNT_LAYERS) return vec4(1, 0, 0, 0);
    vec4 color = brush.color;
    if (HAS_PIXEL_LIGHT && finish.sheet.x >> 16 >= LIGHTING_SPHERE) {
        vec3 light = light_at(vec3(finish.position_heading.xy, brush.place.z), normal_at(finish, at));
        color.rgb = color.rgb * light + finish.emissive_hardness.rgb;
    }
    if (SHEETS != 0) color *= picture_at(finish, at, 0);
    float roundness = HAS_DISCS ? brush.place.w : 0.0;
    float opacity = max(1.0 - roundness * at.x * at.x - roundness * at.y * at.y, 0.0);
    if (HAS_SOFTNESS && finish.emissive_hardness.w > 0.0) opacity *= clamp(min(scene - brush.place.z, 1e12) * finish.emissive_hardness.w, 0.0, 1.0);
    return color * opacity;
}
