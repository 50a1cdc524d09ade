// The host's axes and its unit, for the few shaders that take or give its coordinates. See src/effect/axes.rs.
#ifndef AXES_GLSL
#define AXES_GLSL

layout(constant_id = 50) const bool HOST_HAS_Z_UP = false;
layout(constant_id = 51) const bool HOST_IS_LEFT_HANDED = false;
// In a metre.
layout(constant_id = 52) const float HOST_UNIT = 1.0;

vec3 mirrored_as_host(vec3 v) { return vec3(v.xy, mix(v.z, -v.z, HOST_IS_LEFT_HANDED)); }

vec3 to_host_axes(vec3 v) {
    v = mirrored_as_host(v);
    return mix(v, vec3(v.x, -v.z, v.y), bvec3(HOST_HAS_Z_UP));
}

vec3 from_host_axes(vec3 v) { return mirrored_as_host(mix(v, vec3(v.x, v.z, -v.y), bvec3(HOST_HAS_Z_UP))); }

vec3 to_host(vec3 v) { return to_host_axes(v) * HOST_UNIT; }

vec3 from_host(vec3 v) { return from_host_axes(v) / HOST_UNIT; }

#endif
