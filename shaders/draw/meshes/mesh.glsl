// A view's meshes: a transform for each particle, and an indirect draw for each emitter. Hosts read both, so their
// layouts never change.
//
//   mesh_keys -> sort_chunks -> merge_chunks -> mesh_transforms
//
// The sort puts each emitter's together, and within those the opaque front to back and the blended back to front.
#ifndef MESH_GLSL
#define MESH_GLSL

struct MeshTransform {
    vec4 rows[3];  // from the mesh to the world, both in the host's axes and units
    vec4 color;
    vec3 emissive;
    float lived;
    vec3 velocity;
    float random;
};

// It starts as a VkDrawIndexedIndirectCommand.
struct MeshDraw {
    uint index_count;
    uint instance_count;
    uint first_index;
    int vertex_offset;
    uint first_instance; // always 0, since any other is a feature of the device
    uint first_transform;
    uint is_far_first;
    uint spare;
};

// The rest of a key is the depth.
const uint EMITTER_SHIFT = 20;

#endif
