// What a fragment writes: its colour, and for the host's other attachments its motion and its coverage.
//
// The library moves those two to their attachments when it makes a pipeline, and takes out what that has no use for
// (src/gpu/patch.rs). So they and `passed_travel` must only be read and written whole.
#include "draw/for_target.glsl"

layout(location = 0) out vec4 out_color;
layout(location = 1) out vec4 out_motion;
layout(location = 2) out vec4 out_coverage;

// From where a point of view space is seen, to where it was seen in the last frame. It has come so far since.
vec2 motion_of(vec3 position, vec3 travel) {
    vec3 now = to_homogeneous(position, 1.0);
    vec3 last = vec4(position - travel, 1) * view.to_last;
    // What was behind the eye was far off the screen.
    vec2 motion = last.xy / max(last.z, 1e-12) - (now.xy / max(now.z, 1e-12) - view.jitter) / view.size;
    return clamp(motion, -2.0, 2.0) * view.motion_scale;
}

// `color` is premultiplied. `position` and `travel` are in view space.
void put_outputs(vec4 color, vec3 position, vec3 travel) {
    bool adds = color.a <= 0.0;
    if (ADAPTS_COLOR) color = for_target(color, position);
    out_color = color;
    float share = clamp(mix(color.a, max(max(color.r, color.g), color.b), adds), 0.0, 1.0);
    out_coverage = vec4(share);
    if (WRITES_MOTION) out_motion = vec4(motion_of(clamp(position, -1e12, 1e12), travel), 0, 1) * share;
}
