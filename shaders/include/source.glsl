// Read access to the source that the shader's variant names. Each source defines:
//
//   uint slot_of(uint entry)                  the slot of an entry below counters.entries
//   uint place_of(uint entry, uint slot)      its place once the buckets before BUCKET_MULTIPLY are merged
//   Handle handle_of(uint slot)               the least that tells whose particle it is
//   Origin origin_of(uint spawner)            what that spawner's particles share
//   Particle load_particle(Handle, Origin)
#include "include/particle.glsl"

#ifdef WRITES_COUNTERS
layout(std430) buffer CounterBuffer { Counters counters; };
#else
layout(std430) readonly buffer CounterBuffer { Counters counters; };
#endif
// Some passes that read a source have no storage buffer to spare.
layout(std140) uniform Buckets { Bucket buckets[BUCKETS]; };

struct Handle {
    uint slot;
    uint spawner;
    uint found; // what else came with the spawner: a pool particle's seed, or a batch
};

#if defined(VARIANT_POOL)
#include "simulate/pool/read.glsl"
#elif defined(VARIANT_STREAM)
#include "simulate/stream/read.glsl"
#elif defined(VARIANT_STATELESS)
#include "simulate/stateless/read.glsl"
#elif defined(VARIANT_HOST)
#include "simulate/fed/read.glsl"
#endif

Particle particle_in(uint slot) {
    Handle handle = handle_of(slot);
    return load_particle(handle, origin_of(handle.spawner));
}

// Its index in a view's buffers. `numbering` is one of NUMBERED_.
uint sprite_in(uint numbering, uint entry, uint slot) {
    return numbering == NUMBERED_BY_SLOT ? slot : numbering == NUMBERED_MERGED ? place_of(entry, slot) : entry;
}
