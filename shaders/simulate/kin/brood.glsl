// The children of one event, and how a round's broods are numbered: by priority, highest first, and then in the order
// of their parents' lists. Prefix sums do that, so a replay gives each child the same slot.
//
//   events.count -> sum_broods -> events.act -> plan -> claim -> emit_children
#ifndef BROOD_GLSL
#define BROOD_GLSL
#include "include/particle.glsl"

// It holds all that its children need, since they may be given their parent's slot.
struct Brood {
    vec3 position;
    float time;
    vec3 velocity;  // what they inherit
    uint first;     // births in the broods before this one
    uint spawner;
    uint count;
    uint number;    // of its first child among those of its parent
    uint identity;  // the parent's
    uvec2 color;    // three halves, then 1 if it is an impact's
    uint normal;
    uint parent;    // its slot
};

// One workgroup of parents. Each has a component for each priority.
struct BroodGroup {
    uvec4 births;
    uvec4 broods;
    uvec4 first_birth;
    uvec4 first_brood;
};

// The most births that one parent, or one invocation's share of the groups, may ask for. No sum of them overflows.
const uint MOST_ASKED = 4000000;

#define add_wide(total, amount) \
    if (amount != 0 && atomicAdd(total.x, amount) > ~amount) atomicAdd(total.y, 1)

#endif
