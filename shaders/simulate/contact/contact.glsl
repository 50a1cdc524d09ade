// A step among colliders, whatever it meets. It is cut into legs at the moment of each impact, so bounces keep their
// height at any frame rate. The response to an impact is Latta's, from "Building a Million Particle System", 2004.
//
// Each round sweeps the planned leg. If that is clear, the particle takes it. If not, the obstacle shortens the leg,
// bounces the particle, or becomes one of the supports that the leg must follow.
#include "simulate/contact/escape.glsl"
#include "simulate/contact/supports.glsl"
#ifdef VARIANT_WATCHED
#include "simulate/kin/witness.glsl"
#endif

// Rounds after which a leg that has not come clear is halved.
const uint PATIENCE = 12;
// For each so many colliders, a late round counts once more.
const uint MANY_COLLIDERS = 64;
// A slower rebound (m/s) is none.
const float LEAST_REBOUND = 1e-4;

// When a parabola that starts `gap` above a plane at `speed`, and has risen by `rise` after `seconds`, comes
// down on it.
float time_of_impact(float gap, float speed, float rise, float seconds) {
    float pull = 2.0 * (speed * seconds - rise) / (seconds * seconds);
    float arrival = sqrt(max(speed * speed + 2.0 * pull * gap, 0.0));
    float time = speed < 0.0 ? 2.0 * gap / (arrival - speed) : (speed + arrival) / max(pull, 1e-20);
    return clamp(time, 0.0, seconds);
}

vec3 shortened(vec3 v, float by) {
    float speed = length(v);
    return speed > by ? v * (1.0 - by / speed) : vec3(0);
}

// Answers an impact, if the particle is coming toward the surface. Returns whether it bounces off.
bool strike(uint collider, vec3 normal, vec3 surface_velocity, bool may_bounce) {
    vec3 relative = journey.velocity - surface_velocity;
    float speed = -dot(relative, normal);
    float rebound = speed * colliders[collider].bounce;
    float friction = colliders[collider].friction;
    // A hop that ends within this step is lasting contact.
    float press = -dot(journey.pull.xyz - journey.pull.w * surface_velocity, normal);
    bool bounces = may_bounce && rebound > max(0.5 * press * journey.left, LEAST_REBOUND);
    if (IS_WATCHED) bounces = bounces || may_bounce && rebound > SOFT_IMPACT;
    if (!bounces) rebound = 0.0;
    vec3 along = relative + normal * speed;
    along = speed > SOFT_IMPACT ? along * (1.0 - friction) : shortened(along, friction * (speed + rebound));
    if (speed > 0.0) journey.velocity = surface_velocity + along + normal * rebound;
#ifdef VARIANT_WATCHED
    if (speed > SOFT_IMPACT) note_impact(normal, relative + surface_velocity);
#endif
    return bounces;
}

float time_to_top(vec3 normal, vec3 surface_velocity) {
    float press = -dot(journey.pull.xyz - journey.pull.w * journey.velocity, normal);
    return max(dot(journey.velocity - surface_velocity, normal), 0.0) / max(press, 1e-20);
}

// The seconds that the leg must be cut to, or a negative number if its chord stands for the path up to the obstacle.
float cut_for(Obstacle obstacle, float speed_along_normal) {
    float share = share_of_chord(obstacle);
    if (obstacle.kind == TURNING) return max(share * journey.seconds, journey.left * 6.0 / float(ROUNDS - journey.round));
    if (!is_within(EXACT_ROUNDS)) return -1.0;
    // In a curved crease the supports may never agree on a long leg.
    bool is_stuck = journey.round % PATIENCE == PATIENCE - 1 && journey.held[1].collider != NO_COLLIDER;
    if (obstacle.kind < LEDGE) return is_stuck ? 0.5 * journey.seconds : -1.0;
    float time = time_of_impact(obstacle.gap, speed_along_normal, obstacle.rise, journey.seconds);
    float miss = distance(journey.travel, journey.velocity * journey.seconds) * share * (1.0 - share);
    bool arrives = obstacle.kind == AHEAD && miss <= 1e-6 + 1e-5 * length(journey.travel)
                && abs((time / journey.seconds - share) * obstacle.rise) <= 1e-6 * (1.0 - obstacle.rise);
    return arrives ? -1.0 : max(time, 1e-9);
}

