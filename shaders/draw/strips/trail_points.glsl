// The points of trails, as joints.comp describes a kind of strip.
//
// A trail's first joint is its particle. The next ones are the samples before the age that is drawn, and the last is
// cut off at the trail's length.
#include "simulate/strips/trail_point.glsl"

layout(std430) readonly buffer TrailPoints { TrailPoint trail_points[]; };
TEXELS TrailPoints_texels;

TrailPoint stored_point(uint index) {
    TrailPoint point = trail_points[push.first_point + index];
    if (HAS_LONG_VIEWS) {
        uvec4 words = words_at(TrailPoints_texels, push.first_point + index);
        point = TrailPoint(uintBitsToFloat(words.xyz), words.w);
    }
    return point;
}

// The trail that this invocation's point is in.
struct Trail {
    Particle particle;
    uint slot;
    uint first;
    uint joints;
    uint newest;   // the number of the sample at its second joint
    uint skipped;  // samples that are newer than that, since the view is a little behind
    float interval;
    float seconds; // that it spans
} trail;

uint point_count() { return counters.kin.trails.kept; }

bool open_strip(uint point) {
    TrailPoint stored = stored_point(point);
    if (index_in(stored) == BLANK) return false;
    uint slot = slot_in(stored);
    Particle particle = particle_in(slot);
    uint spawner = particle.spawner;
    float interval = kins[spawner].trail_interval;
    float seconds = min(kins[spawner].trail_seconds, particle.age);
    uint taken = lineages[slot].serial;
    uint newest = min(last_sample(particle.age, interval), taken - 1);
    uint skipped = min(taken - 1 - newest, kins[spawner].trail_points);
    uint samples = min(newest - min(last_sample(particle.age - seconds, interval), newest) + 1, kins[spawner].trail_points - skipped);
    trail = Trail(particle, slot, point - index_in(stored), min(samples + 1, kins[spawner].trail_points), newest, skipped, interval, seconds);
    return taken != 0 && !particle.settling && index_in(stored) < trail.joints;
}

TrailPoint sample_at(uint point) { return stored_point(point - 1 + trail.skipped); }

uint older_than(uint point) { return point + 1 - trail.first < trail.joints && (sample_at(point + 1).word & CUT) == 0 ? point + 1 : NO_JOINT; }

uint newer_than(uint point) { return point != trail.first && (sample_at(point).word & CUT) == 0 ? point - 1 : NO_JOINT; }

// Seconds from the head, before the last is cut off.
float lag_of(uint point) {
    return point == trail.first ? 0.0 : max(trail.particle.age - float(trail.newest + 1 - (point - trail.first)) * trail.interval, 0.0);
}

vec3 uncut_position(uint point) { return point == trail.first ? trail.particle.position : sample_at(point).position; }

vec3 position_of(uint point) {
    vec3 position = uncut_position(point);
    float excess = lag_of(point) - trail.seconds;
    if (excess > 0.0) position = mix(position, uncut_position(point - 1), min(excess / max(lag_of(point) - lag_of(point - 1), 1e-20), 1.0));
    return position;
}

uint slot_at(uint point) { return trail.slot; }

Particle particle_at(uint point) { return trail.particle; }

uint look_number(uint spawner) { return kins[spawner].trail_look; }

float along_at(uint point) { return min(lag_of(point) / max(trail.seconds, 1e-20), 1.0); }

// Its own curves run along it.
float width_along(uint look, uint point) { return curve_at(looks[look].trail_width_keys, along_at(point)).x; }

vec4 color_along(uint look, uint point) { return curve_at(looks[look].trail_color_keys, along_at(point)); }
