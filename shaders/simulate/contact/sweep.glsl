// What a leg meets first, among all colliders.
#ifndef SWEEP_GLSL
#define SWEEP_GLSL
#include "simulate/contact/journey.glsl"
#include "simulate/contact/sampled.glsl"

// Radians that a collider may turn in one leg, if it is near.
const float MOST_TURN = 0.125;

// Ways to look for obstacles.
const uint MENDS = 1;        // see solid_obstacle
const uint FINDS_BURIAL = 2; // without it, a particle that is inside is only kept from going deeper
const uint CUTS_LEGS = 4;    // without it, ledges and turning are ignored

bool turns_near(uint collider, uint traits, Chord chord, float turn) {
    Solid solid = solid_of(collider, traits, chord.radius);
    float metres = length(chord.travel);
    float arm = min(length(chord.from) + metres, length(max(-solid.low, solid.high)));
    return turn > 1.001 * MOST_TURN && solid_surface(solid, chord.from).gap <= metres + arm * min(turn, 2.0);
}

Obstacle obstacle_on(uint collider, uint ways) {
    uint traits = colliders[collider].traits;
    Chord chord = chord_of(planned_leg(), collider, traits);
    float turn = colliders[collider].turn_rate * journey.seconds;
    if ((ways & CUTS_LEGS) != 0 && (traits & COLLIDER_TURNS) != 0 && turns_near(afresh(collider, 7), traits, chord, turn)) return Obstacle(TURNING, vec3(0), MOST_TURN, -turn);

    bool mends = (ways & MENDS) != 0;
    Obstacle found = Obstacle(SIDE, vec3(0), 0.0, 0.0);
    if (is_sampled(traits)) found = sampled_obstacle(collider, traits, chord, mends);
    if (found.kind == SIDE) found = solid_obstacle(skinned_solid(afresh(collider, 6), traits, chord), chord, mends);

    if (found.kind == BURIED && (ways & FINDS_BURIAL) == 0) found = Obstacle(found.rise < -chord.dip ? TOUCHING : CLEAR, found.normal, 0.0, found.rise);
    if (found.kind == AHEAD && found.gap <= chord.skin.noise) found.kind = TOUCHING;
    if (found.kind == LEDGE && (ways & CUTS_LEGS) == 0) found.kind = CLEAR;
    return found;
}

struct Encounter {
    Obstacle obstacle;
    uint collider;
};

// In the world, `left` seconds before the end of the step.
vec3 normal_of(Encounter encounter, float left) { return normalize_or(rotate(rotation_at(encounter.collider, left), encounter.obstacle.normal), vec3(0)); }

// At a seam, the surface that is touched most deeply is the true one.
bool comes_before(Encounter a, Encounter b) {
    uint kind = a.obstacle.kind;
    if (kind != b.obstacle.kind || kind == CLEAR) return kind < b.obstacle.kind;
    if (kind == BURIED) return colliders[a.collider].rank > colliders[b.collider].rank;
    return kind == TOUCHING || kind == CURVING ? a.obstacle.gap < b.obstacle.gap : share_of_chord(a.obstacle) < share_of_chord(b.obstacle);
}

Encounter first_encounter(uint ways) {
    uvec3 range = spawners[journey.spawner].colliders;
    Encounter first = Encounter(NO_OBSTACLE, 0);
    for (uint collider = first_in(range); collider < range.z;) {
        stow();
        Encounter found = Encounter(obstacle_on(collider, ways), collider);
        stow();
        if (collider != journey.ignored && comes_before(found, first)) first = found;
        collider = next_in(range, collider);
        if (all_are_done(collider < range.z)) break;
    }
    return first;
}

#endif
