// What a leg meets first, among all colliders.
#ifndef SWEEP_GLSL
#define SWEEP_GLSL
#include "simulate/contact/journey.glsl"
#include "simulate/contact/sampled.glsl"

// Radians that a collider may turn in one leg, if it is near.
const float MOST_TURN = 0.125;

bool turns_near(uint collider, uint traits, Chord chord) {
    float turn = colliders[collider].turn_rate * journey.seconds;
    Solid solid = solid_of(collider, traits, chord.radius);
    float metres = length(chord.travel);
    float arm = min(length(chord.from) + metres, length(max(-solid.low, solid.high)));
    return turn > 1.001 * MOST_TURN && solid_surface(solid, chord.from).gap <= metres + arm * min(turn, 2.0);
}

Obstacle obstacle_on(uint collider) {
    uint traits = colliders[collider].traits;
    Chord chord = chord_of(planned_leg(), collider, traits);
    bool turns = is_within(EXACT_ROUNDS) && (traits & COLLIDER_TURNS) != 0 && turns_near(afresh(collider, 7), traits, chord);

    Obstacle found = Obstacle(turns ? TURNING : SIDE, vec3(0), 0.0, 0.0);
    if (is_sampled(traits) && !turns) found = sampled_obstacle(collider, traits, chord, mends());
    stow();
    if (found.kind == SIDE) {
        collider = afresh(collider, 6);
        traits = colliders[collider].traits;
        // Made again, so that the probes above need not hold its skin.
        if (HAS_SAMPLED_COLLIDERS && STORAGE_GRAIN > 0.0) chord = chord_of(planned_leg(), collider, traits);
        bool is_held = journey.round < ESCAPING && journey.held[0].collider != NO_COLLIDER;
        found = solid_obstacle(skinned_solid(collider, traits, chord), chord, mends(), is_held);
    }

    if (found.kind == TURNING) found = Obstacle(TURNING, vec3(0), MOST_TURN, -colliders[afresh(collider, 6)].turn_rate * journey.seconds);
    // One that may no longer look for a way out is only kept from going deeper.
    if (found.kind == BURIED && !is_within(ESCAPING_ROUNDS)) {
        found = Obstacle(found.rise < -chord.dip ? TOUCHING : CLEAR, found.normal, 0.0, found.rise);
    }
    if (found.kind == AHEAD && found.gap <= chord.skin.noise) found.kind = TOUCHING;
    bool is_for_timing = found.kind == LEDGE || found.kind == AHEAD && found.gap + found.rise > -0.5 * chord.skin.noise;
    if (is_for_timing && !is_within(EXACT_ROUNDS)) found.kind = CLEAR;
    return found;
}

struct Encounter {
    Obstacle obstacle;
    uint collider;
};

// In the world, `left` seconds before the end of the step.
vec3 normal_of(Encounter encounter, float left) {
    return normalize_or(rotate(rotation_at(encounter.collider, left), encounter.obstacle.normal), vec3(0));
}

// At a seam, the surface that is touched most deeply is the true one.
bool comes_before(Encounter a, Encounter b) {
    uint kind = a.obstacle.kind;
    if (kind != b.obstacle.kind || kind == CLEAR) return kind < b.obstacle.kind;
    if (kind == BURIED) return colliders[a.collider].rank > colliders[b.collider].rank;
    return kind == TOUCHING || kind == CURVING ? a.obstacle.gap < b.obstacle.gap : share_of_chord(a.obstacle) < share_of_chord(b.obstacle);
}

// The first so far is kept in few registers: its normal, a word for its collider and kind, and the rest in the journey.
Encounter unpacked(vec3 normal, uint word) { return Encounter(Obstacle(word % 8, normal, journey.found.x, journey.found.y), word / 8); }

Encounter first_encounter() {
    vec3 normal = vec3(0);
    uint word = CLEAR;
    journey.found = vec2(0);
    uint collider = first_in(spawners[journey.spawner].colliders);
    bool has_more = collider < spawners[journey.spawner].colliders.z;
    while (has_more) {
        stow();
        Encounter found = Encounter(obstacle_on(collider), collider);
        stow();
        if (collider != journey.ignored && comes_before(found, unpacked(normal, word))) {
            normal = found.obstacle.normal;
            word = collider * 8 + found.obstacle.kind;
            journey.found = vec2(found.obstacle.gap, found.obstacle.rise);
        }
        uvec3 range = spawners[journey.spawner].colliders;
        collider = next_in(range, collider);
        has_more = collider < range.z;
        if (all_are_done(has_more)) break;
    }
    return unpacked(normal, word);
}

#endif
