// The stateless source, after Latta, "Everything about Particle Effects", 2007. A slot is a birth that
// may still be alive, and its particle is a closed form of its number and its age.
#include "simulate/birth.glsl"
#include "simulate/flight.glsl"

// Batch times count from now, and are negative.
Particle stateless_particle(uint slot, uint batch_count) {
    Batch batch = batches[batch_of(slot, batch_count)];
    // The batch is a ring, so that a particle keeps its slot for life.
    Ticket ticket = ticket_in(batch, (slot - batch.first + batch.ring.x) % batch.ring.y);
    Spawner spawner = spawners[spawner_index(ticket.spawner)];
    Mount mount = mounts[spawner_index(ticket.spawner)];
    Birth birth = give_birth(emitters[mount.emitter], mount, ticket.number, ticket.time);
    uint seed = seed_of(ticket, mount, WIDE_SEED_BITS);
    float age = max(-ticket.time, 0.0);
    float life = life_of(spawner.life, seed, WIDE_SEED_BITS);

    vec4 pull = steady_pull(spawner, lightness_of(spawner, seed));
    Body body = fly(Body(birth.position, birth.velocity), pull.xyz, span_of(pull.w, age));
    return Particle(body.position, body.velocity, age, life, spawner_index(ticket.spawner), seed, age < life, false);
}
