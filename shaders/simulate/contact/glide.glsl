// The steps that most particles take among colliders: they fly free, lie still, or slide on one still surface. Each
// needs one look at every collider, and one more at the nearest. Anything else is left to contact.glsl.
//
// Rest is found afresh in each step, so nothing has to wake a particle when the ground goes or the wind rises.
#include "include/vote.glsl"
#include "simulate/contact/probe.glsl"
#include "simulate/flight.glsl"

// What a look at a collider has found.
const uint SEEN = 0;
const uint HIDDEN = 1; // behind the scene
const uint BOXED = 2;  // outside a sampled collider's box, which stands for it

// A collider's surface near a point, all in the world.
Surface surface_at(uint collider, uint traits, vec3 point, float radius, out uint sight) {
    vec3 arm = point - colliders[collider].pivot;
    float margin = 4.0 * rounding_at(abs(point) + abs(arm));
    vec3 local = unrotate(colliders[collider].rotation, arm);
    Surface surface;
    if (is_sampled(traits) && solid_surface(solid_of(collider, traits, radius), local).gap <= margin) {
        bool hidden;
        surface = probe_at(collider, traits, local, radius, 0.0, hidden);
        sight = hidden ? HIDDEN : SEEN;
    } else {
        surface = solid_surface(solid_of(afresh(collider, 2), traits, radius), local);
        sight = is_sampled(traits) ? BOXED : SEEN;
    }
    return Surface(rotate(colliders[afresh(collider, 3)].rotation, surface.normal), surface.gap);
}

// The colliders as they are seen from the start of a step.
struct Outlook {
    uint nearest;
    uint sight;
    Surface surface;
    float skin;      // along its normal
    float clearance; // from the nearest: no path that is shorter can meet it
    float others;    // the same, from all others
    uint in_the_way; // how many the free path is not known to miss
    bool misses;     // whether it is known to miss the nearest
};

Outlook outlook_from(uvec3 range, vec3 position, vec3 travel, float seconds, float radius) {
    Outlook outlook = Outlook(0, SEEN, Surface(vec3(0), 0.0), 0.0, 1e30, 1e30, 0, true);
    for (uint collider = first_in(range); collider < range.z;) {
        uint traits = colliders[collider].traits;
        uint sight;
        Surface surface = surface_at(collider, traits, position, radius, sight);
        uint again = afresh(collider, 3);
        float metres = length(travel);
        vec3 arm = position - colliders[again].pivot;
        float skin = noise_at(position, arm, dip_of(metres)) + dot(abs(surface.normal), grain_at(position));
        skin += blur_at(traits, position);

        float gap = sight == HIDDEN ? 0.0 : surface.gap - skin;
        if ((traits & COLLIDER_MOVES) != 0) gap -= pace_of(again, length(arm) + metres + colliders[again].speed * seconds) * seconds;
        // A solid lies wholly behind its tangent plane.
        bool is_convex = !is_sampled(traits) || sight == BOXED;
        float clearance = is_convex || gap < 0.0 ? gap : gap * colliders[again].caution;
        bool misses = gap > skin && (clearance > metres || is_convex && gap + dot(surface.normal, travel) > skin);
        outlook.in_the_way += uint(!misses);
        outlook.others = min(outlook.others, max(clearance, outlook.clearance));
        if (clearance < outlook.clearance) outlook = Outlook(collider, sight, surface, skin, clearance, outlook.others, outlook.in_the_way, misses);
        collider = next_in(range, collider);
        if (all_are_done(collider < range.z)) break;
    }
    return outlook;
}

// `end` is a free step, and becomes the same step along a plane, against Coulomb's friction. See lag_of for `lag`.
void slide(vec3 velocity, inout Body end, vec3 normal, float friction, float stiction, float seconds, float lag) {
    float impulse = max(-dot(end.velocity, normal), 0.0);
    vec3 slip = end.velocity - normal * dot(end.velocity, normal);
    float slip_speed = length(slip);
    vec3 travel = end.position - normal * dot(end.position, normal);
    float grip = friction * impulse;
    if (slip_speed > grip + stiction * impulse) {
        vec3 braking = slip * (grip / slip_speed);
        end = Body(travel - braking * lag, slip - braking);
        end.velocity = with_less_energy(end.velocity, push_of_friction(-braking, end.position, seconds));
    } else {
        end = Body(stopping_travel(velocity, slip, grip, seconds), vec3(0));
    }
}

