// The shapes that particles collide with.
#include "include/particle.glsl"
#include "include/rotation.glsl"
#include "simulate/depth_collider.glsl"

// A bit for each COLLIDER_ kind that the pipeline takes.
layout(constant_id = 2) const uint COLLIDER_KINDS = 0xff;
const bool HAS_COLLIDERS = COLLIDER_KINDS != 0;
const bool HAS_SAMPLED_COLLIDERS = COLLIDER_KINDS >= 1u << COLLIDER_HEIGHTS;

// Each has a frame of its own, about its centre. A plane's normal is Y there.
struct Collider {
    vec4 rotation;
    vec3 center;    // at the end of the step
    uint kind;
    vec3 half_size; // a sphere's radius, and a depth buffer's thickness, are x
    float bounce;
    vec3 velocity;
    float friction;
    vec3 spin;
    uint kills;
    uvec3 cells;    // of a height or distance field
    uint first_cell;
    float detail;   // for a shape that is sampled, the size of its smallest feature; else 0
};

// Functions take an index, and load a field where they need it: a whole record would fill a third of the registers.
layout(std430) readonly buffer Colliders { Collider colliders[]; };
// Interpolated here, since that gives the gradient from the same loads, and needs no optional format.
layout(std430) readonly buffer Cells { float cells[]; };

const float NO_HIT = 2.0;
const uint MAX_PROBES = 16;

// The nearest surface to a point.
struct Surface {
    vec3 normal;
    float distance; // negative inside
};

bool is_kind(uint collider, uint kind) { return (COLLIDER_KINDS >> kind & 1) != 0 && colliders[collider].kind == kind; }

bool is_sampled(uint collider) { return HAS_SAMPLED_COLLIDERS && colliders[collider].detail > 0.0; }

// How far a sampled surface may be off.
float blur_of(uint collider) { return HAS_SAMPLED_COLLIDERS ? 0.002 * colliders[collider].detail : 0.0; }

Surface box_surface(vec3 point, vec3 half_size) {
    vec3 beyond = abs(point) - half_size;
    vec3 side = mix(vec3(1), vec3(-1), lessThan(point, vec3(0)));
    float most = max(max(beyond.x, beyond.y), beyond.z);
    vec3 face = beyond.y == most ? vec3(0, 1, 0) : beyond.x == most ? vec3(1, 0, 0) : vec3(0, 0, 1);
    return Surface(face * side, most);
}

// Trilinear in the cells, whose first is at 0. Gives the gradient, and in w the value.
vec4 interpolate(uint collider, vec3 at) {
    uvec3 last = colliders[collider].cells - 1;
    uvec3 low = uvec3(clamp(floor(at), vec3(0), max(vec3(last) - 1.0, 0.0)));
    vec3 f = at - vec3(low);
    vec4 sum = vec4(0);
    for (uint corner = 0; corner < 8; corner++) {
        uvec3 side = uvec3(corner, corner >> 2, corner >> 1) & 1;
        uvec3 cell = min(low + side, last);
        vec3 weight = mix(1.0 - f, f, bvec3(side));
        float value = cells[colliders[collider].first_cell + cell.x + colliders[collider].cells.x * (cell.y + colliders[collider].cells.y * cell.z)];
        sum += value * vec4((vec3(side) * 2.0 - 1.0) * weight.yzx * weight.zxy, weight.x * weight.y * weight.z);
    }
    return sum;
}

// The ground is solid below its heights, with upright sides at its edges.
Surface height_surface(uint collider, vec3 point) {
    vec3 size = colliders[collider].half_size;
    uvec2 last = colliders[collider].cells.xz - 1;
    vec2 density = vec2(last) / (2.0 * size.xz);
    vec2 at = (clamp(point.xz, -size.xz, size.xz) + size.xz) * density;
    uvec2 low = uvec2(clamp(floor(at), vec2(0), max(vec2(last) - 1.0, 0.0)));
    vec2 f = at - vec2(low);
    uint first = colliders[collider].first_cell + low.x + low.y * (last.x + 1);
    uvec2 next = min(last, 1) * uvec2(1, last.x + 1);
    vec2 near = vec2(cells[first], cells[first + next.x]);
    vec2 far = vec2(cells[first + next.y], cells[first + next.y + next.x]);
    vec2 edges = mix(near, far, f.y);
    vec2 slope = vec2(edges.y - edges.x, mix(far.x - near.x, far.y - near.y, f.x)) * density * 2.0 * size.y;
    vec3 normal = normalize(vec3(-slope.x, 1, -slope.y));
    Surface top = Surface(normal, (point.y + size.y - mix(edges.x, edges.y, f.x) * 2.0 * size.y) * normal.y);
    Surface side = box_surface(vec3(point.x, 0, point.z), vec3(size.x, 1e18, size.z));
    return side.distance > top.distance ? side : top;
}