// Returns false if that kills the particle.
bool meet(Encounter encounter) {
    Obstacle obstacle = encounter.obstacle;
    uint collider = encounter.collider;
    uint traits = colliders[collider].traits;
    vec3 last_normal = normal_of(encounter, journey.left - journey.seconds);
    Motion motion = motion_of(collider, journey.position, journey.left);
    vec3 shape_spin = spin_of_shape(traits, motion.spin);
    vec3 first_normal = last_normal - cross(shape_spin, last_normal) * journey.seconds;
    float seconds = cut_for(obstacle, dot(journey.velocity - velocity_at(motion, motion.arm), first_normal));

    if (seconds < 0.0) {
        bool is_exact = is_within(EXACT_ROUNDS);
        float share = is_exact && obstacle.kind == AHEAD ? share_of_chord(obstacle) : 0.0;
        if ((traits & COLLIDER_KILLS) != 0) {
            if (IS_WATCHED) take_leg(share);
            return false;
        }
        vec3 arm_travel = journey.travel - motion.velocity * journey.seconds;
        Newcomer added = Newcomer(Support(last_normal, collider), 0.0, 0.0, 0.0, 0.0);
        added.least_speed = dot(last_normal, motion.velocity + cross(shape_spin, motion.arm + arm_travel));
        if ((traits & COLLIDER_MOVES) != 0) added.least_travel = dot(last_normal, journey.travel) - obstacle.rise;
        if (obstacle.kind != TOUCHING) added.least_travel -= obstacle.gap;
        if (obstacle.kind == TOUCHING && mends()) added.lift = max(-obstacle.gap, 0.0);
        if (obstacle.kind == CURVING) added.bend = obstacle.gap;

        vec3 surface_velocity = velocity_at(motion, motion.arm + arm_travel * share);
        vec3 normal = rotate(turn_by(shape_spin, journey.seconds * (share - 1.0)), last_normal);
        take_leg(share);
        bool bounces = obstacle.kind != CURVING && strike(collider, normal, surface_velocity, is_exact);
        if (bounces || share > 0.0) seconds = journey.left; else add_support(added);
        // The chord of a whole hop would lie along the surface, so the leg ends at its top.
        if (IS_WATCHED && bounces) seconds = min(seconds, time_to_top(normal, surface_velocity));
    }
    if (seconds >= 0.0) plan_free_leg(min(seconds, journey.left));
    return true;
}

// What a round has come to.
const uint GOES_ON = 0;
const uint ARRIVES = 1;
const uint DIES = 2;

uint take_round(Encounter encounter) {
    bool is_last = !is_within(ROUNDS) && encounter.obstacle.kind != CLEAR || !is_within(ROUNDS + 1) || journey.left <= 1e-9;
    // One that is wedged even now stays where it is.
    if (is_last && journey.held[1].collider != NO_COLLIDER) journey.velocity = journey.end_velocity;
    if (is_last) plan_free_leg(0.0);
    if (!is_last && encounter.obstacle.kind != CLEAR) return meet(encounter) ? GOES_ON : DIES;
    if (is_last || journey.seconds >= journey.left) {
        if (journey.ignored == NO_COLLIDER) return ARRIVES;
        // What has closed over it is left at the end of the step.
        journey.ignored = NO_COLLIDER;
        journey.left = journey.seconds;
        journey.round = 0;
    }
    take_leg(1.0);
    plan_free_leg(journey.left);
    return GOES_ON;
}

// Plays rounds until the last leg is clear, and leaves that leg to be taken. Returns false if the particle is killed.
bool make_journey(bool has_set_out) {
    uint outcome = has_set_out ? GOES_ON : ARRIVES;
    stow();
    while (outcome == GOES_ON) {
        Encounter encounter = first_encounter();
        if (encounter.obstacle.kind == BURIED && (colliders[encounter.collider].traits & COLLIDER_KILLS) != 0) {
            outcome = DIES;
        } else if (encounter.obstacle.kind == BURIED || journey.round >= ESCAPING) {
            try_way_out(encounter);
        } else {
            outcome = take_round(encounter);
            // The work of one invocation is bounded also among hundreds of colliders. Lavapipe would cut it short.
            uvec3 range = spawners[journey.spawner].colliders;
            journey.round += is_within(ESCAPING_ROUNDS) ? 1 : 1 + (range.x + range.z - range.y) / MANY_COLLIDERS;
        }
#ifdef VARIANT_WATCHED
        if (outcome == DIES) note_killing(normal_of(encounter, journey.left));
#endif
        stow();
        if (all_are_done(outcome == GOES_ON)) break;
    }
    return outcome != DIES;
}
