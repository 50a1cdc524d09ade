// The steps that most particles take among colliders: they fly free, lie still, or slide on one still surface. Each
// needs one look at every collider, and one more at the nearest. Anything else is left to contact.glsl.
//
// Rest is found afresh in each step, so nothing has to wake a particle when the ground goes or the wind rises.
#include "include/vote.glsl"
#include "simulate/contact/probe.glsl"
#include "simulate/flight.glsl"

vec3 local_point(uint collider, vec3 point) { return unrotate(colliders[collider].rotation, point - colliders[collider].pivot); }

// A collider's surface near a point of the world, or if it is sampled, its box where that is further.
Surface surface_at(uint collider, uint traits, vec3 point, float radius, out bool hidden) {
    hidden = false;
    Surface probed = Surface(vec3(0), -1e30);
    if (is_sampled(traits)) probed = probe_at(collider, traits, local_point(collider, point), radius, 0.0, hidden);
    collider = afresh(collider, 3);
    Surface bounds = solid_surface(solid_of(collider, traits, radius), local_point(collider, point));
    return probed.gap >= bounds.gap ? probed : bounds;
}

// The colliders as they are seen from the start of a step.
struct Outlook {
    uint nearest;
    Surface surface;   // its normal is in the world
    float skin;        // along that
    bool hidden;
    float clearance;   // from the nearest: no path that is shorter can meet it
    float others;      // the same, from all others
    bool misses;       // whether the free path is known to miss the nearest
    bool misses_others;
};

Outlook outlook_from(uvec3 range, vec3 position, vec3 travel, float seconds, float radius) {
    Outlook outlook = Outlook(0, Surface(vec3(0), 0.0), 0.0, false, 1e30, 1e30, true, true);
    for (uint collider = first_in(range); collider < range.z;) {
        uint traits = colliders[collider].traits;
        bool hidden;
        Surface surface = surface_at(collider, traits, position, radius, hidden);
        uint again = afresh(collider, 3);
        float metres = length(travel);
        vec3 arm = position - colliders[again].pivot;
        float thickness = noise_at(position, arm, dip_of(metres));
        if (is_kind(traits, COLLIDER_DEPTH)) thickness += depth_blur(position).x;
        surface.normal = rotate(colliders[again].rotation, surface.normal);
        if (STORAGE_GRAIN > 0.0) thickness += dot(abs(surface.normal), grain_at(position));

        float gap = hidden ? 0.0 : surface.gap - thickness;
        if ((traits & COLLIDER_MOVES) != 0) gap -= pace_of(collider, length(arm) + metres + colliders[collider].speed * seconds) * seconds;
        float clearance = is_sampled(traits) ? gap * colliders[collider].caution : gap;
        // A solid lies wholly behind its tangent plane.
        bool misses = clearance > metres || !is_sampled(traits) && min(gap, gap + dot(surface.normal, travel)) > thickness;
        if (clearance < outlook.clearance) {
            outlook = Outlook(collider, surface, thickness, hidden, clearance, outlook.clearance, misses, outlook.misses && outlook.misses_others);
        } else {
            outlook.others = min(outlook.others, clearance);
            outlook.misses_others = outlook.misses_others && misses;
        }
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
    } else {
        vec3 start_slip = velocity - normal * dot(velocity, normal);
        end = Body(start_slip * stopping_share(start_slip, slip, grip) * 0.5 * seconds, vec3(0));
    }
}

