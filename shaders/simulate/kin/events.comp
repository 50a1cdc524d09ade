#version 460
// Acts on what has happened to the watched particles that have just been stepped. `count` adds up their children for
// sum_broods.comp. `act` then writes the broods, reports to the host, and frees the slots of the dead.
#pragma variants count act
#include "include/lineage.glsl"
#include "simulate/kin/brood.glsl"
#include "simulate/pool/pool.glsl"
#include "simulate/pool/write.glsl"
layout(local_size_x = WIDE_GROUP) in;
#include "include/scan.glsl"

layout(push_constant) uniform EventsPush {
    float seconds;
    float seconds_left; // of the frame
    uint buckets;
    uint has_broods;    // whether they have been counted
} push;

#include "simulate/kin/watched.glsl"
layout(std430) buffer Lineages { Lineage lineages[]; };
layout(std430) buffer BroodGroups { BroodGroup brood_groups[]; };
#include "simulate/kin/story.glsl"

// Bounds the work of one invocation. Each event takes one, and one more for each impact that it has to look past.
const uint MOST_WORK = 4096;

uint size_of_brood(Parentage parentage, uint identity, uint event) {
    vec2 random = unit(hash4(uvec4(identity, event, parentage.seed, 8))).xy;
    uint size = parentage.count.x + uint(random.y * float(parentage.count.y - parentage.count.x + 1));
    return random.x < parentage.chance ? min(size, parentage.count.y) : 0;
}

// Of one parent, or a running place among those of all.
struct Litter {
    uint births;
    uint broods;
};

#ifdef VARIANT_ACT
#include "simulate/kin/colors.glsl"
#include "simulate/kin/report.glsl"
layout(std430) writeonly buffer Broods { Brood broods[]; };

// Cuts the round's births off before this one, since its brood has no place.
void end_births_at(uint birth) {
    uvec4 asked = counters.kin.children;
    uvec4 kept = min(asked, birth - min(uvec4(asked.y + asked.z + asked.w, asked.z + asked.w, asked.w, 0), birth));
    uint dropped = asked.x + asked.y + asked.z + asked.w - birth;
    counters.kin.children = kept;
    add_wide(counters.kin.children_dropped, dropped);
}

void write_brood(Story story, uint child, uint event, Moment moment, uint size, Litter place) {
    if (place.broods == broods.length()) end_births_at(place.births);
    if (place.broods >= broods.length()) return;
    Parentage parentage = kins[child].parentage;
    uint slot = story.path.slot;
    Body body = body_at(story.path, moment.age);
    vec3 color = parentage.inherits_color != 0 ? color_of(slot, moment.age / max(story.life, 1e-20)) : vec3(1);
    uvec2 color_and_kind = packed_color(color) | uvec2(0, uint(parentage.trigger == TRIGGER_COLLISION) << 16);
    broods[place.broods] = Brood(body.position, time_of(story, moment), body.velocity * parentage.inherit_velocity, place.births,
                                 child, size, event * parentage.count.y, story.identity, color_and_kind, moment.normal, slot);
}
#endif

// Goes through a particle's broods, and returns what they add up to. It writes those that lie between two places.
Litter breed(inout Story story, Litter first, Litter end) {
    Litter litter = Litter(0, 0);
    float seconds = in_step(spawners[story.spawner], push.seconds).dt;
    uint work = MOST_WORK;
    for (uint child = kins[story.spawner].first_child; child != NO_SPAWNER; child = kins[child].parentage.next) {
        Parentage parentage = kins[child].parentage;
        if (parentage.trigger == TRIGGER_DISTANCE && story.odometer.x == story.odometer.y) measure(story);
        uvec2 events = events_of(story, parentage.trigger, parentage.every);
        uint cost = parentage.trigger == TRIGGER_DISTANCE ? 2 * (1 + story.path.impacts) : 1 + story.path.impacts / 4;
        // The latest are kept, since their children have the longest to live.
        uint taken = min(events.y - events.x, work / cost);
        work -= taken * cost;
        float mean = parentage.chance * 0.5 * float(parentage.count.x + parentage.count.y);
        uint dropped = uint(min(float(events.y - events.x - taken) * mean + 0.5, 4e9));
        uint cut = 0;
        uint unseen = 0;
        for (uint event = events.y - taken; event < events.y; event++) {
            uint size = size_of_brood(parentage, story.identity, event);
            if (size == 0) continue;
            Moment moment = moment_of(story, parentage.trigger, parentage.every, event);
            if (time_of(story, moment) + parentage.life < seconds) {
                unseen += size;
                continue;
            }
#ifdef VARIANT_ACT
            Litter place = Litter(min(first.births + litter.births, end.births), first.broods + litter.broods);
            if (place.broods < end.broods) write_brood(story, child, event, moment, size, place);
#endif
            uint asked = min(size, MOST_ASKED - litter.births);
            cut += size - asked;
            litter = Litter(litter.births + asked, litter.broods + 1);
        }
#ifdef VARIANT_COUNT
        add_wide(counters.kin.children_dropped, dropped);
        add_wide(counters.kin.children_dropped, cut);
        add_wide(counters.kin.children_unseen, unseen);
#endif
    }
    return litter;
}

