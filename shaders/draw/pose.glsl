// The shape of a particle's sprite, and how it stands in view space.
#ifndef POSE_GLSL
#define POSE_GLSL
#include "draw/curve.glsl"
#include "draw/tilted.glsl"
#include "include/particle.glsl"
#include "include/rotation.glsl"

struct Pose {
    Quad quad;
    bool is_tilted;
    bool faces_camera;
    float angle;  // in turns; these two hold if it faces the camera
    float height; // as it is seen; negative in a mirror image
};

// It holds however faint the vector is, as the velocity of a particle at rest is. See simulate/rest.glsl.
vec3 direction_of(vec3 vector) {
    float most = max(longest_of(vector.xy), abs(vector.z));
    return most > 1e-36 ? normalize(vector / most) : vec3(0);
}

// The integral of e^(-damping x t) over a span of time, times a straight line between two values.
float damped_area(float damping, vec2 times, vec2 values) {
    float seconds = times.y - times.x;
    float x = damping * seconds;
    float mean = x > 0.03 ? (1.0 - exp(-x)) / x : 1.0 - x * (0.5 - x / 6.0);
    float moment = x > 0.03 ? (mean - exp(-x)) / x : 0.5 - x * (1.0 / 3.0 - x / 8.0);
    return exp(-damping * times.x) * seconds * (values.x * mean + (values.y - values.x) * moment);
}

// The seconds that it would have taken to turn as far at its first spin.
float seconds_spun(Particle particle, float damping, uvec2 curve) {
    if (!HAS_POSES || curve.x == curve.y) return damped_area(damping, vec2(0, particle.age), vec2(1));
    float sum = 0.0;
    vec2 last = vec2(0, value_of(curve.x).x);
    for (uint key = curve.x; key < curve.y; key++) {
        vec2 next = vec2(times_from(key).x * particle.life, value_of(key).x);
        if (next.x > particle.age) next = mix(last, next, (particle.age - last.x) / (next.x - last.x));
        sum += damped_area(damping, vec2(last.x, next.x), vec2(last.y, next.y));
        last = next;
    }
    return sum + damped_area(damping, vec2(last.x, particle.age), last.yy);
}

// In turns, once it has spun for so many seconds.
float angle_of(Look look, vec2 random, float seconds) {
    return look.angle.x + look.angle.y * random.x + (look.spin.x + look.spin.y * random.y) * seconds;
}

// The turn about its random axis, after so many seconds.
vec4 tumble_of(Posing posing, uint seed, float seconds) {
    vec3 random = unit(hash4(uvec4(seed, 4, 5, 6))).xyz;
    float height = 2.0 * random.x - 1.0;
    float around = TAU * (random.y - 0.5);
    vec3 axis = vec3(vec2(cos(around), sin(around)) * sqrt(1.0 - height * height), height);
    return turn_by(axis * (posing.tumble.x + posing.tumble.y * random.z), seconds);
}

// For its two flips, and its aspect.
vec3 choices_of(uint seed) { return unit(hash4(uvec4(seed, 1, 2, 3))).xyz; }

// Its width and its height.
vec2 size_of(Particle particle, Posing posing, float width, float lived) {
    float aspect = (posing.aspect.x + posing.aspect.y * choices_of(particle.seed).z) * curve_at(posing.aspect_keys, lived).x;
    return width * curve_at(posing.speed_keys, length(particle.velocity)).x * vec2(1, aspect);
}

vec4 rotation_of(uvec2 words) { return normalize(vec4(unpackSnorm2x16(words.x), unpackSnorm2x16(words.y))); }

// A streak lies along its motion, and turns about that toward the eye. On the screen it is as long as its picture and
// its motion together, so one that comes head-on, or hardly moves, is the picture alone.
vec3 streak_of(float height, float travel, vec3 direction, vec2 heading, float foreshortening) {
    float share = travel / (travel + height);
    return direction * (travel + share * height) + vec3(heading, 0) * height * max(1.0 - share * foreshortening, 0.0);
}

// A streak stays flat while that is off by less than these, in pixels: at its ends on the screen, and in depth.
const float FLAT_SHIFT = 0.25;
const float FLAT_DEPTH = 8.0;

bool tilt_shows(Quad quad, float height) {
    float w = w_at(quad.center.z);
    float density = abs(view.to_pixels.y) / w;
    float depth = abs(quad.y.z);
    return w <= 0.0 || depth * density > FLAT_DEPTH || 0.5 * height * density * depth * view.w_row.x > FLAT_SHIFT * w;
}

Pose facing_the_camera(vec3 position, vec2 size, float angle, vec3 direction, float travel, bool is_stretched) {
    // Under perspective, motion along the view axis also moves a sprite on the screen.
    float w = w_at(position.z);
    vec2 motion = direction.xy * w - position.xy * view.w_row.x * direction.z;
    float foreshortening = length(motion) / max(abs(w), 1e-12);
    bool has_heading = HAS_TILTS && is_stretched && foreshortening > 1e-6;
    if (has_heading) angle = atan(-motion.x, motion.y) / TAU;
    vec2 top = has_heading ? normalize(motion) : vec2(-sin(within_a_turn(angle * TAU)), cos(within_a_turn(angle * TAU)));
    vec3 y = HAS_TILTS && travel > 0.0 ? streak_of(size.y, travel, direction, top, foreshortening) : vec3(top * size.y, 0);
    Quad quad = Quad(position, vec3(top.y, -top.x, 0) * 0.5 * size.x, 0.5 * y);
    float seen = HAS_TILTS && travel > 0.0 ? travel * foreshortening + size.y * max(travel / (travel + size.y) * foreshortening, 1.0) : size.y;
    return Pose(quad, false, true, angle, seen);
}

