#version 460
#include "draw/outputs.glsl"
#define VARYING in
#include "draw/meshes/surface.glsl"

layout(constant_id = 48) const bool IS_OPAQUE = true;

void main() {
    // Both sides show, and the one that is seen is the front. Its plane tells which, however the host's
    // viewport is flipped.
    vec3 plane = cross(dFdx(passed_position), dFdy(passed_position));
    vec3 normal = passed_normal * inversesqrt(max(dot(passed_normal, passed_normal), 1e-30));
    if (sign(dot(plane, normal)) * sign(dot(plane, ray_to(passed_position))) > 0.0) normal = -normal;
    Light light = light_at(daylight(view.all_lamps), passed_position, normal);
#ifdef HOOK_LIGHT
    light = hooked_light(light, passed_identity, passed_position, normal);
#endif
    vec4 color = vec4(passed_color.rgb * sum_of(light) + passed_emissive, 1);
    if (!IS_OPAQUE) color = vec4(color.rgb, mix(alpha_of_adding(), 1.0, push.covering)) * passed_color.a;
#ifdef HOOK_PIXEL
    color = hooked_pixel(color, !IS_OPAQUE && push.covering == 0.0, passed_identity, passed_position, vec2(0));
    if (IS_OPAQUE) color = vec4(color.rgb / max(color.a, 1e-30), 1);
#endif
    put_outputs(color, passed_position, passed_travel);
}
