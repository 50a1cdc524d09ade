// The way out for a particle that is inside: born there, overrun by a teleport, or crushed. Latta puts it on
// the nearest surface. Here that must also be a way that no other collider bars, or it would leave through a
// seam or a floor.
#include "simulate/contact/journey.glsl"
#include "simulate/contact/sweep.glsl"

// The normal, the normal turned along whatever bars it, and the collider's six axes.
const uint WAYS_OUT = 8;
// A way through a collider of lower rank is taken only if there is no other, as from under a floor with a crate on it.
const float DETOUR = 1e6;
const float NO_WAY = 1e14;
// The longest step in which a particle is taken to have sagged into a collider.
const float STRAY_SECONDS = 0.05;

// While it looks for a way, the journey has no supports, and these stand in their place.
#define inside_normal journey.held[0].normal
#define best_move journey.held[1].normal
#define crusher journey.held[0].collider
#define attempts journey.held[1].collider
#define inside_gap journey.end_velocity.x
#define best_cost journey.end_velocity.y
#define stray_depth journey.end_velocity.z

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

// Takes what the last way met, or at first the burial, and plans the next. After the last it takes the shortest.
void try_way_out(Encounter met) {
    vec3 way = met.obstacle.normal;
    if (journey.round < ESCAPING) {
        journey.round += ESCAPING;
        attempts = 0;
        crusher = journey.ignored;
        journey.ignored = met.collider;
        stray_depth = 3.0 * rounding_at(journey.position) + SAG * length(journey.velocity) * max(journey.seconds, STRAY_SECONDS);
        journey.seconds = 0.0;
        inside_normal = way;
        inside_gap = met.obstacle.gap;
        best_move = vec3(0);
        best_cost = NO_WAY;
    } else {
        bool is_barred = met.obstacle.kind != CLEAR;
        bool may_cross = colliders[met.collider].rank < colliders[journey.ignored].rank;
        // What has only strayed into a wall must not be sent out at its back, and what moves will not stay in the way.
        bool is_in_the_way = inside_gap < -stray_depth && (colliders[met.collider].traits & COLLIDER_MOVES) == 0;
        float cost = length(journey.travel) + (!is_barred ? 0.0 : !may_cross ? NO_WAY : is_in_the_way ? DETOUR : 0.0);
        if (cost < best_cost && journey.travel != vec3(0)) {
            best_move = journey.travel;
            best_cost = cost;
        }
        vec3 normal = normal_of(met, journey.left);
        way = normalize_or(unrotate(rotation_at(journey.ignored, journey.left), cross(cross(normal, journey.travel), normal)), vec3(0, 1, 0));
    }
    uint attempt = attempts++;
    if (attempt == WAYS_OUT) {
        journey.position += best_move;
        journey.ignored = crusher;
        journey.round -= ESCAPING - 1;
        // It is walled in.
        if (best_cost >= NO_WAY) journey.round = max(journey.round, ESCAPING_ROUNDS);
        plan_free_leg(journey.left);
        return;
    }
    if (attempt >= 2) way = vec3(equal(uvec3(attempt / 2), uvec3(1, 2, 3))) * (attempt % 2 == 0 ? 1.0 : -1.0);
    stow();
    plan_way_out(way);
}