// What the count leaves for each parent, so that one without children need not be gone through again.
struct Tallied {
    Litter litter;
    float odometer;
};

layout(std430) buffer Tallies { Tallied tallies[]; };

#ifdef VARIANT_COUNT
shared uint group_births[4];
shared uint group_broods[4];

void main() {
    uint lane = gl_LocalInvocationIndex;
    if (lane < 4) group_births[lane] = group_broods[lane] = 0;
    barrier();
    uint slot = watched_slot();
    if (slot != NO_SLOT) {
        Story story = story_of(slot);
        Litter litter = breed(story, Litter(0, 0), Litter(0, 0));
        tallies[slot] = Tallied(litter, story.odometer.y);
        if (litter.broods != 0) {
            atomicAdd(group_births[spawners[story.spawner].priority], litter.births);
            atomicAdd(group_broods[spawners[story.spawner].priority], litter.broods);
        }
    }
    barrier();
    if (lane < 4) {
        brood_groups[gl_WorkGroupID.x].births[lane] = group_births[lane];
        brood_groups[gl_WorkGroupID.x].broods[lane] = group_broods[lane];
    }
}
#else
void main() {
    uint slot = watched_slot();
    bool breeds = slot != NO_SLOT && push.has_broods != 0;
    Litter own = Litter(0, 0);
    uint own_priority = 0;
    if (breeds) {
        own = tallies[slot].litter;
        own_priority = spawners[particles[slot].spawner_and_seed >> WIDE_SEED_BITS].priority;
    }
    Litter first = Litter(0, 0);
    Litter end = Litter(0, 0);
    for (uint priority = 0; priority < 4 * push.has_broods; priority++) {
        BroodGroup group = brood_groups[gl_WorkGroupID.x];
        if (group.broods[priority] == 0) continue;
        uint unused;
        uint births = sum_before(own.births * uint(own_priority == priority), unused);
        uint broods = sum_before(own.broods * uint(own_priority == priority), unused);
        if (own_priority != priority) continue;
        first = Litter(group.first_birth[priority] + min(births, group.births[priority]), group.first_brood[priority] + broods);
        end = Litter(group.first_birth[priority] + group.births[priority], group.first_brood[priority] + group.broods[priority]);
    }
    if (slot == NO_SLOT) return;

    Story story = story_of(slot);
    if (breeds) story.odometer.y = tallies[slot].odometer;
    if (own.broods != 0) breed(story, first, end);
    for (uint kinds = kins[story.spawner].reports; kinds != 0; kinds &= kinds - 1) report(story, findLSB(kinds), push.seconds_left);

    uint impacts = impacts_in(traces[slot].news);
    bool are_heeded = kins[story.spawner].reports != 0 || kins[story.spawner].first_child != NO_SPAWNER;
    if (impacts != story.path.impacts && are_heeded) atomicAdd(counters.kin.impacts_dropped, impacts);
    if (impacts != 0) lineages[slot].color.y += impacts << 16;
    lineages[slot].odometer = story.odometer.y;
    if (story.dies) {
        atomicAdd(counters.alive, -1);
        free_slot(slot);
    }
}
#endif