// The right and the top of a plane that is seen from its normal's side, in the world.
mat2x3 plane_of(vec3 normal, vec3 top) { return mat2x3(cross(top, normal), top); }

// Toward +Y, or -Z if it lies flat.
vec3 top_for(vec3 normal) {
    return dot(normal.xz, normal.xz) > 1e-8 ? normalize(cross(normal, vec3(normal.z, 0, -normal.x))) : vec3(0, 0, -1);
}

// The right and the top of a sprite that does not face the camera, in view space, before its angle.
mat2x3 plane_for(Particle particle, Posing posing, vec3 position) {
    vec4 instance = rotation_of(spawners[particle.spawner].rotation);
    vec3 axis = rotate(instance, posing.axis);
    if (posing.facing <= FACING_AXIS) {
        vec3 ray = direction_of(ray_to(position));
        vec3 top = posing.facing == FACING_AXIS ? normalize(to_view_axes(axis)) : vec3(0, 1, 0);
        vec3 right = normalize_or(cross(top, ray), normalize_or(vec3(top.y, -top.x, 0), vec3(1, 0, 0)));
        return mat2x3(right, posing.facing == FACING_AXIS ? top : normalize_or(cross(ray, right), top));
    }

    mat2x3 plane = plane_of(axis, rotate(instance, posing.top));
    vec3 heading = direction_of(particle.velocity);
    if (posing.facing == FACING_VELOCITY && heading != vec3(0)) plane = plane_of(heading, top_for(heading));
    vec4 tumble = tumble_of(posing, particle.seed, particle.age);
    return mat2x3(to_view_axes(rotate(tumble, plane[0])), to_view_axes(rotate(tumble, plane[1])));
}

// A stretched sprite goes by the part of its motion that lies in its plane, or along its axis.
Pose in_plane(mat2x3 plane, vec3 position, vec2 size, float angle, vec3 direction, float travel, bool is_stretched, bool keeps_top) {
    vec2 motion = direction * plane * vec2(!keeps_top, 1);
    vec2 top = vec2(-sin(within_a_turn(angle * TAU)), cos(within_a_turn(angle * TAU)));
    if (is_stretched && !keeps_top && dot(motion, motion) > 1e-12) top = normalize(motion);
    size.y += travel * length(motion);
    return Pose(Quad(position, plane * vec2(top.y, -top.x) * 0.5 * size.x, plane * top * 0.5 * size.y), true, false, 0.0, size.y);
}

// `direction` is that of its motion, in view space, and `random` gives its angle and its spin.
Pose pose_of(Particle particle, Look look, vec3 position, vec3 direction, float width, float lived, vec2 random) {
    float travel = length(particle.velocity) * look.stretch;
    Posing posing = looks[look.material >> MATERIAL_BITS].posing;
    float angle = angle_of(look, random, seconds_spun(particle, look.spin_damping, posing.spin_keys));
    vec2 size = HAS_POSES ? size_of(particle, posing, width, lived) : vec2(width);

    Pose pose = facing_the_camera(position, size, angle, direction, travel, look.stretch > 0.0);
    if (HAS_POSES) {
        // A streak faces the eye as it is.
        if (posing.facing != FACING_CAMERA && (posing.facing != FACING_EYE || look.stretch == 0.0)) {
            mat2x3 plane = plane_for(particle, posing, position);
            pose = in_plane(plane, position, size, angle, direction, travel, look.stretch > 0.0, posing.facing == FACING_AXIS);
        }
        vec2 mirror = mix(vec2(1), vec2(-1), lessThan(choices_of(particle.seed).xy, posing.flip));
        pose.quad.x *= mirror.x;
        pose.quad.y *= mirror.y;
        pose.quad.center -= pose.quad.x * posing.pivot.x + pose.quad.y * posing.pivot.y;
        pose.angle += 0.25 - 0.25 * mirror.x;
        pose.height *= mirror.x * mirror.y;
    }
    pose.is_tilted = HAS_TILTS && (pose.is_tilted || pose.quad.y.z != 0.0 && tilt_shows(pose.quad, abs(pose.height)));
    return pose;
}

// What the X and Y of its normals stand for. A sprite that faces the camera is lit as if it faced the eye, as a ball
// does, so that its light stays as it is while the camera turns.
mat2x3 light_axes_of(Pose pose) {
    vec3 x = direction_of(pose.quad.x);
    if (!pose.faces_camera) return mat2x3(x, direction_of(pose.quad.y));
    float angle = within_a_turn(pose.angle * TAU);
    vec3 y = vec3(-sin(angle), cos(angle), 0) * sign(pose.height);
    vec3 ray = direction_of(ray_to(pose.quad.center));
    vec3 between = (ray + vec3(0, 0, 1)) / max(1.0 + ray.z, 1e-3);
    return mat2x3(x - dot(x, ray) * between, y - dot(y, ray) * between);
}

#endif
