// The stream, as include/source.glsl describes a source.
#include "simulate/stream/stream.glsl"

layout(std430) readonly buffer Particles { StreamParticle particles[]; };

struct Origin {
    vec2 life;
};

uint slot_of(uint entry) { return entry; }

uint place_of(uint entry, uint slot) { return entry; }

Handle handle_of(uint slot) { return Handle(slot, 0, 0); }

Origin origin_of(uint spawner) { return Origin(spawners[0].life); }

Particle load_particle(Handle handle, Origin origin) { return unpack_particle(particles[handle.slot], origin.life); }
