// A chord against a surface that is known only where it is probed.
#include "simulate/contact/journey.glsl"
#include "simulate/contact/probe.glsl"
#include "simulate/contact/solid.glsl"

// Probes to find where a chord went in, at most.
const uint HALVINGS = 12;
// The slope at which a chord that starts on a surface no longer grazes it.
const float GRAZING = 0.02;
// The slope by which the planes of neighbouring probes may disagree.
const float TWIST = 1e-3;
// A kind of obstacle: the chord meets the side of the collider's box.
const uint SIDE = CLEAR + 1;

// A search along the chord, in shares of it.
struct March {
    float outside; // the last probe that was not inside
    float last;    // where it ends
    float stride;
    // A particle that touches the surface at the start is kept at its own level, and any other may come down
    // to the skin.
    bool touches;
    float level;
    float first_rise;
    // It looks beyond its end, to find the other side of a crease.
    bool is_short;
    bool was_hidden;
};

Surface probe_along(Chord chord, float share, uint collider, uint traits, out bool hidden) {
    Surface surface = probe_at(collider, traits, chord.from + chord.travel * share, chord.radius, chord.skin.noise, hidden);
    // A ball that is level with the surface goes straight on, since it may be lying on a flush neighbour.
    if (chord.radius == 0.0 || abs(surface.gap) <= 3.0 * rounding_at(journey.position)) return surface;
    return around_rim(surface, afresh(collider, 3), traits, chord.from + chord.travel * share, chord.radius);
}

// A level over a height field is taken straight up, so that it has no steps between cells.
float level_scale(uint traits, Surface surface) { return is_kind(traits, COLLIDER_HEIGHTS) ? surface.normal.y : 1.0; }

// As a chord's skin has it, but worked out again to spare registers.
float grain_along(uint collider, vec3 normal) {
    if (STORAGE_GRAIN == 0.0) return 0.0;
    stow();
    return dot(abs(rotate(rotation_at(afresh(collider, 9), journey.left), normal)), grain_at(journey.position));
}

// Probes the start. Most that touch a surface and go along it are left to the later probes, which see how it curves.
Obstacle start_march(inout March march, uint collider, uint traits, Chord chord, bool starts_inside, bool nears_rim, bool mends) {
    Surface surface = probe_along(chord, march.outside, collider, traits, march.was_hidden);
    march.level = chord.skin.noise;
    if (march.was_hidden) return NO_OBSTACLE;
    float metres = length(chord.travel);
    float skin = chord.skin.noise + grain_along(collider, surface.normal);
    float gap = surface.gap - skin;
    float rise = dot(surface.normal, chord.travel);
    march.touches = gap <= skin && march.outside == 0.0;
    march.level = march.touches ? max(surface.gap, chord.skin.noise) / level_scale(traits, surface) : skin;
    march.first_rise = rise;
    march.is_short = march.touches && metres < SHORT_STEP * skin;
    if (march.is_short && march.last >= 1.0) march.last = SHORT_STEP * skin / max(metres, 1e-15);

    // Where the chord comes into the box, a surface that is a little too high is a flush neighbour's, and no wall.
    bool is_under = is_buried(chord, gap + (starts_inside ? 0.0 : SAG * metres), skin);
    if (is_under) return Obstacle(starts_inside ? BURIED : SIDE, surface.normal, gap, rise);
    bool dives = -rise > min(chord.bulge + GRAZING * metres, GENTLE * metres);
    bool presses = rise < -chord.dip && (dives || nears_rim || march.is_short && rise < -TWIST * metres);
    bool has_sunk = mends && gap + max(rise, 0.0) < -0.5 * skin;
    return Obstacle(march.touches && (presses || has_sunk) ? TOUCHING : CLEAR, surface.normal, gap, rise);
}

// What a probe that is inside tells at once, if the particle is following the surface.
Obstacle bend_ahead(March march, Chord chord, Surface surface, float share) {
    float metres = length(chord.travel);
    float rise = dot(surface.normal, chord.travel);
    float gap = surface.gap - rise * share;
    bool turns_little = max(abs(rise - march.first_rise), abs(gap)) < GENTLE * metres;
    bool grazes = max(abs(rise), abs(gap)) < GRAZING * metres;
    bool arrives_softly = share == 1.0 && surface.gap > -TWIST * metres && -rise < chord.bulge;
    bool is_gentle = turns_little || grazes || arrives_softly;
    // On a hill the chord must clear the probe itself.
    if (is_gentle && !march.is_short) return Obstacle(CURVING, surface.normal, min(gap, gap / share), rise);
    bool is_in_a_crease = march.is_short || abs(gap) < min(2.0 * SHORT_STEP * rounding_at(journey.position), GENTLE * metres);
    return Obstacle(is_in_a_crease && rise < -TWIST * metres - chord.dip ? TOUCHING : CLEAR, surface.normal, 0.0, rise);
}

