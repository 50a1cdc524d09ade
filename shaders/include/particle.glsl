// What every source gives the later stages.
#ifndef PARTICLE_GLSL
#define PARTICLE_GLSL
#include "include/constants.glsl"
#include "include/features.glsl"
#include "include/random.glsl"

struct Particle {
    vec3 position; // from the source's reference point
    vec3 velocity;
    float age;
    float life;
    uint spawner;
    uint seed;     // kept for life; fixes life and looks
    bool alive;
    bool settling;
};

// A particle that the host has simulated.
struct FedSprite {
    vec3 position;
    float size;
    vec4 color;
    float angle; // degrees
    uint frame;
};

// One emitter of one playing instance. The record stays as it is while the instance stands still.
struct Spawner {
    vec3 gravity;
    float dt;      // a step of its own, in a prewarm
    vec2 life;     // shortest, and longest minus shortest
    uint emitter;
    float scale;   // 0 hides its particles
    vec3 wind;     // the sum of coefficient x velocity
    float drag;    // the sum of coefficients
    // Ranges of records: the system's own are [0, x), and the instance's [y, z).
    uvec3 colliders;
    uint priority;
    uvec3 forces;
    uint list;     // the pool's alive list that its particles are in
    vec2 mass;     // as life
    float pace;    // its seconds in one of the system's: 0 in a prewarm or a pause
    float radius;  // that its particles keep from colliders
    uint lead;     // of its instance's count of steps over the system's
    uint is_guided;
    uvec2 rotation; // its instance's, as a quaternion of 16 bits a part
    vec4 tint;
};

// The spawner with its whole `dt`, in a step of the system that lasts `seconds`.
Spawner in_step(Spawner spawner, float seconds) {
    spawner.dt += spawner.pace * seconds;
    return spawner;
}

uint first_in(uvec3 range) { return range.x > 0 ? 0 : range.y; }
uint next_in(uvec3 range, uint index) { return index + 1 == range.x ? range.y : index + 1; }

// The seed of every source but the stream.
const uint WIDE_SEED_BITS = 16;
const uint WIDE_SEED_MASK = (1u << WIDE_SEED_BITS) - 1;

layout(std430) readonly buffer Spawners { Spawner spawners[]; };

float life_of(vec2 life, uint seed, uint seed_bits) {
    return life.x + life.y * (float(seed) + 0.5) / float(1u << seed_bits);
}

// For its angle, its spin, its first cell and its tint.
vec4 randoms_of(uint seed) { return unit(hash4(uvec4(seed))); }

// The share of its life at the start and the end of a step that has left a particle at `age`.
vec2 shares_lived(float age, float life, float seconds) { return vec2(age - seconds, age) / max(life, 1e-20); }

// Whether a particle may give its slot to a burst in a step of so many seconds. The slack is for clocks that
// are rounded.
bool ends_within(float age, float life, float seconds) { return age + seconds >= life * (1.0 - 1e-4); }

// One over the mass.
float lightness_of(Spawner spawner, uint seed) {
    return HAS_DRAG ? 1.0 / (spawner.mass.x + spawner.mass.y * unit(hash(~seed))) : 1.0;
}

// xyz: the acceleration of gravity and wind; w: the drag.
vec4 steady_pull(Spawner spawner, float lightness) {
    return HAS_DRAG ? vec4(spawner.gravity, 0) + vec4(spawner.wind, spawner.drag) * lightness : vec4(spawner.gravity, 0);
}

// Which of a step's births found room.
struct Admission {
    uint accepted;
    uint whole;     // those before the priority that is thinned
    uint skipped;   // of that priority
    float thinning; // skipped for each accepted
};

// The entries of one bucket. Buckets follow one another, in the order of their numbers.
struct Bucket {
    uvec4 groups; // an indirect dispatch that covers them
    uint first;
    uint end;
};

// The points of the trails, or of the ribbons.
struct StripCount {
    uvec4 groups;
    uint wanted;
    uint kept;
};

// See simulate/kin.
struct KinCounters {
    uvec4 children;         // that the round asks for, of each priority
    StripCount trails;
    StripCount ribbons;
    uvec2 children_dropped; // totals of 64 bits: those that could not even be asked for,
    uvec2 children_unseen;  // and those that were dead by the end of their step
    uint impacts_dropped;   // a total
    uint broods;            // of the round
    uint knots;             // of the step
    uint reports;           // of the frame
};

struct Counters {
    uvec4 entry_groups; // indirect dispatches
    uvec4 list_groups;
    uvec4 birth_groups;
    uvec4 candidates;   // for eviction: the particles of each priority, and those that go
    uvec4 victims;
    Admission admission;
    uint entries;       // in all alive lists, which keep this step's dead until the next
    uint slots;         // no slot at or past this is in use
    uint alive;
    uint born;          // totals, which wrap
    uint dropped;
    uint evicted;
    uint batch_count;   // of a source without state
    uint drawn;         // by fused draws; a total
    KinCounters kin;
};

#endif
