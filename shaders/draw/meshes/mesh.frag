#version 460
#include "draw/light.glsl"
#define VARYING in
#include "draw/meshes/surface.glsl"

layout(constant_id = 48) const bool IS_OPAQUE = true;

layout(location = 0) out vec4 out_color;

void main() {
    // Both sides show, and the one that is seen is the front. Its plane tells which, however the host's viewport is flipped.
    vec3 plane = cross(dFdx(passed_position), dFdy(passed_position));
    vec3 normal = passed_normal * inversesqrt(max(dot(passed_normal, passed_normal), 1e-30));
    if (sign(dot(plane, normal)) * sign(dot(plane, ray_to(passed_position))) > 0.0) normal = -normal;
    vec3 color = passed_color.rgb * light_at(daylight(), passed_position, normal) + passed_emissive;
    out_color = IS_OPAQUE ? vec4(color, 1) : vec4(color, push.covering) * passed_color.a;
}
