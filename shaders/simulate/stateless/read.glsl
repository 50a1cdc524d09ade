// The stateless source, after Latta, "Everything about Particle Effects", 2007. A slot is a birth that
// may still be alive, and its particle is a closed form of its number and its age.
#include "simulate/birth/birth.glsl"
#include "simulate/flight.glsl"
#include "simulate/guided/weight.glsl"

const float FAINT_SPEED = 1e-18;
#include "simulate/rest.glsl"

struct Origin {
    Spawner spawner;
    Mount mount;
    Emitter emitter;
};

uint slot_of(uint entry) { return entry; }

uint place_of(uint entry, uint slot) { return entry; }

Handle handle_of(uint slot) {
    uint batch = batch_of(slot, counters.batch_count);
    return Handle(slot, batches[batch].spawner, batch);
}

Origin origin_of(uint spawner) { return Origin(spawners[spawner], mounts[spawner], emitters[mounts[spawner].emitter]); }

// Batch times count from now, and are negative.
Particle load_particle(Handle handle, Origin origin) {
    Batch batch = batches[handle.found];
    // The batch is a ring, so that a particle keeps its slot for life.
    Ticket ticket = ticket_in(batch, (handle.slot - batch.first + batch.ring.x) % batch.ring.y);
    uint seed = seed_of(ticket, origin.mount, WIDE_SEED_BITS);
    Birth birth = hooked_birth(give_birth(origin.emitter, origin.mount, ticket), handle.spawner, seed, WIDE_SEED_BITS);
    float age = max(-ticket.time, 0.0);
    float life = life_of(origin.spawner.life, seed, WIDE_SEED_BITS);

    Spawner spawner = origin.spawner;
#ifdef VARIANT_STYLED
    // The only forces with a row of their own are those that vary between particles.
    for (uint i = first_in(spawner.forces); i < spawner.forces.z; i = next_in(spawner.forces, i)) add_uniform_force(spawner, i, variation_of(i, seed));
#endif
    vec4 pull = steady_pull(spawner, lightness_of(spawner, seed));
    Body body = fly(Body(birth.position, birth.velocity), pull.xyz, span_of(pull.w, age));
    return Particle(body.position, velocity_to_store(body.velocity, birth.velocity), age, life, handle.spawner, seed, age < life, false);
}
