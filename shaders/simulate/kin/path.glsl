// Where a watched particle was at any age within the step that it has just taken.
//
// Its impacts cut the step into legs. Along each it flies freely, and a cubic takes up what that misses of the leg's
// end. So the path is exact under gravity, drag and wind, and for a steady slide, however long the step.
//
// Include it after the counters and the particles.
#include "include/lineage.glsl"
#include "simulate/flight.glsl"
#include "simulate/kin/fate.glsl"

layout(std430) readonly buffer Knots { Knot knots[]; };

struct Path {
    uint slot;
    vec4 pull;
    uint impacts;
    uint first_knot;
};

struct Leg {
    Body from;
    Body to;
    vec2 ages;
};

// Which impacts got a knot when there were too few differs from run to run, so then none counts.
bool have_knots_run_out() { return counters.kin.knots > knots.length(); }

Path path_of(uint slot) {
    uint tag = particles[slot].spawner_and_seed;
    Spawner spawner = spawners[tag >> WIDE_SEED_BITS];
    vec4 pull = steady_pull(spawner, lightness_of(spawner, tag & WIDE_SEED_MASK)) * float(spawner.is_guided == 0);
    uint news = traces[slot].news;
    return Path(slot, pull, have_knots_run_out() ? 0 : impacts_in(news), news >> FIRST_KNOT_SHIFT);
}

// The leg that holds an age. At the age of an impact, it is the one that leaves there.
Leg leg_at(Path path, float age) {
    Trace trace = traces[path.slot];
    Leg leg = Leg(Body(trace.position, trace.velocity), Body(particles[path.slot].position, trace.end_velocity),
                  max(vec2(trace.age, particles[path.slot].age), 0.0));
    for (uint impact = 0, next = path.first_knot; impact < path.impacts; impact++) {
        Knot knot = knots[next];
        if (knot.age > age) {
            leg = Leg(leg.from, Body(knot.position, knot.arrival), vec2(leg.ages.x, knot.age));
            break;
        }
        leg = Leg(Body(knot.position, knot.departure), leg.to, vec2(knot.age, leg.ages.y));
        next = knot.next;
    }
    return leg;
}

Body body_on(Leg leg, vec4 pull, float age) {
    float seconds = max(leg.ages.y - leg.ages.x, 1e-9);
    float t = clamp((age - leg.ages.x) / seconds, 0.0, 1.0);
    Body start = Body(vec3(0), leg.from.velocity);
    Body whole = fly(start, pull.xyz, span_of(pull.w, seconds));
    Body part = fly(start, pull.xyz, span_of(pull.w, t * seconds));
    vec3 missed = leg.to.position - leg.from.position - whole.position;
    vec3 missed_velocity = leg.to.velocity - whole.velocity;
    // Far from the origin `missed` is mostly rounding, so the velocity does without it.
    return Body(leg.from.position + (part.position + t * t * ((3.0 - 2.0 * t) * missed + (t - 1.0) * seconds * missed_velocity)),
                part.velocity + t * missed_velocity);
}

Body body_at(Path path, float age) { return body_on(leg_at(path, age), path.pull, age); }

// A leg is measured in so many pieces, in each of which the speed is taken to change steadily.
const uint PIECES = 4;

// Goes along the path until it has covered `metres`, or is `last_age` old. Returns the metres and the age there.
vec2 walk(Path path, float metres, float last_age) {
    vec2 reached = vec2(0, max(traces[path.slot].age, 0.0));
    for (uint turn = 0; turn <= path.impacts && reached.y < last_age; turn++) {
        Leg leg = leg_at(path, reached.y);
        float end = min(leg.ages.y, last_age);
        float seconds = (end - reached.y) / PIECES;
        for (uint piece = 0; piece < PIECES; piece++) {
            vec3 speeds = vec3(length(body_on(leg, path.pull, reached.y).velocity),
                               length(body_on(leg, path.pull, reached.y + 0.5 * seconds).velocity),
                               length(body_on(leg, path.pull, reached.y + seconds).velocity));
            float covered = dot(speeds, vec3(1, 4, 1)) * seconds / 6.0;
            if (reached.x + covered > metres) {
                float share = max(metres - reached.x, 0.0) / max(covered, 1e-30);
                float between = sqrt(mix(speeds.x * speeds.x, speeds.z * speeds.z, share));
                return vec2(metres, reached.y + seconds * min(share * (speeds.x + speeds.z) / max(speeds.x + between, 1e-30), 1.0));
            }
            reached += vec2(covered, seconds);
        }
        reached.y = end;
    }
    return reached;
}