// The nearest collider's surface at the end of a path, with its normal in the world. It is false if a probe on the way
// is inside, or cannot be trusted. A path that `slides` may sag.
bool surface_after(Outlook outlook, uint traits, vec3 position, vec3 travel, float radius, bool slides, out Surface surface) {
    uint collider = outlook.nearest;
    Skin unused = Skin(0.0, vec3(0));
    float strides = is_sampled(traits) ? max(ceil(length(travel) / stride_at(collider, traits, position, unused)), 1.0) : 1.0;
    bool is_clear = strides <= STRIDES;
    bool was_hidden = outlook.hidden;
    surface = outlook.surface;
    bool has_more = true;
    for (uint probe = 1; has_more; probe++) {
        bool hidden;
        surface = surface_at(collider, traits, position + travel * (probe / strides), radius, hidden);
        surface.normal = rotate(colliders[afresh(collider, 3)].rotation, surface.normal);
        has_more = probe < strides;
        // Its plane may foretell a surface that is thinner than a stride.
        float lowest = surface.gap + (has_more && !slides ? min(dot(surface.normal, travel) / strides, 0.0) : 0.0);
        float least = slides ? outlook.surface.gap - SAG * length(travel) / strides : outlook.skin;
        is_clear = is_clear && (hidden ? was_hidden : lowest >= least || slides && !has_more);
        was_hidden = hidden;
        has_more = has_more && is_clear;
        if (all_are_done(has_more)) break;
    }
    return is_clear;
}

// Takes a step that has slid along the plane of its start onto the surface at its end. That turns it, and trades speed
// for height: `press` is the acceleration into the surface, and `dip` how far that would have taken it in.
// It is false if the step is too rough for that.
bool follow_curve(Outlook outlook, Surface after, inout Body end, float press, float dip, float friction) {
    float lift = outlook.surface.gap - after.gap;
    bool is_gentle = distance(after.normal, outlook.surface.normal) < GENTLE && abs(lift) <= GENTLE * length(end.position) + outlook.skin;
    // Over a crest it flies off: it falls as it would have without the surface.
    if (-lift > dip + outlook.skin) {
        end = Body(end.position - outlook.surface.normal * dip, end.velocity - outlook.surface.normal * sqrt(2.0 * press * dip));
        return is_gentle;
    }
    float squared = dot(end.velocity, end.velocity);
    float turning = -dot(end.velocity, after.normal);
    float speed = sqrt(max(squared - 2.0 * press * lift, 0.0)) - friction * turning;
    end.position += after.normal * (outlook.skin - after.gap);
    if (squared > 0.0) end.velocity = normalize_or(end.velocity + after.normal * turning, vec3(0)) * max(speed, 0.0);
    return is_gentle && (squared >= 2.0 * press * lift || lift <= outlook.skin);
}

// Corrects `end`, which is the free step from `body`, and counts its position from there. It is false if it cannot.
bool glide(uvec3 range, Body body, inout Body end, float seconds, float lag, float radius) {
    Outlook outlook = outlook_from(range, body.position, end.position, seconds, radius);
    if (outlook.misses && outlook.misses_others) return true;
    uint traits = colliders[outlook.nearest].traits;
    vec3 normal = outlook.surface.normal;
    float gap = outlook.surface.gap - outlook.skin;
    float dip = -dot(end.position, normal);
    if ((traits & COLLIDER_MOVES) != 0 || gap < -outlook.skin && !outlook.hidden) return false;

    // A hop that ends within this step is lasting contact, and so is an impact that could only start such a hop.
    float pressing = dot(body.velocity - end.velocity, normal);
    bool slides = !outlook.hidden && gap <= outlook.skin + SAG * pressing * seconds && dip > 0.0;
    bool is_gentle = -dot(body.velocity, normal) <= min(0.5 * pressing, SOFT_IMPACT) && (traits & COLLIDER_KILLS) == 0;
    if (slides ? !is_gentle : !outlook.hidden && gap < dip || !outlook.misses_others) return false;

    if (slides) slide(body.velocity, end, normal, colliders[afresh(outlook.nearest, 4)].friction, stiction_of(traits), seconds, lag);
    if (slides && body.velocity == vec3(0)) return end.velocity == vec3(0) && outlook.others > 0.0;

    Surface after;
    bool is_clear = surface_after(outlook, traits, body.position, end.position, radius, slides, after);
    if (!slides) return is_clear;
    return is_clear && follow_curve(outlook, after, end, pressing / seconds, dip, colliders[outlook.nearest].friction) && length(end.position) < outlook.others;
}
