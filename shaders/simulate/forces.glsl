// The forces that depend on where a particle is.
#ifndef FORCES_GLSL
#define FORCES_GLSL
#include "include/particle.glsl"
#include "include/random.glsl"
#include "include/rotation.glsl"
#include "simulate/guided/weight.glsl"

// A bit for each FORCE_ kind that the pipeline takes.
layout(constant_id = 6) const uint FORCE_KINDS = 0xff;
const bool HAS_FORCES = FORCE_KINDS != 0;

// The library's own fields, its copies of the host's, and those of the host's that are read in place.
layout(set = 0) uniform sampler3D field_atlas, copied_fields;
layout(set = 0) uniform sampler3D live_field0, live_field1, live_field2, live_field3, live_field4, live_field5;

bool is_force(uint index, uint kind) { return (FORCE_KINDS >> kind & 1) != 0 && forces[index].kind == kind; }

// A stored field repeats its first texels after its last, so that the filter can wrap within its box.
vec3 stored_vector(sampler3D atlas, uvec3 texels, vec3 at, bool tiles) {
    vec3 size = vec3(texels >> 16);
    vec3 texel = tiles ? fract(at - 0.5 / size) * size : clamp(at * size - 0.5, vec3(0), size - 1.0);
    return textureLod(atlas, (vec3(texels & 0xffff) + texel + 0.5) / vec3(textureSize(atlas, 0)), 0.0).xyz;
}

// The sampler repeats, so a field that does not is kept half a texel from its edges.
vec3 live_vector(sampler3D field, vec3 at, bool tiles) {
    vec3 margin = 0.5 / vec3(textureSize(field, 0));
    return textureLod(field, tiles ? at : clamp(at, margin, 1.0 - margin), 0.0).xyz;
}

vec3 lent_vector(Force force, vec3 at, bool tiles) {
    switch (force.source) {
    case 0: return live_vector(live_field0, at, tiles);
    case 1: return live_vector(live_field1, at, tiles);
    case 2: return live_vector(live_field2, at, tiles);
    case 3: return live_vector(live_field3, at, tiles);
    case 4: return live_vector(live_field4, at, tiles);
    case 5: return live_vector(live_field5, at, tiles);
    default: return stored_vector(copied_fields, force.texels, at, tiles);
    }
}

// The curl of a smooth random vector potential, which neither gathers particles nor spreads them:
// Bridson and others, "Curl-Noise for Procedural Fluid Flow", 2007. `density` is in cells a metre.
vec3 curl_at(vec3 at, vec3 density, uint seed) {
    vec3 f = fract(at);
    vec3 blend = f * f * f * (f * (f * 6.0 - 15.0) + 10.0);
    vec3 slope = 30.0 * f * f * (f - 1.0) * (f - 1.0) * density / length(density);
    vec3 curl = vec3(0);
    for (uint corner = 0; corner < 8; corner++) {
        uvec3 side = uvec3(corner, corner >> 1, corner >> 2) & 1;
        uvec3 cell = (uvec3(ivec3(floor(at))) + side) % CURL_PERIOD;
        vec3 weight = mix(1.0 - blend, blend, bvec3(side));
        vec3 gradient = mix(-slope, slope, bvec3(side)) * weight.yzx * weight.zxy;
        curl += cross(gradient, 2.0 * unit(hash4(uvec4(cell, seed))).xyz - 1.0);
    }
    return curl;
}

vec3 attractor_at(Force force, vec3 point) {
    float squared = dot(point, point);
    if (force.radius > 0.0) return squared < force.radius * force.radius ? -normalize_or(point, vec3(0)) * force.strength : vec3(0);
    float inverse = inversesqrt(max(squared + force.pull, 1e-12));
    return -point * inverse * force.strength * inverse * inverse;
}

vec3 vortex_at(Force force, vec3 point) {
    float distance = length(point.xz);
    vec3 outward = normalize_or(vec3(point.x, 0, point.z), vec3(0));
    // Rankine's profile: rising to the radius, and falling beyond it.
    float profile = force.radius > 0.0 ? min(distance / force.radius, force.radius / max(distance, 1e-12)) : 1.0;
    return (vec3(outward.z, 0, -outward.x) * force.strength - outward * force.pull) * profile;
}

vec4 field_at(uint index, vec3 point) {
    vec3 at = point * forces[index].inverse_size;
    uint flags = forces[index].flags;
    bool tiles = (flags & FIELD_TILES) != 0;
    if (!tiles && any(greaterThan(abs(at - 0.5), vec3(0.5)))) return vec4(0);
    vec3 vector = vec3(0);
    if (is_force(index, FORCE_FIELD)) vector = stored_vector(field_atlas, forces[index].texels, at, tiles);
    if (is_force(index, FORCE_LENT)) vector = lent_vector(forces[index], at, tiles);
    if (is_force(index, FORCE_CURL)) vector = curl_at(at * forces[index].pull, forces[index].inverse_size, forces[index].source);
    Force force = forces[index];
    return vec4(vector * force.scale + force.bias, (flags & FIELD_FLOWS) != 0 ? 1 : 0) * force.strength;
}

// In the force's frame: xyz is the push, and w the drag of a flow.
vec4 force_at(uint index, vec3 point) {
    if (is_force(index, FORCE_ATTRACTOR)) return vec4(attractor_at(forces[index], point), 0);
    if (is_force(index, FORCE_VORTEX)) return vec4(vortex_at(forces[index], point), 0);
    return field_at(index, point);
}

// One force in the world, `before` seconds before the end of the step.
vec4 push_of(uint index, vec3 position, float before) {
    Force force = forces[index];
    vec4 local = force_at(index, unrotate(force.rotation, position + force.velocity * before - force.position));
    return vec4(rotate(force.rotation, local.xyz), local.w);
}

vec4 forces_at(uvec3 range, Subject subject, vec3 position, float before) {
    vec4 sum = vec4(0);
    for (uint i = first_in(range); i < range.z; i = next_in(range, i)) {
#ifdef VARIANT_GUIDED
        // A follower has been carried to the end of the step, and meets its instance's forces there.
        if (forces[i].kind < FORCE_UNIFORM) sum += weight_of(i, subject).x * push_of(i, position, before * (1.0 - subject.follow));
#else
        sum += push_of(i, position, before);
#endif
    }
    return sum;
}

#endif
