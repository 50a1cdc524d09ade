// Which way a strip is wide at a joint. All is in view space.
#include "draw/pose.glsl"

// The longest that a bend makes a rib, over the strip's width. At a sharper one, of over 120 degrees, the strip narrows.
const float MOST_MITRE = 2.0;
// In pixels.
const float STRIP_MARGIN = 1.0;

// The segments at a joint, each pointing toward the head. At an end they are its one segment, and the next.
struct Bend {
    vec3 first;
    vec3 second;
    bool is_end;
};

struct Rib {
    vec3 across;  // a unit vector, or 0 where the strip has no direction
    vec3 along;
    float mitre;
};

// The strip lies across `normal`. A rib halves the angle between two long segments. One that is shorter than the strip is wide
// has less of a say, and leaves its two ribs nearly parallel, so that they do not cross.
Rib rib_across(Bend bend, vec3 normal, float half_width) {
    vec3 first = bend.first - normal * dot(bend.first, normal);
    vec3 second = bend.second - normal * dot(bend.second, normal);
    vec2 lengths = vec2(length(first), length(second));
    vec2 weights = 1.0 / max(lengths, max(half_width, 1e-15));
    if (bend.is_end) weights.y *= 1.0 - lengths.x * weights.x;
    vec3 longer = direction_of(lengths.x >= lengths.y || bend.is_end && lengths.x > half_width ? first : second);
    vec3 sum = first * weights.x + second * weights.y;
    // Where it turns straight back, the rib lies along it.
    vec3 along = dot(sum, sum) > 1e-8 * dot(lengths * weights, lengths * weights) ? direction_of(sum) : cross(normal, longer);
    return Rib(cross(along, normal), along, 1.0 / max(abs(dot(along, longer)), 1.0 / MOST_MITRE));
}

// `axis` is the emitter's, for the facings that have one.
Rib rib_of(Bend bend, vec3 center, uint facing, vec3 axis, float half_width) {
    if (facing == FACING_AXIS) return Rib(axis, direction_of(bend.first + bend.second), 1.0);
    return rib_across(bend, facing == FACING_FIXED ? -axis : direction_of(ray_to(center)), half_width);
}

// How much wider than the strip its polygon must be on each side, in metres. A rib that is seen at a slant needs more.
float margin_of(Rib rib, vec3 center) {
    vec3 ray = direction_of(ray_to(center));
    float slant = abs(dot(rib.across, direction_of(cross(rib.along, ray))));
    return STRIP_MARGIN * abs(w_at(center.z)) / longest_of(view.to_pixels) / max(slant, 1.0 / 16.0);
}