// The value is divided by its slope, so the field's unit does not matter. It ends at its box.
Surface distance_surface(uint collider, vec3 point) {
    vec3 density = vec3(colliders[collider].cells) / (2.0 * colliders[collider].half_size);
    vec4 found = interpolate(collider, (clamp(point, -colliders[collider].half_size, colliders[collider].half_size) + colliders[collider].half_size) * density - 0.5);
    vec3 gradient = found.xyz * density;
    float reach = 2.0 * length(colliders[collider].half_size);
    Surface field = Surface(normalize_or(gradient, vec3(0, 1, 0)), clamp(found.w / max(length(gradient), 1e-20), -reach, reach));
    Surface box = box_surface(point, colliders[collider].half_size);
    return box.distance > field.distance ? box : field;
}

Surface surface_near(uint collider, vec3 point) {
    if (is_kind(collider, COLLIDER_DEPTH)) {
        vec4 found = depth_surface(point, colliders[collider].half_size.x);
        return Surface(found.xyz, found.w);
    }
    point = unrotate(colliders[collider].rotation, point - colliders[collider].center);
    Surface surface = Surface(vec3(0, 1, 0), point.y);
    if (is_kind(collider, COLLIDER_SPHERE)) surface = Surface(normalize_or(point, vec3(0, 1, 0)), length(point) - colliders[collider].half_size.x);
    if (is_kind(collider, COLLIDER_BOX)) surface = box_surface(point, colliders[collider].half_size);
    if (is_kind(collider, COLLIDER_HEIGHTS)) surface = height_surface(collider, point);
    if (is_kind(collider, COLLIDER_DISTANCES)) surface = distance_surface(collider, point);
    return Surface(rotate(colliders[collider].rotation, surface.normal), surface.distance);
}

// Probes the path at steps of the shape's detail, then halves the step that went in.
float sampled_entry(uint collider, vec3 from, vec3 to) {
    float probes = clamp(ceil(distance(from, to) / colliders[collider].detail), 1.0, float(MAX_PROBES));
    float outside = 0.0;
    float inside = NO_HIT;
    for (uint halvings = 0; halvings < 8 && outside < 1.0;) {
        float share = inside < NO_HIT ? 0.5 * (outside + inside) : min(outside + 1.001 / probes, 1.0);
        float depth = inside < NO_HIT ? 0.0 : blur_of(collider);
        // The index is the same, in a way that keeps the compiler from holding the caller's loads through this loop.
        if (surface_near(collider + (halvings >> 31), mix(from, to, share)).distance < -depth) inside = share; else outside = share;
        halvings += uint(inside < NO_HIT);
    }
    return inside;
}

// The share of the way from `from`, which is outside, to `to` at which a collider is entered. It is
// exact for planes, spheres and boxes.
float entry_along(uint collider, vec3 from, vec3 to) {
    if (is_sampled(collider)) return sampled_entry(collider, from, to);
    vec3 path = unrotate(colliders[collider].rotation, to - from);
    from = unrotate(colliders[collider].rotation, from - colliders[collider].center);
    float share = path.y < 0.0 ? from.y / -path.y : NO_HIT;
    if (is_kind(collider, COLLIDER_SPHERE)) {
        // Measured from the path's nearest point, which keeps its precision far from a small sphere.
        float squared = max(dot(path, path), 1e-30);
        float nearest = -dot(from, path) / squared;
        vec3 miss = from + path * nearest;
        float chord = colliders[collider].half_size.x * colliders[collider].half_size.x - dot(miss, miss);
        share = nearest > 0.0 && chord > 0.0 ? nearest - sqrt(chord / squared) : NO_HIT;
    }
    if (is_kind(collider, COLLIDER_BOX)) {
        vec3 side = mix(vec3(1), vec3(-1), lessThan(path, vec3(0)));
        vec3 inverse = 1.0 / max(abs(path), 1e-20);
        vec3 enters = (-colliders[collider].half_size - from * side) * inverse;
        vec3 leaves = (colliders[collider].half_size - from * side) * inverse;
        float enter = max(max(enters.x, enters.y), enters.z);
        share = enter >= 0.0 && enter <= min(min(leaves.x, leaves.y), leaves.z) ? enter : NO_HIT;
    }
    return share <= 1.0 ? max(share, 0.0) : NO_HIT;
}

// Where a point that is fixed to the collider `before` seconds before the end of the step ends up.
vec3 carried_to_end(uint collider, vec3 point, float before) {
    point += colliders[collider].velocity * before;
    return colliders[collider].spin == vec3(0) ? point : colliders[collider].center + rotate(turn_by(colliders[collider].spin, before), point - colliders[collider].center);
}

vec3 carried_back(uint collider, vec3 point, float before) {
    if (colliders[collider].spin != vec3(0)) point = colliders[collider].center + rotate(turn_by(colliders[collider].spin, -before), point - colliders[collider].center);
    return point - colliders[collider].velocity * before;
}
