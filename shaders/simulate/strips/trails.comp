#version 460
// Moves the trails on by a step: count each workgroup's points, sum those up, and write.
//
// Each step copies them from one half of their buffer to the other, packed in the order of their particles. So trails
// of any length share it with no gaps and no free list, and a replay puts each in the same place.
#pragma variants count sum write
#include "include/dispatch.glsl"
#include "include/lineage.glsl"
#include "include/particle.glsl"
#include "simulate/strips/trail_point.glsl"
layout(local_size_x = WIDE_GROUP) in;
#include "include/scan.glsl"

layout(push_constant) uniform TrailsPush {
    vec3 shift;    // of the origin, since the last such pass
    uint buckets;
    uint from;     // the half that holds them, or NO_TRAIL
    uint to;
    uint room;     // in each half
} push;

#include "simulate/kin/watched.glsl"
// For each workgroup, its points, and then those of the workgroups before it.
layout(std430) buffer GroupPoints { uint group_points[]; };

#ifdef VARIANT_SUM
layout(std430) buffer CounterBuffer { Counters counters; };

void main() {
    uvec2 groups = share_of(pool_lists.motion_groups[MOTION_WATCHED].x);
    uint share = 0;
    for (uint group = groups.x; group < groups.y; group++) share += group_points[group];
    uint wanted;
    uint first = sum_before(share, wanted);
    for (uint group = groups.x; group < groups.y; group++) {
        uint points = group_points[group];
        group_points[group] = first;
        first += points;
    }
    if (gl_LocalInvocationIndex == 0) counters.kin.trails = StripCount(groups_for(min(wanted, push.room), WIDE_GROUP), wanted, min(wanted, push.room));
}
#else
layout(std430) readonly buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer Particles { PoolParticle particles[]; };

uint spawner_in(uint slot) { return particles[slot].spawner_and_seed >> WIDE_SEED_BITS; }

uint points_of(uint slot) { return slot != NO_SLOT && particles[slot].age < DEAD_AGE ? kins[spawner_in(slot)].trail_points : 0; }

#ifdef VARIANT_COUNT
void main() {
    uint total;
    sum_before(points_of(watched_slot()), total);
    if (gl_LocalInvocationIndex == 0) group_points[gl_WorkGroupID.x] = total;
}
#else
layout(std430) buffer Lineages { Lineage lineages[]; };
layout(std430) buffer TrailPoints { TrailPoint trail_points[]; };
#include "simulate/kin/path.glsl"

// What is left to do for one trail, once its own invocation has written the new samples.
struct Copy {
    uint first; // among the workgroup's points
    uint from;  // its old first point, or NO_TRAIL
    uint word;  // its slot, the number of new samples as the index, and whether it is CUT after them
};

shared Copy copies[WIDE_GROUP];

// Whether a trail of that many points is still where a lineage says. An edit, or a lack of room, may have ended it.
bool is_intact(uint first, uint slot, uint points) {
    if (push.from == NO_TRAIL || first < push.from || first - push.from >= push.room - points + 1) return false;
    return (trail_points[first + points - 1].word & ~CUT) == (slot | points - 1 << INDEX_SHIFT);
}

// Returns the copy's word.
uint take_samples(uint slot, uint points, uint first) {
    Kin kin = kins[spawner_in(slot)];
    float age = particles[slot].age;
    uint taken = age < 0.0 ? 0 : last_sample(age, kin.trail_interval) + 1;
    uint fresh = min(taken - lineages[slot].serial, points);
    Path path = path_of(slot);
    for (uint index = 0; index < fresh; index++) {
        vec3 position = body_at(path, float(taken - 1 - index) * kin.trail_interval).position;
        trail_points[first + index] = TrailPoint(position, slot | index << INDEX_SHIFT);
    }
    bool is_cut = lineages[slot].strip != kin.cuts;
    lineages[slot].strip = kin.cuts;
    lineages[slot].serial = taken;
    return slot | fresh << INDEX_SHIFT | uint(is_cut) * CUT;
}

void copy_point(uint point, uint to) {
    uint lane = 0;
    for (uint step = WIDE_GROUP / 2; step != 0; step /= 2) lane += step * uint(copies[lane + step].first <= point);
    Copy copy = copies[lane];
    TrailPoint head = TrailPoint(vec3(0), copy.word);
    uint index = point - copy.first;
    uint fresh = index_in(head);
    // These have been written already.
    if (index < fresh && fresh != BLANK) return;
    TrailPoint old = TrailPoint(vec3(0), CUT);
    if (copy.from != NO_TRAIL) old = trail_points[copy.from + index - fresh];
    uint cut = (old.word | copy.word * uint(index == fresh)) & CUT;
    trail_points[to] = TrailPoint(old.position + push.shift, slot_in(head) | (fresh == BLANK ? BLANK : index) << INDEX_SHIFT | cut);
}

void main() {
    uint slot = watched_slot();
    uint points = points_of(slot);
    uint total;
    uint before = sum_before(points, total);
    uint group_first = min(group_points[gl_WorkGroupID.x], push.room);
    uint room = push.room - group_first;
    Copy copy = Copy(before, NO_TRAIL, BLANK << INDEX_SHIFT);
    if (points != 0) {
        bool fits = before + points <= room;
        if (fits && is_intact(lineages[slot].trail, slot, points)) copy.from = lineages[slot].trail;
        if (fits) copy.word = take_samples(slot, points, push.to + group_first + before);
        lineages[slot].trail = fits ? push.to + group_first + before : NO_TRAIL;
    }
    // All invocations share the copying, so that neighbours take neighbouring points.
    copies[gl_LocalInvocationIndex] = copy;
    barrier();
    for (uint point = gl_LocalInvocationIndex; point < min(total, room); point += WIDE_GROUP) {
        copy_point(point, push.to + group_first + point);
    }
}
#endif
#endif
