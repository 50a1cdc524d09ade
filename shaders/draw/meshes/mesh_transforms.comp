#version 460
// Writes the meshes' transforms in the order of their pairs, and sizes each emitter's draw.
#define VARIANT_POOL
#include "draw/load_sprite.glsl"
#include "draw/meshes/mesh.glsl"
#include "draw/view_counters.glsl"
#include "include/axes.glsl"
#include "sort/pair.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform MeshTransformsPush { vec3 reference; } push; // the source's, in the world

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer Pairs { Pair pairs[]; };
layout(std430) buffer MeshDraws { MeshDraw mesh_draws[]; };
layout(std430) writeonly buffer MeshTransforms { MeshTransform transforms[]; };
#ifdef HOOKS_SHADE
layout(std430) writeonly buffer MeshIdentities { Identity identities[]; };
#endif

uint emitter_at(uint index) { return index < view_counters.pairs ? pairs[index].key >> EMITTER_SHIFT : ~0u; }

mat3 turned(vec4 rotation, mat3 axes) { return mat3(rotate(rotation, axes[0]), rotate(rotation, axes[1]), rotate(rotation, axes[2])); }

// It stands as its instance does, and spins about its Y; or has its Z along its motion, and spins about that.
// Then it tumbles.
mat3 axes_of(Particle particle, Look look, Posing posing, vec2 random) {
    mat3 axes = turned(rotation_of(spawners[particle.spawner].rotation), mat3(1));
    vec3 heading = direction_of(particle.velocity);
    bool has_heading = posing.facing == FACING_VELOCITY && heading != vec3(0);
    if (has_heading) axes = mat3(cross(top_for(heading), heading), top_for(heading), heading);
    float seconds = seconds_spun(particle, look.spin_damping, posing.spin_keys);
    vec4 spin = turn_by(TAU * (posing.facing == FACING_VELOCITY ? axes[2] : axes[1]), fract(angle_of(look, random, seconds)));
    return turned(composed(tumble_of(posing, particle.seed, seconds), spin), axes);
}

// The same turn and scale, for a mesh that is modelled in the host's axes.
mat3 in_host_axes(mat3 axes) {
    mat3 turn = mat3(to_host_axes(vec3(1, 0, 0)), to_host_axes(vec3(0, 1, 0)), to_host_axes(vec3(0, 0, 1)));
    return turn * axes * transpose(turn);
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= view_counters.pairs) return;
    uint emitter = emitter_at(index);
    // The two ends of an emitter's run add up to its length.
    if (emitter_at(index - 1) != emitter) {
        mesh_draws[emitter].first_transform = index;
        atomicAdd(mesh_draws[emitter].instance_count, -index);
    }
    if (emitter_at(index + 1) != emitter) atomicAdd(mesh_draws[emitter].instance_count, index + 1);

    uint slot = pairs[index].value;
    Particle particle = particle_in(slot);
    Look look = look_at(emitter);
    Posing posing = looks[emitter].posing;
    float lived = share_lived(particle);
    vec4 random = randoms_of(particle.seed);
    float width = width_of(particle, look, lived) * spawners[particle.spawner].scale;
    vec2 size = size_of(particle, posing, width, lived);
    mat3 axes = axes_of(particle, look, posing, random.xy);
    axes = in_host_axes(mat3(axes[0] * size.x, axes[1] * size.y, axes[2] * size.x));
    mat3x4 rows = transpose(mat4x3(axes[0], axes[1], axes[2], to_host(particle.position + push.reference)));

    look.lighting = LIGHTING_SPHERE | LIGHTING_AT_PIXELS;
    vec4 tint = with_inherited(spawners[particle.spawner].tint, look, slot);
    Tone tone = tone_of(particle, look, tint, lived, random.w, to_view(particle.position), vec3(0));
    transforms[index] = MeshTransform(vec4[](rows[0], rows[1], rows[2]), tone.color, tone.emissive, lived, to_host(particle.velocity), random.z);
#ifdef HOOKS_SHADE
    identities[index] = identity_of(particle);
#endif
}
