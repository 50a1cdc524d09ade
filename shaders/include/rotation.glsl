// Quaternions.
#ifndef ROTATION_GLSL
#define ROTATION_GLSL

const float TAU = 6.28318530718;

// What a rotation adds to a vector.
vec3 shift_by(vec4 q, vec3 v) { return 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v); }

vec3 rotate(vec4 q, vec3 v) { return v + shift_by(q, v); }

vec3 unrotate(vec4 q, vec3 v) { return rotate(vec4(-q.xyz, q.w), v); }

vec4 composed(vec4 second, vec4 first) {
    return vec4(second.w * first.xyz + first.w * second.xyz + cross(second.xyz, first.xyz), second.w * first.w - dot(second.xyz, first.xyz));
}

// Takes off whole turns, since sin and cos are only accurate near 0.
float within_a_turn(float angle) { return abs(angle) < 3.0 ? angle : (fract(angle / TAU + 0.5) - 0.5) * TAU; }

// `spin` is an axis times radians a second.
vec4 turn_by(vec3 spin, float seconds) {
    float rate = length(spin);
    if (rate == 0.0) return vec4(0, 0, 0, 1);
    float half_angle = 0.5 * within_a_turn(rate * seconds);
    return normalize(vec4(spin / rate * sin(half_angle), cos(half_angle)));
}

vec3 normalize_or(vec3 v, vec3 fallback) { return dot(v, v) > 1e-30 ? normalize(v) : fallback; }

#endif
