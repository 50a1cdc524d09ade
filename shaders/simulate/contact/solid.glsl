// A chord against a box with rounded edges: a plane, a sphere or a box, or the side of a grid.
#ifndef SOLID_GLSL
#define SOLID_GLSL
#include "include/vote.glsl"
#include "simulate/contact/chord.glsl"

// Newton's method takes the most where a chord grazes a ball.
const uint SOLID_PROBES = 24;

// The skin leaves a box's edges sharp, so that flush boxes have one flat top.
Solid skinned_solid(uint collider, uint traits, Chord chord) {
    Solid solid = solid_of(collider, traits, chord.radius);
    bool is_ball = solid.rounding > chord.radius;
    vec3 skin = is_ball ? vec3(0) : chord.skin.noise + chord.skin.grain;
    if (is_ball) solid.rounding += skin_along(chord.skin, normalize_or(chord.from - solid.low, vec3(0, 1, 0)));
    return Solid(solid.low - skin, solid.high + skin, solid.rounding);
}

// `gap` is from the skin, which is so thick there.
bool is_buried(Chord chord, float gap, float skin) { return gap < -skin - 0.5 * chord.skin.noise; }

// Whether the chord stays outside the plane of some face. This is what hides the side of a flush neighbour. A chord
// that does not touch the solid may also `sink` a little into that plane.
bool passes_a_face(Solid solid, Chord chord, bool sinks) {
    vec3 sides;
    vec3 gaps = beyond_faces(solid, chord.from, sides) - solid.rounding;
    vec3 skin = chord.skin.noise + chord.skin.grain;
    vec3 leeway = mix(gaps, vec3(chord.dip), lessThanEqual(gaps, skin));
    if (sinks) leeway = max(gaps + 0.5 * skin, chord.dip);
    return largest(min(gaps + skin + 0.5 * chord.skin.noise, sides * chord.travel + leeway)) >= 0.0;
}

// The shares of the chord at which it enters a box that is so much larger, and leaves it. Faces that it runs along do
// not count.
vec2 shares_within(Solid solid, Chord chord, float margin) {
    vec2 shares = vec2(0, 1);
    for (int axis = 0; axis < 3; axis++) {
        vec2 faces = (vec2(solid.low[axis] - margin, solid.high[axis] + margin) - chord.from[axis]) / chord.travel[axis];
        if (abs(chord.travel[axis]) > 1e-15 + 8.0 * chord.dip) {
            shares = vec2(max(shares.x, min(faces.x, faces.y)), min(shares.y, max(faces.x, faces.y)));
        }
    }
    return shares;
}

// A surface holds a particle for a whole leg, so the leg must end a little after the surface does, at this share.
Obstacle ledge_at(float share, Chord chord, float skin) {
    float metres = length(chord.travel);
    float gap = share * metres + 2.0 * skin;
    return Obstacle(share >= 0.0 && gap < 0.95 * metres ? LEDGE : CLEAR, -chord.travel / max(metres, 1e-15), gap, -metres);
}

// The whole solid lies behind each of its tangent planes, so going from one to the next never steps over it.
Obstacle solid_ahead(Solid solid, Chord chord) {
    Obstacle found = NO_OBSTACLE;
    float share = 0.0;
    bool has_more = true;
    for (uint probe = 0; has_more; probe++) {
        Surface surface = solid_surface(solid, chord.from + chord.travel * share);
        float rise = dot(surface.normal, chord.travel);
        float gap = surface.gap - rise * share;
        has_more = surface.gap > 0.25 * chord.skin.noise && probe < SOLID_PROBES;
        // On the surface itself, a sharp solid's normal may be an edge's. The plane that led there is the better.
        if (has_more || solid.rounding > 0.0) found = Obstacle(gap + rise < 0.0 && rise < 0.0 ? AHEAD : CLEAR, surface.normal, gap, rise);
        has_more = has_more && found.kind == AHEAD;
        share = gap / -rise;
        if (all_are_done(has_more)) break;
    }
    return found;
}

// A box's skin stands out where a ramp is flush with its edge. So a particle that something else holds may go through
// the skin there, if it misses the box itself.
bool skims(Obstacle obstacle, Solid solid, Chord chord, bool is_held) {
    bool goes_through = is_held && -obstacle.rise > 1.01 * chord.bulge;
    if (obstacle.kind == TOUCHING && !goes_through) return false;
    if (goes_through) obstacle.gap += 0.5 * skin_along(chord.skin, obstacle.normal);
    chord.from += chord.travel * share_of_chord(obstacle);
    return passes_a_face(solid, chord, false);
}

// With `mends`, a surface that rounding has let the particle sink into counts as touched.
Obstacle solid_obstacle(Solid solid, Chord chord, bool mends, bool is_held) {
    Surface start = solid_surface(solid, chord.from);
    float skin = skin_along(chord.skin, start.normal);
    Obstacle found = Obstacle(TOUCHING, start.normal, start.gap, dot(start.normal, chord.travel));
    if (is_buried(chord, start.gap, skin)) return Obstacle(BURIED, found.normal, found.gap, found.rise);
    if (mends && start.gap + max(found.rise, 0.0) < -0.5 * skin) return found;

    bool touches = start.gap <= skin;
    if (passes_a_face(solid, chord, !touches) || touches && found.rise >= -chord.dip) {
        bool runs_along_a_face = touches && abs(found.rise) <= skin && largest(abs(start.normal)) > 0.9999;
        return runs_along_a_face ? ledge_at(shares_within(solid, chord, 0.0).y, chord, chord.skin.noise + largest(chord.skin.grain)) : NO_OBSTACLE;
    }
    if (!touches) found = solid_ahead(solid, chord);
    return skims(found, solid, chord, is_held) ? NO_OBSTACLE : found;
}

#endif
