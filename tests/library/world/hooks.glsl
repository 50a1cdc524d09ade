// Hooks whose results can be worked out on paper. An emitter's `material` says what they do to it.

// The library has names like all of these.
layout(set = 1, binding = 2) uniform View { vec4 view; };
struct Particle { uint hash; };
float unit(Particle particle) { return float(particle.hash); }
#define TEXELS 1

const uint PUSHED = 1, SPRUNG = 2, BROKEN = 3, SHADED = 4, PAINTED = 5, PLACED = 6, TOLD = 7, MAPPED = 8;

void spindrift_birth(SpindriftParticle particle, inout SpindriftBirth birth) {
    if (particle.material == PUSHED) {
        birth.position += particle.parameters.xyz;
        birth.velocity *= view.w * particle.life;
    }
    if (particle.material == BROKEN) birth.position /= particle.parameters.x;
}

void spindrift_force(SpindriftParticle particle, inout SpindriftForce force) {
    if (particle.material == PUSHED) force.acceleration += particle.parameters.w * view.xyz * unit(Particle(TEXELS));
    if (particle.material == SPRUNG) force.acceleration -= particle.parameters.w * (force.position - particle.parameters.xyz);
    if (particle.material == BROKEN) force.acceleration += 1.0 / particle.parameters.x;
}

void spindrift_light(SpindriftParticle particle, inout SpindriftLight light) {
    if (particle.material != SHADED) return;
    light.sun *= step(0.0, light.position.x) * view.x;
    light.points += particle.parameters.rgb + max(light.normal, 0.0);
}

void spindrift_pixel(SpindriftParticle particle, inout SpindriftPixel pixel) {
    if (particle.material == PAINTED) pixel.color *= particle.parameters * vec4(view.xyz, 1);
    if (particle.material == PLACED) pixel.color.rgb = pixel.position * particle.parameters.w;
    if (particle.material == TOLD) pixel.color.rgb = vec3(particle.age / particle.life, pixel.distance * particle.parameters.w, pixel.additive);
    if (particle.material == MAPPED) pixel.color.rgb = vec3(pixel.uv, pixel.screen.x);
}
