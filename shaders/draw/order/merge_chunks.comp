#version 460
// Merges several sorted runs into one. No two pairs are equal, so a pair's place is the number of smaller ones, which a
// binary search of each run tells. Four searches go side by side, so that their loads wait together.
#pragma variants tiles view
#extension GL_EXT_control_flow_attributes : require
#include "draw/order/chunks.glsl"
#include "draw/view_counters.glsl"
#include "include/texels.glsl"
#include "sort/pair.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform MergeChunksPush {
    Merging merging;
    uint merge; // which pass this is
} push;

layout(std430) readonly buffer ViewCounterBuffer { ViewCounters view_counters; };
layout(std430) buffer Lists { uvec2 lists[]; };
TEXELS Lists_texels;

#ifdef VARIANT_TILES
layout(std430) readonly buffer Chunks { Chunk chunks[]; };

Chunk find_chunk() {
    if (this_chunk() >= view_counters.deep_chunks) return Chunk(0, 0, 0, 0);
    return chunks[this_chunk()];
}
#else
Chunk find_chunk() { return Chunk(0, 0, view_counters.pairs, this_chunk()); }
#endif

Pair pair_at(uint index) {
    uvec2 words = HAS_LONG_VIEWS ? two_words_at(Lists_texels, index) : lists[index];
    return Pair(words.x, words.y);
}

// How many pairs of four runs are smaller than this one. The runs start at `firsts`, and are cut off at `end`.
uint smaller_in(Pair pair, uvec4 firsts, uint run, uint end) {
    uvec4 ends = min(firsts + run, end);
    uvec4 places = firsts;
    uint step = 1u << findMSB(ends.x - firsts.x);
    do {
        uvec4 probes = places + step;
        [[unroll]] for (uint i = 0; i < 4; i++) {
            bool is_smaller = goes_after(pair, pair_at(min(probes[i], end) - 1));
            places[i] = is_smaller && probes[i] <= ends[i] ? probes[i] : places[i];
        }
        step /= 2;
    } while (step != 0);
    places -= firsts;
    return places.x + places.y + places.z + places.w;
}

void main() {
    Chunk chunk = find_chunk();
    uint own = chunk.index * BITONIC_BLOCK + gl_WorkGroupID.z * WIDE_GROUP + gl_LocalInvocationIndex;
    if (own >= chunk.count || push.merge >= merges_for(chunk.count, push.merging)) return;
    uint from = start_before(push.merge, chunk, push.merging);
    uint run = BITONIC_BLOCK << push.merge * push.merging.fan_bits;
    uint joined = run << push.merging.fan_bits;
    uint place = own & ~(joined - 1);
    uint first = from + place;
    uint end = from + min(place + joined, chunk.count);
    Pair pair = pair_at(from + own);
    do {
        place += smaller_in(pair, first + uvec4(0, 1, 2, 3) * run, run, end);
        first += 4 * run;
    } while (first < end);
    lists[start_before(push.merge + 1, chunk, push.merging) + place] = uvec2(pair.key, pair.value);
}
