// Where a leg leads when surfaces hold the particle: along a face, down a crease, or nowhere.
#include "simulate/contact/journey.glsl"
#include "simulate/contact/projection.glsl"
#include "simulate/contact/surface.glsl"

// A particle that closing surfaces would squirt out at so many times their speed is crushed instead.
const float MOST_LEVERAGE = 16.0;

// A surface that joins those that are held, as it stands at the end of the leg.
struct Newcomer {
    Support support;
    float least_travel; // along its normal
    float least_speed;
    float bend;         // how far it curves toward the particle within the leg
    float lift;         // the part of the travel that only undoes rounding
};

bool is_moving(uint collider) { return collider != NO_COLLIDER && (colliders[collider].traits & COLLIDER_MOVES) != 0; }

bool is_curved(uint collider) { return collider != NO_COLLIDER && is_sampled(colliders[collider].traits); }

float friction_of(uint collider) { return collider != NO_COLLIDER ? colliders[collider].friction : 0.0; }

mat3 normals_with(Newcomer added) { return mat3(journey.held[0].normal, journey.held[1].normal, added.support.normal); }

uvec3 colliders_with(Newcomer added) { return uvec3(journey.held[0].collider, journey.held[1].collider, added.support.collider); }

// The leg ends on those that are held, so it tells how fast they move.
vec3 speeds_with(Newcomer added) {
    vec2 held = vec2(dot(journey.held[0].normal, journey.end_velocity), dot(journey.held[1].normal, journey.end_velocity));
    return vec3(held * vec2(is_moving(journey.held[0].collider), is_moving(journey.held[1].collider)), added.least_speed);
}

// Coulomb's friction, against the surface that grips most. `end` comes with a velocity that the supports have
// changed by `impulses`, and gets its travel. `unheld` is the square of the speed that friction alone would leave, and
// `pushed` is its push_of_friction. Returns whether it sticks.
bool rub(Newcomer added, vec3 impulses, inout Body end, out float unheld, out float pushed) {
    uvec3 ids = colliders_with(added);
    vec3 grips = impulses * vec3(friction_of(ids.x), friction_of(ids.y), friction_of(ids.z));
    uint gripper = grips.z == largest(grips) ? ids.z : grips.x > grips.y ? ids.x : ids.y;
    float grip = grips.x + grips.y + grips.z;
    float impulse = impulses.x + impulses.y + impulses.z;
    float hold = grip + stiction_of(colliders[gripper].traits) * impulse;
    Motion motion = motion_of(gripper, journey.position, journey.left);
    // A turning surface pushes along the normal of the leg's middle.
    if (gripper == ids.z && added.least_speed != 0.0) {
        end.velocity -= cross(motion.spin, added.support.normal) * (0.5 * journey.seconds * impulses.z);
    }

    vec3 swing = swing_of(motion, journey.seconds);
    vec3 belt = velocity_at(motion, motion.arm + swing);
    vec3 slip = end.velocity - belt;
    float slip_speed = length(slip);
    bool sticks = slip_speed <= hold;
    vec3 braking = sticks ? -slip : -slip * (grip / slip_speed);
    end.velocity = sticks ? belt : end.velocity + braking;
    stow();
    Body free = free_leg();
    unheld = dot(free.velocity + braking, free.velocity + braking);
    end.position = free.position + braking * lag_of(span_of(journey.pull.w, journey.seconds));
    pushed = push_of_friction(braking, end.position, journey.seconds);
    // Unless it has slid into a crease, it is friction that has stopped it.
    if (sticks && slip_speed > 1e-5 * impulse) {
        vec3 start_slip = journey.velocity - velocity_at(motion, motion.arm);
        end.position = motion.velocity * journey.seconds + swing + stopping_travel(start_slip, slip, grip, journey.seconds);
    }
    return sticks;
}

