// Events for the host. They go straight into memory that it can read, in any order.

struct Report {
    vec3 position;
    uint kind_and_emitter;
    vec3 velocity;
    uint normal;   // packed, if the top bit of the first word says that it has one
    uvec2 instance;
    float ago;     // seconds before the end of the frame's last step
    uint identity;
};

layout(std430) writeonly buffer Reports { Report reports[]; };

void report(Story story, uint kind, float seconds_left) {
    uint trigger = kind == EVENT_DEATH ? TRIGGER_DEATH : TRIGGER_COLLISION;
    uvec2 events = events_of(story, trigger, 1.0);
    if (events.x == events.y) return;
    uint place = atomicAdd(counters.kin.reports, events.y - events.x);
    for (uint event = events.x; event < events.y && place < reports.length(); event++, place++) {
        Moment moment = moment_of(story, trigger, 1.0, event);
        Body body = body_at(story.path, moment.age);
        float ago = max(seconds_left - time_of(story, moment) / max(spawners[story.spawner].pace, 1e-20), 0.0);
        uint word = spawners[story.spawner].emitter | kind << 16 | uint(moment.is_impact) << 31;
        reports[place] = Report(body.position, word, moment.is_impact ? moment.arrival : body.velocity, moment.normal,
                                kins[story.spawner].instance, ago, story.identity);
    }
}
