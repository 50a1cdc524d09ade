#version 460
#include "draw/meshes/mesh.glsl"
#include "draw/stored_travels.glsl"
#include "include/axes.glsl"
#include "sort/pair.glsl"
#define VARYING out
#include "draw/meshes/surface.glsl"

layout(std430) readonly buffer MeshDraws { MeshDraw mesh_draws[]; };
layout(std430) readonly buffer MeshTransforms { MeshTransform transforms[]; };
layout(std430) readonly buffer Pairs { Pair pairs[]; };
// After the indices, a position and a normal for each vertex.
layout(std430) readonly buffer MeshWords { float words[]; };
#ifdef HOOKS_SHADE
layout(std430) readonly buffer MeshIdentities { Identity identities[]; };
#endif

// The transforms are for meshes in the host's axes.
vec3 vector_at(uint word) { return to_host_axes(vec3(words[word], words[word + 1], words[word + 2])); }

void main() {
    uint index = mesh_draws[push.emitter].first_transform + gl_InstanceIndex;
    MeshTransform transform = transforms[index];
    mat4x3 to_world = transpose(mat3x4(transform.rows[0], transform.rows[1], transform.rows[2]));
    uint word = push.first_vertex + 6 * gl_VertexIndex;
    // Its centre goes to view space first, so that far from the origin its shape is not rounded.
    passed_position = to_view(from_host(to_world[3]) - push.reference) + to_view_axes(from_host_axes(mat3(to_world) * vector_at(word)));
    // Its axes are at right angles, so dividing by their squared lengths gives the inverse's transpose.
    vec3 squares = max(vec3(dot(to_world[0], to_world[0]), dot(to_world[1], to_world[1]), dot(to_world[2], to_world[2])), 1e-30);
    passed_normal = to_view_axes(from_host_axes(mat3(to_world) * (vector_at(word + 3) / squares))) * sqrt(squares.x);
    passed_color = transform.color;
    passed_emissive = transform.emissive;
    passed_travel = travel_of(pairs[index].value);
#ifdef HOOKS_SHADE
    passed_identity = identities[index];
#endif
    vec3 projected = to_homogeneous(passed_position, 1.0);
    gl_Position = vec4(projected.xy / view.size * 2.0 - projected.z, dot(view.z_row, vec2(passed_position.z, 1)), projected.z);
}
