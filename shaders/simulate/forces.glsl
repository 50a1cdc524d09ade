// The forces that depend on where a particle is.
#include "include/particle.glsl"
#include "include/random.glsl"
#include "include/rotation.glsl"

// A bit for each FORCE_ kind in use, and the number of field images.
layout(constant_id = 6) const uint FORCE_KINDS = 0xff;
layout(constant_id = 7) const uint FIELDS = MAX_FIELDS;
const bool HAS_FORCES = FORCE_KINDS != 0;

// Each force has a frame of its own: a vortex turns about its Y axis, and a field's box starts at its origin.
struct Force {
    vec4 rotation;
    vec3 position; // at the end of the step
    uint kind;
    vec3 velocity;
    float strength;
    vec3 inverse_size; // of a field's box
    float radius;      // 0 for none
    vec3 scale;        // vector = texel x scale + bias
    float pull;        // of a vortex; an attractor's softening, squared; a curl's cells across its box
    vec3 bias;
    uint source;       // a field's image, or a curl's seed
    uint flags;
};

layout(std430) readonly buffer Forces { Force forces[]; };
layout(set = 0) uniform sampler3D field0, field1, field2, field3, field4, field5;

bool is_kind(Force force, uint kind) { return (FORCE_KINDS >> kind & 1) != 0 && force.kind == kind; }

// The sampler repeats, so a field that does not is kept half a texel from its edges.
vec3 sample_field(sampler3D field, vec3 at, bool tiles) {
    vec3 margin = 0.5 / vec3(textureSize(field, 0));
    return textureLod(field, tiles ? at : clamp(at, margin, 1.0 - margin), 0.0).xyz;
}

vec3 field_at(uint image, vec3 at, bool tiles) {
    if (FIELDS > 5 && image == 5) return sample_field(field5, at, tiles);
    if (FIELDS > 4 && image == 4) return sample_field(field4, at, tiles);
    if (FIELDS > 3 && image == 3) return sample_field(field3, at, tiles);
    if (FIELDS > 2 && image == 2) return sample_field(field2, at, tiles);
    if (FIELDS > 1 && image == 1) return sample_field(field1, at, tiles);
    return sample_field(field0, at, tiles);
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

// In the force's frame: xyz is the push, and w the drag of a flow.
vec4 force_at(Force force, vec3 point) {
    if (is_kind(force, FORCE_ATTRACTOR)) {
        float squared = dot(point, point);
        if (force.radius > 0.0) return vec4(squared < force.radius * force.radius ? -normalize_or(point, vec3(0)) * force.strength : vec3(0), 0);
        float inverse = inversesqrt(max(squared + force.pull, 1e-12));
        return vec4(-point * inverse * force.strength * inverse * inverse, 0);
    }
    if (is_kind(force, FORCE_VORTEX)) {
        float distance = length(point.xz);
        vec3 outward = normalize_or(vec3(point.x, 0, point.z), vec3(0));
        // Rankine's profile: rising to the radius, and falling beyond it.
        float profile = force.radius > 0.0 ? min(distance / force.radius, force.radius / max(distance, 1e-12)) : 1.0;
        return vec4((vec3(outward.z, 0, -outward.x) * force.strength - outward * force.pull) * profile, 0);
    }
    vec3 at = point * force.inverse_size;
    bool tiles = (force.flags & FIELD_TILES) != 0;
    if (!tiles && any(greaterThan(abs(at - 0.5), vec3(0.5)))) return vec4(0);
    vec3 vector = vec3(0);
    if (is_kind(force, FORCE_FIELD)) vector = field_at(force.source, at, tiles);
    if (is_kind(force, FORCE_CURL)) vector = curl_at(at * force.pull, force.inverse_size, force.source);
    return vec4(vector * force.scale + force.bias, (force.flags & FIELD_FLOWS) != 0 ? 1 : 0) * force.strength;
}

// The sum of all forces, `before` seconds before the end of the step.
vec4 forces_at(uvec3 range, vec3 position, float before) {
    vec4 sum = vec4(0);
    for (uint i = first_in(range); i < range.z; i = next_in(range, i)) {
        Force force = forces[i];
        vec4 local = force_at(force, unrotate(force.rotation, position + force.velocity * before - force.position));
        sum += vec4(rotate(force.rotation, local.xyz), local.w);
    }
    return sum;
}
