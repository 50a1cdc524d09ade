#version 460
// Gives each mesh in the view's layers a pair. None is culled, since it may cast a shadow into the view.
#define VARIANT_POOL
#include "draw/meshes/mesh.glsl"
#include "draw/view.glsl"
#include "draw/view_counters.glsl"
#include "include/kin.glsl"
#include "include/source.glsl"
#include "sort/pair.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform MeshKeysPush {
    uint room;
    uint layers;
} push;

layout(std430) buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) readonly buffer MeshDraws { MeshDraw mesh_draws[]; };
layout(std430) writeonly buffer Pairs { Pair pairs[]; };

void main() {
    Bucket bucket = buckets[BUCKET_MESHES];
    if (gl_GlobalInvocationID.x == 0) view_counters.merged = bucket.end - bucket.first;
    if (gl_GlobalInvocationID.x >= min(bucket.end - bucket.first, push.room)) return;
    uint slot = slot_of(bucket.first + gl_GlobalInvocationID.x);
    Particle particle = particle_in(slot);
    if (!particle.alive || particle.settling || (kins[particle.spawner].layers & push.layers) == 0) return;
    uint emitter = spawners[particle.spawner].emitter;
    // A float's exponent and 12 bits more, to one part in 4,096.
    uint depth = floatBitsToUint(max(to_view(particle.position).z, 1e-30)) >> 31 - EMITTER_SHIFT;
    if (mesh_draws[emitter].is_far_first != 0) depth = (1u << EMITTER_SHIFT) - 1 - depth;
    pairs[atomicAdd(view_counters.pairs, 1)] = Pair(emitter << EMITTER_SHIFT | depth, slot);
}
