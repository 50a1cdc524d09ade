// What an emitter's births look like in its own frame, and the plain ones that most emitters have.
#ifndef EMITTER_GLSL
#define EMITTER_GLSL
#include "include/afresh.glsl"
#include "include/particle.glsl"
#include "include/rotation.glsl"

// All that only some emitters have.
struct Style {
    // A ball: its radius, the height of the cap as for a cone, and 1 if it is hollow. A tube: its radius, its height,
    // and the share of the radius that is hollow. A torus: its two radii. A box or a line: as `extent`.
    vec3 measures;
    uint figure;
    vec3 across;   // where an arc starts
    float arc;     // in turns
    vec3 scale;
    uint flags;
    vec3 least_velocity;
    uint launch;
    vec3 velocity_span;
    float flattening;
    uvec2 places;  // the first cell of its points or triangles, and their number
    vec2 tilt;     // the cosine and the sine
    float spread;  // in turns
    float follow;
};

struct Emitter {
    vec3 extent;      // sphere and disc: x is the radius; box: the size; line: from start to end
    uint shape;
    vec3 direction;
    float cone_height; // 1 - cos(half the spread)
    vec2 speed;       // lowest, and highest minus lowest
    uint has_style;
    uint lineage;     // one of LINEAGE_
    Style style;
};

layout(std430) readonly buffer Emitters { Emitter emitters[]; };

struct Birth {
    vec3 position;
    vec3 velocity;
};

// Counterclockwise from +X.
vec2 on_circle(float turns) {
    float angle = (fract(turns + 0.5) - 0.5) * TAU;
    return normalize(vec2(cos(angle), sin(angle)));
}

// The point at `height` along `axis` and `radius` from it, `turns` of the way around.
// The frame is from Duff and others, "Building an Orthonormal Basis, Revisited", 2017.
vec3 around(vec3 axis, float height, float radius, float turns) {
    float side = axis.z >= 0.0 ? 1.0 : -1.0;
    float a = -1.0 / (side + axis.z);
    vec3 u = vec3(1.0 + side * axis.x * axis.x * a, side * axis.x * axis.y * a, -side * axis.x);
    vec3 v = vec3(axis.x * axis.y * a, side + axis.y * axis.y * a, -axis.y);
    float angle = (turns - 0.5) * TAU;
    vec2 ring = radius * normalize(vec2(cos(angle), sin(angle)));
    return axis * height + u * ring.x + v * ring.y;
}

// Even over the cap of the unit sphere that reaches `cap_height` down from `axis`.
vec3 in_cone(vec3 axis, float cap_height, vec2 random) {
    float drop = cap_height * random.x;
    return around(axis, 1.0 - drop, sqrt(max(drop * (2.0 - drop), 0.0)), random.y);
}

vec3 in_shape(Emitter emitter, vec3 random) {
    switch (emitter.shape) {
    case SHAPE_SPHERE:
    case SHAPE_SHELL:
        float depth = emitter.shape == SHAPE_SHELL ? 1.0 : pow(1.0 - random.z, 1.0 / 3.0);
        return in_cone(vec3(0, 0, 1), 2.0, random.xy) * emitter.extent.x * depth;
    case SHAPE_BOX: return (random - 0.5) * emitter.extent;
    case SHAPE_DISC: return around(emitter.direction, 0.0, emitter.extent.x * sqrt(random.x), random.y);
    case SHAPE_LINE: return random.x * emitter.extent;
    default: return vec3(0);
    }
}

Birth draw_birth(Emitter emitter, uint seed, uvec2 number) {
    vec4 place = unit(hash4(uvec4(number, seed, 0)));
    vec4 aim = unit(hash4(uvec4(number, seed, 1)));
    return Birth(in_shape(emitter, place.xyz), in_cone(emitter.direction, emitter.cone_height, aim.xy) * (emitter.speed.x + emitter.speed.y * aim.z));
}

#endif
