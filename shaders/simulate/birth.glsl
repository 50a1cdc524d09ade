// Where, when and how fast a particle is born: a pure function of its batch and its number.
#include "include/particle.glsl"
#include "include/rotation.glsl"

// Whether an emitter may have motion of its own, or hand motion on to its particles.
layout(constant_id = 19) const bool HAS_OWN_MOTION = true;

struct Emitter {
    vec3 extent;      // sphere and disc: x is the radius; box: the size; line: from start to end
    uint shape;
    vec3 direction;
    float cone_height; // 1 - cos(half the spread)
    vec2 speed;       // lowest, and highest minus lowest
};

// How a spawner's emitter moves through the step. Times count from the start of the step.
struct Mount {
    vec4 rotation;    // the instance's, at time 0
    vec3 position;
    float scale;
    vec3 velocity;    // of the instance
    uint emitter;
    vec3 spin;        // of the instance: axis x radians a second
    uint seed;
    vec3 offset;      // the emitter's position in its instance, and its own motion there
    float inherit;
    vec4 own_rotation;
    vec3 own_velocity;
    uint moves;       // 0 if it has no motion of its own
    vec3 own_spin;
};

// A run of evenly timed bursts from one spawner. A steady rate is bursts of one.
struct Batch {
    uint first;       // births in the batches before this one
    uint spawner;
    uvec2 serial;     // the spawner's births before this batch, as 64 bits
    float start;
    float interval;
    uvec2 ring;       // stateless: the birth in the first slot, and the number of slots
    uint burst_size;
};

layout(std430) readonly buffer Emitters { Emitter emitters[]; };
layout(std430) readonly buffer Mounts { Mount mounts[]; };
layout(std430) readonly buffer Batches { Batch batches[]; };

struct Birth {
    vec3 position;
    vec3 velocity;
};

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

// In the emitter's own frame.
Birth draw_birth(Emitter emitter, uint seed, uvec2 number) {
    vec4 place = unit(hash4(uvec4(number, seed, 0)));
    vec4 aim = unit(hash4(uvec4(number, seed, 1)));
    return Birth(in_shape(emitter, place.xyz), in_cone(emitter.direction, emitter.cone_height, aim.xy) * (emitter.speed.x + emitter.speed.y * aim.z));
}

Birth rotated(Birth birth, vec4 rotation) { return Birth(rotate(rotation, birth.position), rotate(rotation, birth.velocity)); }

// Few things spin, and the branch keeps this turn's registers apart from those of the one before.
Birth spun(Birth birth, vec3 spin, float time) { return spin == vec3(0) ? birth : rotated(birth, turn_by(spin, time)); }

// From there into its instance's frame, `time` into the step.
Birth into_instance(Birth birth, Mount mount, float time) {
    birth = spun(rotated(birth, mount.own_rotation), mount.own_spin, time);
    vec3 carried = mount.own_velocity + cross(mount.own_spin, birth.position);
    return Birth(birth.position + mount.own_velocity * time, birth.velocity + carried * mount.inherit);
}

// Turned and scaled with the instance.
Birth turned_with(Birth birth, Mount mount, float time) {
    birth = rotated(Birth(birth.position + mount.offset, birth.velocity), mount.rotation);
    return spun(Birth(birth.position * mount.scale, birth.velocity * mount.scale), mount.spin, time);
}

// And moved with it, into the world.
Birth moved_with(Birth birth, Mount mount, float time) {
    if (HAS_OWN_MOTION) birth.velocity += (mount.velocity + cross(mount.spin, birth.position)) * mount.inherit;
    return Birth(mount.position + mount.velocity * time + birth.position, birth.velocity);
}

Birth give_birth(Emitter emitter, Mount mount, uvec2 number, float time) {
    Birth birth = draw_birth(emitter, mount.seed, number);
    if (HAS_OWN_MOTION && mount.moves != 0) birth = into_instance(birth, mount, time);
    return moved_with(turned_with(birth, mount, time), mount, time);
}

// A birth's place in the schedule.
struct Ticket {
    uint spawner;
    uvec2 number;
    float time;
};

uint batch_of(uint birth, uint batch_count) {
    uint low = 0;
    uint span = batch_count;
    if (span > 1) do {
        if (batches[low + span / 2].first <= birth) low += span / 2;
        span -= span / 2;
    } while (span > 1);
    return low;
}

Ticket ticket_in(Batch batch, uint index) {
    uint carry;
    uint number = uaddCarry(batch.serial.x, index, carry);
    return Ticket(batch.spawner, uvec2(number, batch.serial.y + carry), batch.start + float(index / batch.burst_size) * batch.interval);
}

// Which of the births that the step asked for is its nth accepted one.
uint admitted_birth(uint nth, Admission admission) {
    return nth + min(uint(float(nth - min(nth, admission.whole)) * admission.thinning), admission.skipped);
}

Ticket admitted_ticket(uint nth, Admission admission, uint batch_count) {
    uint birth = admitted_birth(nth, admission);
    Batch batch = batches[batch_of(birth, batch_count)];
    return ticket_in(batch, birth - batch.first);
}

uint seed_of(Ticket ticket, Mount mount, uint bits) { return shuffle(ticket.number.x + hash(ticket.number.y + mount.seed), bits); }