// Strides along the chord until a probe is inside. Then it closes in on the surface between `outside` and `inside`, by
// Newton's method where that stays between them, and else by halving.
Obstacle go_on(March march, uint collider, uint traits, Chord chord) {
    Obstacle found = NO_OBSTACLE;
    float inside = -1.0;
    float share = min(march.outside + march.stride, march.last);
    bool has_more = true;
    for (uint probe = 0; has_more; probe++) {
        bool hidden;
        Surface surface = probe_along(chord, share, afresh(collider, 4), traits, hidden);
        surface.gap -= march.level * level_scale(traits, surface);
        float metres = length(chord.travel);
        float rise = dot(surface.normal, chord.travel);
        bool leads_in = rise < -chord.dip && !hidden;
        bool is_closed = share == inside;
        float sag = march.touches && inside < 0.0 && share < march.last ? SAG * metres * min(march.stride, 1.0) : 0.0;
        bool is_in = surface.gap < -0.5 * chord.skin.noise - sag && !(hidden && march.was_hidden);

        found = is_in && march.touches && !hidden ? bend_ahead(march, chord, surface, share) : NO_OBSTACLE;
        bool is_on = abs(surface.gap) <= 0.5 * chord.skin.noise && (inside >= 0.0 || !march.touches);
        if (found.kind == CLEAR && leads_in && (is_on || is_closed)) {
            found = Obstacle(AHEAD, surface.normal, -rise * (is_on ? share : march.outside), rise);
        }
        // The chord has sagged in, and its end has not come out.
        bool has_sagged = found.kind == CLEAR && is_closed && !hidden && (surface.gap > -GENTLE * metres || !is_kind(traits, COLLIDER_DEPTH));
        if (has_sagged) found = Obstacle(CURVING, surface.normal, surface.gap / share - rise, rise);

        // Narrow the search, and choose the next probe.
        if (is_in && !is_closed && !march.is_short) {
            inside = share;
        } else {
            // A search that has closed and found no way in has passed behind an edge of the scene.
            if (is_closed) inside = -1.0;
            if (surface.gap >= -0.5 * chord.skin.noise || hidden || is_closed) march.outside = share;
            march.was_hidden = hidden;
        }
        float root = leads_in ? share - surface.gap / rise : -1.0;
        if (inside >= 0.0) {
            bool closes = (inside - march.outside) * metres <= chord.skin.noise || probe >= STRIDES + HALVINGS;
            share = closes ? inside : root > march.outside && root < inside && probe % 4 != 3 ? root : 0.5 * (march.outside + inside);
        } else {
            float free = hidden ? 0.0 : max(surface.gap, 0.0) * colliders[collider].caution / metres;
            has_more = share + free < march.last;
            float next = min(share + max(march.stride, free), march.last);
            share = !march.touches && root > share && probe < HALVINGS ? min(next, root) : next;
        }
        has_more = has_more && found.kind == CLEAR && probe < 2 * (STRIDES + HALVINGS);
        if (is_last_turn(has_more)) break;
    }
    return found;
}

Obstacle sampled_obstacle(uint collider, uint traits, Chord chord, bool mends) {
    Solid bounds = skinned_solid(collider, traits, chord);
    Surface rim = solid_surface(bounds, chord.from);
    bool starts_inside = is_buried(chord, rim.gap, skin_along(chord.skin, rim.normal));
    vec2 shares = shares_within(bounds, chord, bounds.rounding);
    if (passes_a_face(bounds, chord, false) || shares.x > shares.y) return NO_OBSTACLE;

    // Later probes would be past the rim, where a flush neighbour may carry it.
    bool nears_rim = shares_within(bounds, chord, 0.0) != vec2(0, 1);

    float stride = stride_at(collider, traits, chord.from);
    chord.skin.noise += blur_at(traits, chord.from);
    March march = March(shares.x, shares.y, 0.0, false, 0.0, 0.0, false, false);
    Obstacle found = start_march(march, afresh(collider, 5), traits, chord, starts_inside, nears_rim, mends);
    if (found.kind != CLEAR || chord.travel == vec3(0)) return found;

    float metres = length(chord.travel);
    march.stride = max(stride / metres, max(march.last, 1.0) / STRIDES);
    // The start's own plane may foretell a surface that is thinner than a stride.
    if (!march.touches && !march.was_hidden && found.rise < 0.0) {
        float root = march.outside - found.gap / found.rise;
        if (root < march.last) march.stride = min(march.stride, max(root - march.outside, 1.0 / STRIDES));
    }
    chord.travel.x = afresh(chord.travel.x);
    chord.skin.noise = afresh(chord.skin.noise);
    found = go_on(march, collider, traits, chord);
    return found.kind == CLEAR && march.touches && march.last < 1.0 ? ledge_at(march.last, chord, march.level + chord.skin.noise) : found;
}