// The nearest collider's surface at the end of a path. It is false if a probe on the way is inside, or cannot be
// trusted. A path that `slides` may sag.
bool surface_after(Outlook outlook, uint traits, vec3 position, vec3 travel, float radius, bool slides, out Surface surface) {
    float strides = is_sampled(traits) ? max(ceil(length(travel) / stride_at(outlook.nearest, traits, position)), 1.0) : 1.0;
    bool is_clear = strides <= STRIDES;
    uint last_sight = outlook.sight;
    surface = Surface(vec3(0), 0.0);
    bool has_more = true;
    for (uint probe = 1; has_more; probe++) {
        uint sight;
        surface = surface_at(outlook.nearest, traits, position + travel * (probe / strides), radius, sight);
        has_more = probe < strides;
        // Its plane may foretell a surface that is thinner than a stride.
        float lowest = surface.gap + (has_more ? min(dot(surface.normal, travel) / strides, 0.0) : 0.0);
        bool flies = sight == HIDDEN ? last_sight == HIDDEN : lowest >= outlook.skin;
        bool follows = sight == SEEN && (!has_more || surface.gap >= outlook.surface.gap - SAG * length(travel) / strides);
        is_clear = is_clear && (slides ? follows : flies);
        last_sight = sight;
        has_more = has_more && is_clear;
        if (is_last_turn(has_more)) break;
    }
    return is_clear;
}

// Takes a step that has slid along the plane of its start onto the surface at its end. That turns it, and trades speed
// for height. `dip` is how far the `acceleration` would have taken it into that plane. It is false if the step is too
// rough for that.
bool follow_curve(Outlook outlook, uint traits, Surface after, vec3 acceleration, float dip, inout Body end) {
    float metres = length(end.position);
    float turn = distance(after.normal, outlook.surface.normal);
    float lift = outlook.surface.gap - after.gap;
    bool is_gentle = turn < GENTLE && abs(lift) <= GENTLE * metres + outlook.skin;
    // The gap of a height field is exact only straight up.
    uint collider = afresh(outlook.nearest, 5);
    vec3 way = is_kind(traits, COLLIDER_HEIGHTS) ? rotate(colliders[collider].rotation, vec3(0, 1, 0)) : after.normal;
    float stretch = 1.0 / max(dot(way, after.normal), 1e-6);

    // Over a crest it flies off: it falls as it would have without the surface.
    float falling = sqrt(max(-2.0 * dot(acceleration, outlook.surface.normal) * dip, 0.0));
    if (-lift > dip + outlook.skin) {
        end = Body(end.position - way * (dip * stretch), end.velocity - outlook.surface.normal * falling);
        end.velocity = with_less_energy(end.velocity, max(falling * falling + 2.0 * dot(acceleration, way) * dip * stretch, 0.0));
        return is_gentle;
    }
    end.position += way * ((outlook.skin - after.gap) * stretch);

    // What the turn does not account for is noise.
    float most = max(turn * metres, abs(lift) - outlook.skin);
    float work = -2.0 * clamp(lift, -most, most) * stretch * dot(acceleration, way);
    float turning = -dot(end.velocity, after.normal);
    vec3 turned = end.velocity + after.normal * turning;
    float squared = dot(turned, turned) + REFUND * turning * turning;
    end.velocity = normalize_or(turned, vec3(0)) * max(sqrt(max(squared - work, 0.0)) - colliders[collider].friction * max(turning, -falling), 0.0);
    return is_gentle && (squared >= work || lift <= outlook.skin);
}

// Corrects `end`, which is the free step from `body`, and counts its position from there. It is false if it cannot.
bool glide(uvec3 range, Body body, inout Body end, float seconds, float lag, float radius) {
    Outlook outlook = outlook_from(range, body.position, end.position, seconds, radius);
    if (outlook.in_the_way == 0) return true;
    uint traits = colliders[outlook.nearest].traits;
    vec3 normal = outlook.surface.normal;
    float gap = outlook.surface.gap - outlook.skin;
    float pressing = dot(body.velocity - end.velocity, normal);
    vec3 acceleration = (end.velocity - body.velocity) / seconds;
    float dip = -dot(end.position, normal);

    // A hop that ends within this step is lasting contact, and so is an impact that could only start such a hop.
    bool slides = outlook.sight == SEEN && gap <= outlook.skin + SAG * pressing * seconds && dip > 0.0;
    bool may_slide = -dot(body.velocity, normal) <= min(0.5 * pressing, SOFT_IMPACT) && (traits & COLLIDER_KILLS) == 0;
    if (IS_WATCHED) {
        // However short a hop is, it ends in an impact.
        float rising = dot(body.velocity, normal);
        may_slide = may_slide && rising * rising + 2.0 * pressing / seconds * max(gap - outlook.skin, 0.0) <= SOFT_IMPACT * SOFT_IMPACT;
    }
    bool may_fly = (outlook.sight == HIDDEN || gap >= dip) && outlook.in_the_way == uint(!outlook.misses);
    bool is_simple = (slides ? may_slide : may_fly) && (traits & COLLIDER_MOVES) == 0 && (gap >= -outlook.skin || outlook.sight == HIDDEN);
    if (slides) slide(body.velocity, end, normal, colliders[afresh(outlook.nearest, 4)].friction, stiction_of(traits), seconds, lag);
    // One that starts to slide may be lying in a crease.
    bool was_still = slides && body.velocity == vec3(0);
    if (was_still || !is_simple) return is_simple && end.velocity == vec3(0) && outlook.others > 0.0;

    Surface after;
    bool is_clear = surface_after(outlook, traits, body.position, end.position, radius, slides, after);
    return is_clear && (!slides || follow_curve(outlook, traits, after, acceleration, dip, end) && length(end.position) < outlook.others);
}
