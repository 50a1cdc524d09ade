// Which way a strip is wide at a joint. All is in view space.
#include "draw/pose.glsl"

// The longest that a bend makes a rib, over the strip's width. At a sharper one, of over 120 degrees, the
// strip narrows.
const float MOST_MITRE = 2.0;
// In pixels.
const float STRIP_MARGIN = 1.0;

// The strip's way through a joint toward its head: over the half width before it, and over that after it. With such
// chords and not the segments, joints that are close together get ribs that are nearly parallel, and so do not cross.
struct Bend {
    vec3 behind;
    vec3 ahead;
};

struct Rib {
    vec3 across;  // a unit vector, or 0 where the strip has no direction
    vec3 along;
    float mitre;
};

// The strip and the bend lie across `normal`. Between two long segments, the rib halves their angle.
Rib rib_across(Bend bend, vec3 normal) {
    vec3 longer = dot(bend.ahead, bend.ahead) >= dot(bend.behind, bend.behind) ? bend.ahead : bend.behind;
    vec3 sum = bend.ahead + bend.behind;
    // Where it turns straight back, the rib lies along it.
    vec3 along = direction_of(dot(sum, sum) > 1e-8 * dot(longer, longer) ? sum : cross(normal, longer));
    return Rib(cross(along, normal), along, 1.0 / max(abs(dot(along, direction_of(longer))), 1.0 / MOST_MITRE));
}

// How much wider than the strip its polygon must be on each side, in metres. A rib that is seen at a slant needs more.
float margin_of(Rib rib, vec3 center) {
    vec3 ray = direction_of(ray_to(center));
    float slant = abs(dot(rib.across, direction_of(cross(rib.along, ray))));
    return STRIP_MARGIN * abs(w_at(center.z)) / longest_of(view.to_pixels) / max(slant, 1.0 / 16.0);
}
