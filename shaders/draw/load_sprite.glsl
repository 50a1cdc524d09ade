// From a slot of the source to its sprite, for the passes that walk the particles.
#include "draw/look.glsl"
#include "include/source.glsl"

// What all particles share if there is one spawner. It is loaded once, before the walk.
struct Common {
    vec2 life;
    float scale;
    Look look;
};

Common load_common() { return Common(spawners[0].life, spawners[0].scale, looks[spawners[0].emitter]); }

Sprite load_sprite(Common sole, uint slot, out Particle particle) {
    particle = load_particle(slot, sole.life);
    if (!ONE_SPAWNER) {
        sole.scale = spawners[particle.spawner].scale;
        sole.look = looks[spawners[particle.spawner].emitter];
    }
#ifdef VARIANT_HOST
    FedSprite fed = particles[slot];
    // Told by the exponent, since a compiler may take it that no float is a NaN.
    uvec4 exponents = max(max(floatBitsToUint(vec4(fed.position, fed.size)) << 1, floatBitsToUint(fed.color) << 1), floatBitsToUint(fed.angle) << 1);
    particle.alive = all(lessThan(exponents, uvec4(0xff000000u)));
    sole.look.size = vec2(fed.size, 0);
    sole.look.color *= clamp(fed.color, vec4(0), vec4(65504, 65504, 65504, 1));
    sole.look.angle.x += fed.angle / 360.0;
    if (sole.look.frame < FRAME_RANDOM) sole.look.frame = (sole.look.frame + fed.frame) % (sole.look.grid.x * sole.look.grid.y);
#endif
    return make_sprite(particle, sole.look, sole.scale);
}