// Still surfaces do no work, but following a curve in one step loses some energy, or wins some. This is the squared
// speed that it has won. `unheld` is that without the supports, which have moved the leg's end by `moved`.
float excess_on_a_curve(Newcomer added, float unheld, vec3 moved) {
    Span span = span_of(journey.pull.w, journey.seconds);
    vec3 acceleration = journey.pull.xyz - journey.pull.w * journey.velocity;
    float found = dot(journey.end_velocity, journey.end_velocity);
    float due = unheld + dot(acceleration, moved - added.support.normal * added.lift) * span.reach / max(lag_of(span), 1e-30);
    // Only what the curve has taken is given back.
    float bend = 2.0 * abs(added.bend);
    float toll = REFUND * bend * bend / (journey.seconds * journey.seconds);
    return max(found - due, -min(bend * length(acceleration) + toll, 0.1 * found));
}

// The collider that gives way if the supports leave the particle no room, or none.
uint crusher_among(uvec3 ids, float unmet) {
    float pace = length(journey.velocity) + length(journey.pull.xyz) * journey.seconds;
    uint weakest = ids.z;
    for (uint turn = 0; turn < 3; turn++) {
        uint collider = turn == 0 ? ids.z : turn == 1 ? ids.x : ids.y;
        if (collider == NO_COLLIDER) continue;
        pace += pace_of(collider, distance(journey.position, colliders[collider].pivot));
        if (colliders[collider].rank < colliders[weakest].rank) weakest = collider;
    }
    float reach = pace * journey.seconds;
    return length(journey.travel) > MOST_LEVERAGE * reach || unmet > 1e-3 * reach ? weakest : NO_COLLIDER;
}

// Plans the leg again with one more support, and keeps the two that bear most.
void add_support(Newcomer added) {
    stow();
    Body end = Body(vec3(0), free_leg().velocity);
    vec3 impulses = project(end.velocity, normals_with(added), speeds_with(added));
    stow();
    float unheld;
    float pushed;
    bool sticks = rub(added, impulses, end, unheld, pushed);
    stow();

    uvec3 ids = colliders_with(added);
    bool is_still = !is_moving(ids.x) && !is_moving(ids.y) && !is_moving(ids.z);
    // Friction against one surface must not drag it into another that moves otherwise.
    if (!is_still) project(end.velocity, normals_with(added), speeds_with(added));
    journey.end_velocity = end.velocity;

    stow();
    mat3 normals = normals_with(added);
    vec3 least = vec3((journey.travel * normals).xy, added.least_travel + added.lift);
    journey.travel = end.position;
    vec3 pushes = project(journey.travel, normals, least);
    vec3 gaps = journey.travel * normals - least;
    // One that the leg no longer ends on is found again, if it matters.
    bvec2 are_kept = lessThanEqual(abs(gaps.xy), vec2(1e-5 * (length(end.position) + length(journey.travel))));
    // A curved surface is met again and again. Its older plane must not crowd out the other side of a crease.
    vec2 worth = mix(vec2(-1), pushes.xy * (1.0 - (normals[2] * normals).xy), are_kept);
    bool keeps_second = worth.y > worth.x;
    Support kept = keeps_second ? journey.held[1] : are_kept.x ? journey.held[0] : NO_SUPPORT;
    journey.held[0] = added.support;
    journey.held[1] = kept;
    stow();

    if (is_still) {
        bool curves = is_curved(ids.x) || is_curved(ids.y) || is_curved(ids.z);
        float excess = pushed + (curves ? excess_on_a_curve(added, unheld, journey.travel - end.position) : 0.0);
        journey.end_velocity = with_less_energy(journey.end_velocity, excess);
        // What is at rest is not moved for the sake of rounding.
        float creep = 3.0 * (journey.velocity == vec3(0) ? rounding_at(journey.position) : noise_at(journey.position, journey.position, 1e-6));
        if (sticks && journey.seconds >= journey.left && length(journey.travel) <= creep) journey.travel = vec3(0);
    } else {
        uint weakest = crusher_among(ids, -min(gaps.x, gaps.y));
        if (weakest != NO_COLLIDER) {
            journey.ignored = weakest;
            plan_free_leg(journey.seconds);
        }
    }
}
