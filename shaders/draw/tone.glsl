// A particle's colour and size, whatever it is drawn as.
#ifndef TONE_GLSL
#define TONE_GLSL
#include "draw/curve.glsl"
#include "draw/finish.glsl"
#include "draw/light.glsl"
#include "include/particle.glsl"

struct Tone {
    vec4 color;    // with the emissive light, unless it is lit at each pixel
    vec3 emissive;
};

#ifdef HOOKS_SHADE
Identity identity_of(Particle particle) { return identity_of(particle.spawner, particle.age, particle.life, particle.seed); }
#endif

// `random` picks its tint. Its `position` and the `direction` of its motion are in view space.
Tone tone_of(Particle particle, Look look, vec4 tint, float lived, float random, vec3 position, vec3 direction) {
    if (HAS_POSES) tint *= curve_at(looks[look.material >> MATERIAL_BITS].posing.tint_keys, random);
    vec4 color = look.color * curve_at(look.color_keys, lived);
    color.a *= curve_at(look.opacity_keys, lived).x;
    vec3 emissive = vec3(0);
    if (HAS_TINTS) {
        emissive = look.emissive * curve_at(look.emissive_keys, lived).rgb;
        if (look.lighting == LIGHTING_TINT || look.lighting == LIGHTING_VELOCITY) {
            vec3 normal = look.lighting == LIGHTING_VELOCITY ? direction : vec3(0);
            Light light = light_at(daylight(view.all_lamps), position, normal);
#ifdef HOOK_LIGHT
            light = hooked_light(light, identity_of(particle), position, normal);
#endif
            color.rgb *= sum_of(light);
        }
        if (look.lighting < LIGHTING_AT_PIXELS) color.rgb += emissive;
        if (look.near_fade.y > 0.0) color.a *= clamp((position.z - look.near_fade.x) * look.near_fade.y, 0.0, 1.0);
    }
    return Tone(min(color * tint, 65504.0), min(emissive * tint.rgb, 65504.0));
}

Paint paint_of(Tone tone, Look look, uint turn) {
    return Paint(packHalf2x16(tone.color.rg), packHalf2x16(vec2(tone.color.b, 0)) | look.material << 16, tone.color.a, turn);
}

// `random` picks its first cell.
Detail detail_of(Particle particle, Tone tone, Look look, uvec2 light_axes, float lived, float random) {
    uint number = look.material >> MATERIAL_BITS;
    uvec2 emissive_lived = uvec2(packHalf2x16(tone.emissive.rg), packHalf2x16(vec2(tone.emissive.b, 0)) | uint(min(lived * 65536.0, 65535.0)) << 16);
    uint start = HAS_DETAILS ? start_of(looks[number].picture.start, looks[number].picture.count, random) : 0;
#ifdef HOOKS_SHADE
    Identity identity = identity_of(particle);
    return Detail(light_axes, emissive_lived, particle.age, start | particle.seed << 16, identity.facts.x, particle.life,
                  vec2[](identity.parameters.xy, identity.parameters.zw));
#else
    return Detail(light_axes, emissive_lived, particle.age, start | particle.seed << 16);
#endif
}

float share_lived(Particle particle) { return particle.age / max(particle.life, 1e-20); }

// Before its instance's scale, and `size_by_speed`.
float width_of(Particle particle, Look look, float lived) {
    return (look.size.x + look.size.y * unit(hash(particle.seed))) * curve_at(look.size_keys, lived).x;
}

#endif
