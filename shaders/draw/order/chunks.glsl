// A sort of any number of lists in few dispatches, for pairs that come in any order:
//
//   sort_chunks -> merge_chunks, up to MOST_MERGES times
//
// A list is cut into chunks that fit shared memory. Each is sorted there, and then many runs are merged at once. Each
// merge moves a list to the other half of its memory, so a list starts in whichever half lets it end in the first.
#ifndef CHUNKS_GLSL
#define CHUNKS_GLSL
#include "include/constants.glsl"

struct Chunk {
    uint tile;
    uint first; // of its list
    uint count; // of its list
    uint index; // among its list's chunks
};

struct Merging {
    uint capacity; // pairs in each half of the memory
    uint fan_bits; // a merge joins 2^fan_bits runs
};

// There can be more chunks than a dispatch is wide.
const uint CHUNKS_ACROSS = 32768;

uvec4 chunk_groups(uint chunks) { return uvec4(min(chunks, CHUNKS_ACROSS), divide_up(chunks, CHUNKS_ACROSS), 1, 0); }

#ifndef IN_VERTEX_SHADER
uint this_chunk() { return gl_WorkGroupID.y * CHUNKS_ACROSS + gl_WorkGroupID.x; }

// Neighbouring tiles are about equally deep. A device that gives each core one long run of workgroups takes them in
// strides of a prime, so that no core gets all the deep ones.
layout(constant_id = 46) const uint CHUNK_STRIDE = 1;

uint dealt_chunk(uint count) { return CHUNK_STRIDE == 1 || count % CHUNK_STRIDE == 0 ? this_chunk() : this_chunk() * CHUNK_STRIDE % count; }
#endif

uint chunks_for(uint count) { return max(divide_up(count, BITONIC_BLOCK), 1); }

uint merges_for(uint count, Merging merging) { return divide_up(findMSB(chunks_for(count) - 1) + 1, merging.fan_bits); }

// Where a list is before the merge with this number.
uint start_before(uint merge, Chunk chunk, Merging merging) {
    return chunk.first + (merges_for(chunk.count, merging) - merge & 1) * merging.capacity;
}

// A merge takes a workgroup for each WIDE_GROUP pairs of a chunk.
uvec4 merge_groups(uint chunks) { return uvec4(chunk_groups(chunks).xy, BITONIC_BLOCK / WIDE_GROUP, 0); }

#endif
