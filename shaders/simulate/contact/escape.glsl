// The way out for a particle that is inside: born there, overrun by a teleport, or crushed. Latta puts it on the nearest
// surface. Here that must also be a way that no other collider bars, or it would leave through a seam or a floor.
#include "simulate/contact/journey.glsl"
#include "simulate/contact/sweep.glsl"

// The normal, the normal turned along whatever bars it, and the collider's six axes.
const uint WAYS_OUT = 8;
// A way through a collider of lower rank is taken only if there is no other, as from under a floor with a crate on it.
const float DETOUR = 1e6;
const float NO_WAY = 1e14;

const uint NOT_ESCAPING = ~0u;

// While it looks for a way, the journey has no supports, and these stand in their place.
#define inside_normal journey.held[0].normal
#define best_move journey.held[1].normal
#define inside_gap journey.end_velocity.x
#define best_cost journey.end_velocity.y

// Plans a leg of no time that leaves the ignored collider along `way`, in its frame. A sampled one may need another.
void plan_way_out(vec3 way) {
    uint collider = journey.ignored;
    uint traits = colliders[collider].traits;
    journey.travel = vec3(0);
    Chord chord = chord_of(planned_leg(), collider, traits);
    Solid solid = skinned_solid(collider, traits, chord);
    vec3 room = mix(solid.high - chord.from, chord.from - solid.low, lessThan(way, vec3(0))) + solid.rounding;
    float metres = -largest(-room / max(abs(way), 1e-15));
    float rise = dot(way, inside_normal);
    // The gap of a height field is exact only straight up.
    if (is_kind(traits, COLLIDER_HEIGHTS) ? way.y == 1.0 : rise > 0.05) metres = min(metres, -inside_gap / rise);
    journey.travel = metres < min(best_cost, DETOUR) ? rotate(rotation_at(afresh(collider, 8), journey.left), way) * metres : vec3(0);
}

// Takes what the last way met, or at first the burial, and plans the next. Returns its number. After the last it takes
// the shortest, and `is_out` unless the particle is walled in.
uint try_way_out(uint attempt, Encounter met, out bool is_out) {
    vec3 way = met.obstacle.normal;
    if (attempt == NOT_ESCAPING) {
        journey.held[0].collider = journey.ignored;
        journey.ignored = met.collider;
        journey.seconds = 0.0;
        inside_normal = way;
        inside_gap = met.obstacle.gap;
        best_move = vec3(0);
        best_cost = NO_WAY;
    } else {
        bool is_barred = met.obstacle.kind != CLEAR;
        bool may_cross = colliders[met.collider].rank < colliders[journey.ignored].rank;
        float cost = length(journey.travel) + (!is_barred ? 0.0 : may_cross ? DETOUR : NO_WAY);
        if (cost < best_cost && journey.travel != vec3(0)) {
            best_move = journey.travel;
            best_cost = cost;
        }
        vec3 normal = normal_of(met, journey.left);
        way = normalize_or(unrotate(rotation_at(journey.ignored, journey.left), cross(cross(normal, journey.travel), normal)), vec3(0, 1, 0));
    }
    attempt++;
    is_out = best_cost < NO_WAY;
    if (attempt == WAYS_OUT) {
        journey.position += best_move;
        journey.ignored = journey.held[0].collider;
        plan_free_leg(journey.left);
        return NOT_ESCAPING;
    }
    if (attempt >= 2) way = vec3(equal(uvec3(attempt / 2), uvec3(1, 2, 3))) * (attempt % 2 == 0 ? 1.0 : -1.0);
    stow();
    plan_way_out(way);
    return attempt;
}
