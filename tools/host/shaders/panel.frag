#version 460
// egui means its colours to be blended as sRGB, and the window blends in linear light. Decoding the
// premultiplied colour, and the share of the background that stays, gives the same over dark ground.

uniform sampler2D atlas;

layout(location = 0) in vec2 in_uv;
layout(location = 1) in vec4 in_color;
layout(location = 0) out vec4 out_color;

void main() {
    vec4 color = in_color * textureLod(atlas, in_uv, 0);
    vec3 linear = mix(color.rgb / 12.92, pow((color.rgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, color.rgb));
    out_color = vec4(linear, 1.0 - pow(max(1.0 - color.a, 0.0), 1.5));
}
