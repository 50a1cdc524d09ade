// What has happened to a watched particle in its step. The events of each trigger are numbered through the particle's
// life, so none is lost or doubled where one step ends and the next begins.
//
// Include it after the counters, the particles and the lineages.
#include "simulate/kin/path.glsl"

struct Story {
    Path path;
    uint spawner;
    uint identity;
    float start_age; // below 0 if it was born in the step, or is still to be
    float end_age;   // no later than its death
    float life;
    bool dies;
    bool is_killed;
    vec2 odometer;   // at the start, and at the end once `measure` has been called
    uint impacts_before;
};

Story story_of(uint slot) {
    uint tag = particles[slot].spawner_and_seed;
    Fate fate = fate_of(slot);
    // The seed tells apart those that an edit has made parents.
    uint identity = lineages[slot].identity + hash(tag & WIDE_SEED_MASK);
    return Story(path_of(slot), tag >> WIDE_SEED_BITS, identity, traces[slot].age, min(particles[slot].age, fate.life), fate.life,
                 fate.dies, fate.is_killed, vec2(lineages[slot].odometer), lineages[slot].color.y >> 16);
}

void measure(inout Story story) { story.odometer.y = story.odometer.x + walk(story.path, 1e30, story.end_age).x; }

// So that an event which is due at the very end of a life happens, however that is rounded.
const float EVENT_SLACK = 1e-4;

// The numbers of a trigger's events in the step, as [x, y).
uvec2 events_of(Story story, uint trigger, float every) {
    if (trigger == TRIGGER_BIRTH) return uvec2(0, story.start_age < 0.0 && story.end_age >= 0.0);
    if (trigger == TRIGGER_DEATH) return uvec2(0, story.dies);
    if (trigger == TRIGGER_COLLISION) return story.impacts_before + uvec2(0, story.path.impacts + uint(story.is_killed));
    vec2 span = trigger == TRIGGER_TIME ? vec2(story.start_age, story.end_age) : story.odometer;
    return uvec2(clamp(vec2(span.x, max(span.x, span.y)) / every + EVENT_SLACK, 0.0, 4e9));
}

struct Moment {
    float age;
    bool is_impact;
    uint normal;  // these two only if it is
    vec3 arrival;
};

Moment moment_of(Story story, uint trigger, float every, uint event) {
    float due = float(event + 1) * every;
    bool is_fatal = story.is_killed && (trigger == TRIGGER_DEATH || trigger == TRIGGER_COLLISION);
    Moment moment = Moment(story.end_age, is_fatal, traces[story.path.slot].normal, traces[story.path.slot].end_velocity);
    if (trigger == TRIGGER_BIRTH) moment.age = 0.0;
    if (trigger == TRIGGER_TIME) moment.age = min(due, story.end_age);
    if (trigger == TRIGGER_DISTANCE) moment.age = walk(story.path, due - story.odometer.x, story.end_age).y;
    if (trigger == TRIGGER_COLLISION && event - story.impacts_before < story.path.impacts) {
        uint knot = story.path.first_knot;
        for (uint before = story.impacts_before; before < event; before++) knot = knots[knot].next;
        moment = Moment(knots[knot].age, true, knots[knot].normal, knots[knot].arrival);
    }
    return moment;
}

// Seconds from the start of the step.
float time_of(Story story, Moment moment) { return max(moment.age - story.start_age, 0.0); }
