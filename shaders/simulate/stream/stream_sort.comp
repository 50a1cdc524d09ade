#version 460
// One pass of the network over the stream itself: Sylvan's section 3.2.4.2.
#include "include/constants.glsl"
#include "simulate/sort_key.glsl"
#include "simulate/stream/stream.glsl"
#include "sort/network.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform StreamSortPush {
    NetworkPass pass;
    SortKey by;
} push;

layout(std430) buffer Particles { StreamParticle particles[]; };

// Particles change slots here, so ties go by seed. The dead keep their last place, where they
// disturb nothing.
Pair rank(StreamParticle stored) { return Pair(key_of(push.by, unpack_position(stored)), clock_of(stored)); }

void main() {
    if (gl_GlobalInvocationID.x >= push.pass.comparisons) return;
    uint low = lower_index(push.pass, gl_GlobalInvocationID.x);
    uint high = low + push.pass.stride;
    StreamParticle a = particles[low];
    StreamParticle b = particles[high];
    if (goes_after(rank(a), rank(b))) {
        particles[low] = b;
        particles[high] = a;
    }
}
