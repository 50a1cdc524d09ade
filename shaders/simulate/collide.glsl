// Collision response, after Latta, "Building a Million Particle System", 2004. A step is cut at the
// moment of each impact, so bounces keep their height at any frame rate and nothing tunnels.
#include "simulate/colliders.glsl"
#include "simulate/flight.glsl"

// Enough for a corner of three walls. A particle that needs more waits at its last contact.
const uint MAX_IMPACTS = 4;
// Latta's first cure: a softer impact (m/s) does not take the bounce's share of friction, which would
// depend on how often it is applied. Coulomb friction acts instead.
const float SOFT_IMPACT = 0.25;

struct Impact {
    float share; // of the remaining path
    uint collider;
};

// How far outside a surface a particle is put, so that rounding cannot leave it inside.
float skin_at(vec3 point) {
    vec3 size = abs(point);
    return 1e-6 * max(max(size.x, size.y), max(size.z, 2.0));
}

// The power of two at or below each part.
vec3 binade_of(vec3 v) { return uintBitsToFloat(floatBitsToUint(v) & 0x7f800000u); }

// `grain` is the relative step of the source's storage: a particle that near a surface is touching it.
Impact first_impact(uvec3 range, vec3 start, vec3 to, float seconds, float grain) {
    Impact first = Impact(NO_HIT, 0);
    for (uint collider = first_in(range); collider < range.z; collider = next_in(range, collider)) {
        vec3 from = carried_to_end(collider, start, seconds);
        Surface near = surface_near(collider, from);
        float skin = skin_at(from) + skin_at(colliders[collider].center);
        bool touching = near.distance < 2.0 * (skin + blur_of(collider)) + grain * dot(abs(near.normal), binade_of(start));
        // The skin lets a sliding particle pass, whose path dips only by rounding.
        bool dips = dot(to - from, near.normal) < -0.25 * skin;
        // A path that leaves a plane, a sphere or a box cannot meet it again.
        float share = touching && dips ? 0.0 : touching && !is_sampled(collider) ? NO_HIT : entry_along(collider, from, to);
        if (share < first.share) first = Impact(share, collider);
    }
    return first;
}

// When a parabola that starts `gap` above a plane at `rise` m/s, and has climbed by `climb` after
// `seconds`, comes down on it.
float time_of_impact(float gap, float rise, float climb, float seconds) {
    float pull = 2.0 * (rise * seconds - climb) / (seconds * seconds);
    float speed = sqrt(max(rise * rise + 2.0 * pull * gap, 0.0));
    float time = rise < 0.0 ? 2.0 * gap / (speed - rise) : (rise + speed) / max(pull, 1e-20);
    return clamp(time, 0.0, seconds);
}

vec3 shortened(vec3 v, float by) {
    float speed = length(v);
    return speed > by ? v * (1.0 - by / speed) : vec3(0);
}

// Moves a body along a surface against Coulomb friction, which slows it by `grip` m/s^2.
Body slide(Body body, inout vec3 acceleration, float grip, float drag, float seconds) {
    Span span = span_of(drag, seconds);
    vec3 free = body.velocity * span.decay + acceleration * span.reach;
    float speed = length(free);
    if (speed > grip * span.reach) {
        acceleration -= free * (grip / speed);
        return fly(body, acceleration, span);
    }
    float start = length(body.velocity);
    float braking = grip - dot(acceleration, body.velocity) / max(start, 1e-20);
    acceleration = vec3(0);
    return Body(body.position + body.velocity * 0.5 * min(start / max(braking, 1e-20), seconds), vec3(0));
}

// Latta's second cure: a particle that is inside, because it was born there or the collider moved
// onto it, is put on the nearest surface. Returns false if that kills it.
bool push_out(uvec3 range, inout vec3 position) {
    bool survives = true;
    bool moved = true;
    // Leaving one collider can mean entering another.
    for (uint round = 0; round < MAX_IMPACTS && moved; round++) {
        moved = false;
        for (uint collider = first_in(range); collider < range.z; collider = next_in(range, collider)) {
            Surface surface = surface_near(collider, position);
            if (surface.distance >= 0.0) continue;
            // Straight up always leaves a height field, also from a crease.
            vec3 up = rotate(colliders[collider].rotation, vec3(0, 1, 0));
            float upright = dot(surface.normal, up);
            vec3 way = is_kind(collider, COLLIDER_HEIGHTS) && upright > 0.01 ? up / upright : surface.normal;
            position += way * (skin_at(position) + skin_at(colliders[collider].center) - surface.distance);
            survives = survives && colliders[collider].kills == 0;
            moved = true;
        }
    }
    return survives;
}

// Corrects `end`, where `body` would be after `seconds` of free flight. Returns false if it is killed.
bool collide(uvec3 range, Body body, inout Body end, vec3 acceleration, float drag, float seconds, float grain) {
    // The path is checked as straight lines from `from`, which is never past a surface.
    vec3 from = body.position;
    for (uint count = 0; count <= MAX_IMPACTS && seconds > 1e-9; count++) {
        Impact impact = first_impact(range, from, end.position, seconds, grain);
        if (impact.share > 1.0) break;
        uint collider = impact.collider;
        if (colliders[collider].kills != 0) return false;
        // The path as the collider sees it at the end of the step.
        vec3 start = carried_to_end(collider, from, seconds);
        vec3 contact = mix(start, end.position, impact.share);
        Surface surface = surface_near(collider, contact);
        vec3 normal = surface.normal;
        if (impact.share > 0.0) contact += normal * (skin_at(contact) + skin_at(colliders[collider].center) - min(surface.distance, 0.0));

        // From here to the end of the impact, velocities are relative to the surface.
        vec3 carry = colliders[collider].velocity + cross(colliders[collider].spin, contact - colliders[collider].center);
        float climb = dot(end.position - start, normal);
        float time = time_of_impact(max(-climb * impact.share, 0.0), dot(body.velocity - carry, normal), climb, seconds);
        seconds -= time;
        from = carried_back(collider, contact, seconds);
        body = fly(body, acceleration, span_of(drag, time));
        body = Body(body.position + normal * dot(from - body.position, normal), body.velocity - carry);
        acceleration -= drag * carry;

        float speed = max(-dot(body.velocity, normal), 0.0);
        vec3 along = body.velocity - normal * dot(body.velocity, normal);
        float rebound = speed * colliders[collider].bounce;
        float press = -dot(acceleration, normal);
        // A hop that ends within this step is lasting contact.
        bool resting = rebound <= 0.5 * press * seconds;
        if (resting) rebound = 0.0;
        along = speed > SOFT_IMPACT ? along * max(1.0 - colliders[collider].friction, 0.0)
                                    : shortened(along, colliders[collider].friction * (speed + rebound));
        body.velocity = along + normal * rebound;

        if (count == MAX_IMPACTS) {
            end = Body(from, body.velocity);
        } else if (resting) {
            acceleration += normal * press;
            end = slide(body, acceleration, colliders[collider].friction * press, drag, seconds);
        } else {
            end = fly(body, acceleration, span_of(drag, seconds));
        }
        end = Body(end.position + carry * seconds, end.velocity + carry);
        body.velocity += carry;
        acceleration += drag * carry;
    }
    return push_out(range, end.position);
}
