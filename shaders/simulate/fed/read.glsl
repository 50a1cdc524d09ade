// The host's own sprites, as include/source.glsl describes a source.
#include "include/axes.glsl"
#include "simulate/birth/batch.glsl"

layout(std430) readonly buffer Particles { FedSprite particles[]; };

const float FAINT_SPEED = 0.0;

struct Origin {
    bool unused;
};

uint slot_of(uint entry) { return entry; }

uint place_of(uint entry, uint slot) { return entry; }

// Batches may be in another order than they were fed in. A batch's serial is where its sprites are.
Handle handle_of(uint slot) {
    Batch batch = batches[batch_of(slot, counters.batch_count)];
    return Handle(slot, batch.spawner, batch.serial.x + slot - batch.first);
}

Origin origin_of(uint spawner) { return Origin(false); }

Particle load_particle(Handle handle, Origin origin) {
    return Particle(from_host(particles[handle.found].position), vec3(0), 0.0, 0.0, handle.spawner, handle.found & WIDE_SEED_MASK, true, false);
}
