// What every shape tells of a point, and how near to it counts as touching.
#ifndef SURFACE_GLSL
#define SURFACE_GLSL
#include "simulate/contact/collider.glsl"

// The plane of a surface near a point, in its collider's frame.
struct Surface {
    vec3 normal;
    float gap; // negative inside
};

// More than rounding can move a particle. It is kept so far off each surface, and within as much of that it touches.
struct Skin {
    float noise; // of f32
    vec3 grain;  // of the source's storage, along each of the collider's axes
};

// The change of slope within a step up to which a surface is followed, and not hit.
const float GENTLE = 0.25;
// For each metre of a step, how far its middle may sag into a hill, or a flush neighbour stand above it.
const float SAG = 0.05;
// Following a curve in one step takes a toll of speed, and this share of it is given back. The rest outweighs what
// rounding may add, which in coarse storage takes all of it.
const float REFUND = STORAGE_GRAIN > 0.0 ? 0.0 : 0.9;
// Skins that a step must cover to tell a slope from rounding.
const float SHORT_STEP = 4.0;

// Latta's first cure: a softer impact (m/s) does not take the bounce's share of friction, which would
// depend on how often it is applied. Coulomb friction acts instead.
const float SOFT_IMPACT = 0.25;

float largest(vec3 v) { return max(max(v.x, v.y), v.z); }

// How far a particle that starts at `velocity` goes in a step in which friction stops it. Without friction it would end
// with this `slip`, and in the whole step friction can take off `grip`.
vec3 stopping_travel(vec3 velocity, vec3 slip, float grip, float seconds) {
    vec3 way = normalize_or(slip, vec3(0));
    float speed = dot(velocity, way);
    float loss = grip + abs(speed) - sign(speed) * length(slip);
    return way * (0.5 * speed * seconds * min(abs(speed) / max(loss, 1e-30), 1.0));
}

// Where a slide turns round within a step, friction would seem to push it. This is what that adds to its squared speed.
float push_of_friction(vec3 braking, vec3 travel, float seconds) { return 2.0 * max(dot(braking, travel), 0.0) / max(seconds, 1e-30); }

vec3 with_less_energy(vec3 velocity, float squared_speed) {
    return velocity * sqrt(max(1.0 - squared_speed / max(dot(velocity, velocity), 1e-30), 0.0));
}

// What rounding makes of zero in a sum of vectors that are so long.
float dip_of(float metres) { return 1e-6 * metres; }

// More than storing can move a point, also after a step of a quarter of a metre.
vec3 grain_at(vec3 point) { return STORAGE_GRAIN > 0.0 ? 1.25 * STORAGE_GRAIN * (abs(point) + 0.25) : vec3(0); }

// `arm` leads from the collider's pivot to the point.
float noise_at(vec3 point, vec3 arm, float dip) { return 2e-6 + 2.4e-7 * largest(abs(point)) + 6e-7 * largest(abs(arm)) + 2.0 * dip; }

// About the thickest skin that a point can have.
float rounding_at(vec3 point) { return noise_at(point, point, 1e-6) + largest(grain_at(point)); }

Skin skin_at(vec3 point, vec3 arm, float dip, vec4 rotation) {
    Skin skin = Skin(noise_at(point, arm, dip), vec3(0));
    if (STORAGE_GRAIN > 0.0) {
        vec3 grain = grain_at(point);
        skin.grain = abs(unrotate(rotation, vec3(grain.x, 0, 0))) + abs(unrotate(rotation, vec3(0, grain.y, 0)))
                   + abs(unrotate(rotation, vec3(0, 0, grain.z)));
    }
    return skin;
}

float skin_along(Skin skin, vec3 normal) { return STORAGE_GRAIN > 0.0 ? skin.noise + dot(abs(normal), skin.grain) : skin.noise; }

// Planes, spheres and boxes, and the bounds of all other colliders.
struct Solid {
    vec3 low;
    vec3 high;
    float rounding;
};

// Grown by a particle's radius. A height field is solid all the way down.
Solid solid_of(uint collider, uint traits, float radius) {
    Solid solid = Solid(colliders[collider].low, colliders[collider].high, colliders[collider].rounding + radius);
    if (is_kind(traits, COLLIDER_HEIGHTS)) solid.low.y = -1e15;
    return solid;
}

// How far a point is beyond the nearer face, along each axis, and which way that face looks.
vec3 beyond_faces(Solid solid, vec3 point, out vec3 sides) {
    vec3 under = solid.low - point;
    vec3 over = point - solid.high;
    sides = mix(vec3(1), vec3(-1), greaterThan(under, over));
    return max(under, over);
}

Surface solid_surface(Solid solid, vec3 point) {
    vec3 sides;
    vec3 beyond = beyond_faces(solid, point, sides);
    float most = largest(beyond);
    vec3 face = beyond.y == most ? vec3(0, 1, 0) : beyond.x == most ? vec3(1, 0, 0) : vec3(0, 0, 1);
    bool is_outside = most > 1e-15;
    vec3 way = is_outside ? max(beyond, 0.0) : face;
    float distance = length(way);
    return Surface(sides * way / distance, (is_outside ? distance : most) - solid.rounding);
}

#endif
