// The colour of a sprite at a point of it, for every draw path.
#include "draw/brush.glsl"
#include "draw/light.glsl"
#include "draw/picture.glsl"

// For the overdraw view: red counts the layers.
layout(constant_id = 15) const bool COUNT_LAYERS = false;

vec3 normal_at(Finish finish, vec2 at) {
    vec3 normal = vec3(at, sqrt(max(1.0 - dot(at, at), 0.0)));
    if (finish.sheet.x >> 16 == LIGHTING_NORMAL_MAP) normal = stored_picture(finish, at, finish.cells.zw).xyz * 2.0 - 1.0;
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
    if (HAS_DETAILS) color *= picture_at(finish, at);
    float roundness = HAS_DISCS ? brush.place.w : 0.0;
    float opacity = max(1.0 - roundness * at.x * at.x - roundness * at.y * at.y, 0.0);
    if (HAS_DETAILS && finish.emissive_hardness.w > 0.0) opacity *= clamp(min(scene - brush.place.z, 1e12) * finish.emissive_hardness.w, 0.0, 1.0);
    return color * opacity;
}
