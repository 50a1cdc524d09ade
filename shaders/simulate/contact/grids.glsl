// Height fields and distance fields as surfaces. Both are interpolated here, since that gives the gradient from the
// same loads, and needs no optional format. Points count from the lowest corner of the collider's box.
#include "include/cells.glsl"
#include "include/vote.glsl"
#include "simulate/contact/surface.glsl"

// x is the height under a point, and yz its slope. Beyond the rim the slope goes on.
vec3 ground_at(uint collider, vec2 point) {
    vec2 place = point * colliders[collider].density.xz;
    uvec2 size = colliders[collider].cells.xz;
    vec2 corner = clamp(floor(place), vec2(0), max(vec2(size) - 2.0, 0.0));
    uint first = colliders[collider].first_cell + uint(corner.x) + uint(corner.y) * size.x;
    uvec2 next = min(size - 1, 1) * uvec2(1, size.x);
    vec2 near = vec2(cells[first], cells[first + next.x]);
    vec2 far = vec2(cells[first + next.y], cells[first + next.y + next.x]);
    vec2 f = place - corner;
    vec2 within = clamp(f, 0.0, 1.0);
    float twist = far.y - far.x - (near.y - near.x);
    vec2 rises = vec2(near.y - near.x, far.x - near.x) + twist * within.yx;
    vec3 density = colliders[afresh(collider, 1)].density;
    return vec3(near.x + dot(rises, f) - twist * within.x * within.y, rises * density.xz) * density.y;
}

// A ball's centre is lifted by the ground that rises within its radius, on either side along each axis. That is exact
// on a slope and in a valley, and has no steps between cells.
Surface height_surface(uint collider, vec3 point, float radius) {
    // The higher side along X, and along Z. The last tap is the centre.
    vec3 sides[2] = vec3[2](vec3(-1e18), vec3(-1e18));
    vec3 ground = vec3(0);
    uint tap = in_any_lane(radius > 0.0) ? 0 : 4;
    do {
        vec2 side = vec2(int(tap == 0) - int(tap == 1), int(tap == 2) - int(tap == 3));
        ground = ground_at(collider, point.xz + side * radius);
        if (side.x != 0.0 && ground.x > sides[0].x) sides[0] = ground;
        if (side.y != 0.0 && ground.x > sides[1].x) sides[1] = ground;
    } while (++tap <= 4);
    vec3 x = sides[0] - ground;
    vec3 z = sides[1] - ground;
    // The square of the lift, and half its slope.
    vec3 lift = vec3(radius * radius, 0, 0) + max(x.x, 0.0) * x + max(z.x, 0.0) * z;
    ground += lift * inversesqrt(max(lift.x, 1e-30));
    vec3 normal = normalize(vec3(-ground.y, 1, -ground.z));
    return Surface(normal, (point.y - ground.x) * normal.y);
}

// The values are divided by their slope, so the field's unit does not matter.
Surface distance_surface(uint collider, vec3 point, float radius) {
    uvec3 size = colliders[collider].cells;
    vec3 place = point * colliders[collider].density - 0.5;
    vec3 corner = clamp(floor(place), vec3(0), max(vec3(size) - 2.0, 0.0));
    vec3 f = place - corner;
    uint first = colliders[collider].first_cell + uint(corner.x) + size.x * (uint(corner.y) + size.y * uint(corner.z));
    uvec3 next = min(size - 1, 1) * uvec3(1, size.x, size.x * size.y);
    // Along X, then Y, at the near Z and at the far: the value, and its rises along X and Y.
    vec3 layers[2];
    for (uint side = 0; side < 2; side++, first += next.z) {
        vec2 near = vec2(cells[first], cells[first + next.x]);
        vec2 far = vec2(cells[first + next.y], cells[first + next.y + next.x]);
        vec2 edges = near + (far - near) * f.y;
        layers[side] = vec3(mix(edges.x, edges.y, f.x), edges.y - edges.x, mix(far.x - near.x, far.y - near.y, f.x));
    }
    vec3 found = mix(layers[0], layers[1], f.z);
    collider = afresh(collider, 2);
    vec3 gradient = vec3(found.yz, layers[1].x - layers[0].x) * colliders[collider].density;
    float slope = colliders[collider].slope;
    // The gradient fades where two surfaces are equally near, as in the middle of an unsigned field's sheet.
    return Surface(normalize_or(gradient, vec3(0, 1, 0)), (found.x - radius * slope) / max(length(gradient), 0.5 * slope));
}
