// What a pixel's colour goes through before it joins the host's picture: the host's fog, and its encoding.
#ifndef FOR_TARGET_GLSL
#define FOR_TARGET_GLSL
#include "draw/view.glsl"

layout(constant_id = 53) const bool HAS_FOG = false;
layout(constant_id = 54) const bool IS_GAMMA_ENCODED = false;
// See outputs.glsl.
layout(constant_id = 55) const bool WRITES_MOTION = false;
// Whether this is a draw of what multiplies.
layout(constant_id = 36) const bool MULTIPLYING = false;

// What adds covers nothing, so its alpha is 0. If its opacity is needed, that is the alpha until the end, and negative.
#ifdef HOOK_PIXEL
const bool KEEPS_OPACITY = true;
#else
const bool KEEPS_OPACITY = IS_GAMMA_ENCODED;
#endif
const bool ADAPTS_COLOR = HAS_FOG || KEEPS_OPACITY;

// For each unit of opacity.
float alpha_of_adding() { return -float(KEEPS_OPACITY); }

// The share of the light from a point in view space that reaches the eye.
float clearness_at(vec3 position) {
    position = clamp(position, -1e12, 1e12);
    vec3 start = has_perspective() ? vec3(0) : vec3(position.xy, min(position.z, 0.0));
    vec2 ends = clamp(view.fog_thickening.xyz * mat2x3(start, position) + view.fog_thickening.w, -80.0, 40.0);
    float rise = abs(ends.x - ends.y);
    // The mean of an exponential between them. Its closed form cancels where they are close.
    float mean = exp(max(ends.x, ends.y)) * mix((1.0 - exp(-rise)) / max(rise, 0.01), 1.0 - 0.5 * rise, rise < 0.01);
    return exp(-view.fog_density * (mean * distance(position, start)));
}

vec4 fogged(vec4 color, float clearness) {
    if (MULTIPLYING) return color * clearness;
    return vec4(mix(view.fog_color * max(color.a, 0.0), color.rgb, clearness), color.a);
}

// The colour is encoded and its opacity is not, as in the host's own blending. So many faint sprites still
// add up as they should.
vec3 encoded(vec4 color) {
    float weight = max(abs(color.a), clamp(max(max(color.r, color.g), color.b), 1e-20, 1.0));
    vec3 straight = max(color.rgb / weight, 0.0);
    return mix(1.055 * pow(max(straight, 1e-6), vec3(1.0 / 2.4)) - 0.055, 12.92 * straight, lessThan(straight, vec3(0.0031308))) * weight;
}

// `color` is premultiplied, and `position` in view space.
vec4 for_target(vec4 color, vec3 position) {
    if (HAS_FOG) color = fogged(color, clearness_at(position));
    if (IS_GAMMA_ENCODED) color.rgb = encoded(color);
    return vec4(color.rgb, max(color.a, 0.0));
}

#endif
