// Where and how fast a particle is born: a pure function of its ticket.
#include "simulate/birth/style.glsl"

// Whether an emitter may have motion of its own, or hand motion on to its particles.
layout(constant_id = 19) const bool HAS_OWN_MOTION = true;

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
    uint moves;       // 0 if it has no motion or rotation of its own
    vec3 own_spin;
};

layout(std430) readonly buffer Mounts { Mount mounts[]; };

#ifdef HOOK_BIRTH
#include "hooks/birth.glsl"
#else
#define hooked_birth(birth, spawner, seed, seed_bits) (birth)
#endif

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

// Each stage loads its part of the spawner's mount when it starts, to spare registers.
Birth into_world(Birth birth, uint spawner, float time) {
    if (mounts[spawner].moves != 0) birth = into_instance(birth, mounts[spawner], time);
    return moved_with(turned_with(birth, mounts[spawner], time), mounts[spawner], time);
}

// The same from records that are at hand. `emitter` is the mount's.
Birth give_birth(Emitter emitter, Mount mount, Ticket ticket) {
#ifdef VARIANT_STYLED
    Birth birth = emitter.has_style != 0 ? draw_styled_birth(mount.emitter, mount.seed, ticket) : draw_birth(emitter, mount.seed, ticket.number);
#else
    Birth birth = draw_birth(emitter, mount.seed, ticket.number);
#endif
    if (HAS_OWN_MOTION && mount.moves != 0) birth = into_instance(birth, mount, ticket.time);
    return moved_with(turned_with(birth, mount, ticket.time), mount, ticket.time);
}

uint seed_of(Ticket ticket, Mount mount, uint bits) { return shuffle(ticket.number.x + hash(ticket.number.y + mount.seed), bits); }
