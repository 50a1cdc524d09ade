#version 460
// Finds each ribbon particle's neighbours. `enter` puts all into a hash table by spawner, strip and serial,
// and `link` looks up the nearest serials that live. Nothing is kept from frame to frame, so no death or
// eviction can leave a stale link.
#pragma variants enter link
#include "include/dispatch.glsl"
#include "include/lineage.glsl"
#include "include/particle.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform RibbonsPush { uint room; } push; // a power of two

layout(std430) readonly buffer Buckets { Bucket buckets[]; };
layout(std430) readonly buffer AliveList { uint alive_list[]; };
layout(std430) readonly buffer Particles { PoolParticle particles[]; };
layout(std430) readonly buffer Lineages { Lineage lineages[]; };

// Half the table is empty, so this many only follow one another if an edit has made a ribbon of particles
// with no serials.
const uint MOST_PROBES = 64;

uint slot_of(uint point) { return alive_list[buckets[BUCKET_STRIPS].first + point]; }

uvec3 name_of(uint slot) { return uvec3(particles[slot].spawner_and_seed >> WIDE_SEED_BITS, lineages[slot].strip, lineages[slot].serial); }

uint cell_of(uvec3 name, uint probe) { return hash(name.z + hash(name.y + hash(name.x))) + probe & 2 * push.room - 1; }

#ifdef VARIANT_ENTER
layout(std430) buffer CounterBuffer { Counters counters; };
// A point's number plus one, or 0.
layout(std430) buffer RibbonTable { uint table[]; };

void main() {
    uint wanted = buckets[BUCKET_STRIPS].end - buckets[BUCKET_STRIPS].first;
    uint kept = min(wanted, push.room);
    uint point = gl_GlobalInvocationID.x;
    if (point == 0) counters.kin.ribbons = StripCount(groups_for(kept, WIDE_GROUP), wanted, kept);
    if (point >= kept || particles[slot_of(point)].age >= DEAD_AGE) return;
    uvec3 name = name_of(slot_of(point));
    for (uint probe = 0; probe < MOST_PROBES && atomicCompSwap(table[cell_of(name, probe)], 0, point + 1) != 0; probe++) {}
}
#else
layout(std430) readonly buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer RibbonTable { uint table[]; };
// The next older point and the next newer, or NO_JOINT.
layout(std430) writeonly buffer RibbonLinks { uvec2 links[]; };

uint find(uvec3 name) {
    uint found = NO_JOINT;
    for (uint probe = 0; probe < MOST_PROBES && found == NO_JOINT; probe++) {
        uint entered = table[cell_of(name, probe)];
        if (entered == 0) break;
        if (name_of(slot_of(entered - 1)) == name) found = entered - 1;
    }
    return found;
}

uint neighbour_of(uvec3 name, int way) {
    uint found = NO_JOINT;
    for (int gap = 1; gap <= int(RIBBON_REACH) && found == NO_JOINT; gap++) found = find(name + uvec3(0, 0, way * gap));
    return found;
}

void main() {
    uint point = gl_GlobalInvocationID.x;
    if (point >= counters.kin.ribbons.kept) return;
    uint slot = slot_of(point);
    uvec2 link = uvec2(NO_JOINT);
    if (particles[slot].age < DEAD_AGE) link = uvec2(neighbour_of(name_of(slot), -1), neighbour_of(name_of(slot), 1));
    links[point] = link;
}
#endif
