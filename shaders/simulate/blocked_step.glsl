// The step of a particle whose quick step a collider has blocked.
#include "simulate/contact/contact.glsl"
#include "simulate/forces.glsl"
#include "simulate/rounding.glsl"

// Returns false if the particle is killed. `number` is the spawner's, and `index` counts the steps.
bool blocked_step(inout Body body, Spawner spawner, uint number, uint seed, float seconds, uint index) {
    float lightness = lightness_of(spawner, seed);
    vec4 pull = steady_pull(spawner, lightness);
    // Contact takes the forces as steady. Those of the step's middle make that the leapfrog, which keeps energy.
    if (HAS_FORCES) pull += forces_at(spawner.forces, body.position + 0.5 * seconds * body.velocity, 0.5 * seconds) * lightness;
    vec3 last_travel;
    bool survives = collide(number, body, last_travel, pull, seconds);
    body = bounded(Body(dithered_sum(body.position, last_travel, gain_of(index + spawners[journey.spawner].lead)), body.velocity));
    return survives;
}
