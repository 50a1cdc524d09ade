#version 460
// The twin of `Tone::apply` in tone.rs. The window's format encodes the result as sRGB.

uniform sampler2D canvas;
layout(push_constant) uniform PresentPush {
    float exposure;
    uint filmic;
    uint is_gamma_encoded;
} push;

layout(location = 0) in vec2 in_uv;
layout(location = 0) out vec4 out_color;

void main() {
    vec3 light = textureLod(canvas, in_uv, 0).rgb;
    if (push.is_gamma_encoded != 0) light = mix(pow((light + 0.055) / 1.055, vec3(2.4)), light / 12.92, lessThan(light, vec3(0.04045)));
    vec3 x = clamp(light * push.exposure, 0.0, 100.0);
    if (push.filmic != 0) x = x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
    out_color = vec4(min(x, 1.0), 1);
}
