#version 460
// A key-index pair for each entry, to sort the storage by: Sylvan's section 3.2.4.1.
#pragma variants pool stream
#include "include/source.glsl"
#include "simulate/sort_key.glsl"
#include "sort/size.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform StorageKeysPush {
    SortKey by;
    uint pair_count;
} push;

layout(std430) writeonly buffer Pairs { Pair pairs[]; };
layout(std430) writeonly buffer SortSizeBuffer { SortSize size; };

uint storage_key(Particle particle) {
#ifdef VARIANT_POOL
    // The list comes first, so that a particle only ever moves to a slot of its own list.
    uint cell = cell_key(push.by, particle.position, uvec3(8));
    return spawners[particle.spawner].list << (32 - LIST_BITS) | cell;
#else
    return key_of(push.by, particle.position);
#endif
}

void main() {
    uint entry = gl_GlobalInvocationID.x;
    if (entry == 0) size = sort_size(counters.entries, counters.entries);
    if (entry >= push.pair_count) return;
    pairs[entry] = Pair(entry < counters.entries ? storage_key(particle_in(slot_of(entry))) : NO_KEY, entry);
}
