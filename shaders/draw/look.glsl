// From a particle to its sprite.
#include "draw/light.glsl"
#include "draw/sprite.glsl"
#include "include/particle.glsl"
#include "include/random.glsl"

struct Key {
    vec4 value;
    float at;
};

layout(std430) readonly buffer Keys { Key keys[]; };

struct Sprite {
    Footprint footprint;
    Paint paint;
    Detail detail;
};

// Straight lines between keyframes, flat before the first and after the last; 1 if there are none.
vec4 curve_at(uvec2 range, float at) {
    if (!HAS_CURVES || range.x == range.y) return vec4(1);
    uint next = range.x;
    while (next < range.y && keys[next].at <= at) next++;
    Key before = keys[max(next, range.x + 1) - 1];
    Key after = keys[min(next, range.y - 1)];
    return mix(before.value, after.value, after.at > before.at ? (at - before.at) / (after.at - before.at) : 0.0);
}

float frame_of(Look look, float share_of_life, float random) {
    float cells = float(look.grid.x * look.grid.y);
    // Each cell is shown pure in the middle of its share of the life.
    if (look.frame == FRAME_LIFE) return clamp(share_of_life * cells - 0.5, 0.0, cells - 1.0);
    return look.frame == FRAME_RANDOM ? floor(random * cells) : float(look.frame);
}

// x: the angle in turns; y: how much longer than wide its motion makes it, in metres.
vec2 turn_of(Particle particle, Look look, vec3 position, vec3 velocity, vec2 random) {
    float damped = look.spin_damping * particle.age;
    float spun = damped > 1e-3 ? (1.0 - exp(-damped)) / look.spin_damping : particle.age;
    float angle = look.angle.x + look.angle.y * random.x + (look.spin.x + look.spin.y * random.y) * spun;
    // Under perspective, motion along the view axis also moves a sprite on the screen.
    vec2 motion = (velocity.xy - position.xy * view.w_row.x * velocity.z / w_at(position.z)) * look.stretch;
    return dot(motion, motion) > 1e-20 ? vec2(atan(-motion.x, motion.y) / 6.28318530718, length(motion)) : vec2(angle, 0);
}

// The radius is 0 if none of the sprite can be seen.
Sprite make_sprite(Particle particle, Look look, float scale, vec4 tint) {
    float share_of_life = particle.age / max(particle.life, 1e-20);
    vec4 random = HAS_TURNS ? unit(hash4(uvec4(particle.seed))) : vec4(0);
    vec3 position = to_view(particle.position);
    vec3 velocity = vec3(dot(view.right.xyz, particle.velocity), dot(view.up.xyz, particle.velocity), dot(view.forward.xyz, particle.velocity));
    float w = w_at(position.z);

    vec4 color = look.color * curve_at(look.color_keys, share_of_life);
    color.a *= curve_at(look.opacity_keys, share_of_life).x;
    vec3 emissive = vec3(0);
    if (HAS_TINTS) {
        emissive = look.emissive * curve_at(look.emissive_keys, share_of_life).rgb;
        vec3 normal = look.lighting == LIGHTING_VELOCITY && dot(velocity, velocity) > 1e-20 ? normalize(velocity) : vec3(0);
        if (look.lighting == LIGHTING_TINT || look.lighting == LIGHTING_VELOCITY) color.rgb *= light_at(position, normal);
        if (look.lighting < LIGHTING_SPHERE) color.rgb += emissive;
        if (look.near_fade.y > 0.0) color.a *= clamp((position.z - look.near_fade.x) * look.near_fade.y, 0.0, 1.0);
    }

    vec2 turn = HAS_TURNS ? turn_of(particle, look, position, velocity, random.xy) : vec2(0);
    float width = (look.size.x + look.size.y * unit(hash(particle.seed))) * curve_at(look.size_keys, share_of_life).x * scale;
    vec2 pixels = min(vec2(width, width + turn.y) * abs(view.to_pixels.y) / w, 1e9);
    uint material = look.material;
    // What is thinner than a pixel would hit or miss pixel centres as it moves. It becomes one pixel wide
    // and flat, and gives as much light in all. A disc's mean opacity is pi / 8.
    vec2 widened = max(pixels, 1.0);
    if (pixels.x < 1.0) {
        color.a *= pixels.x * pixels.y / widened.y * ((material & MATERIAL_DISC) != 0 ? 0.39269908 : 1.0);
        material &= ~MATERIAL_DISC;
        turn.x = pixels.y < 1.0 ? 0.0 : turn.x;
    }

    Footprint footprint = Footprint((position.xy * view.to_pixels + position.z * view.skew + view.shift) / w, position.z, 0.5 * widened.x);
    uint packed_turn = (uint(fract(turn.x) * 65536.0 + 0.5) & 0xffff) | packHalf2x16(vec2(0, min(widened.y / widened.x, 65504.0)));
    color = min(color * tint, 65504.0);
    emissive = min(emissive * tint.rgb, 65504.0);
    Paint paint = Paint(packHalf2x16(color.rg), packHalf2x16(vec2(color.b, 0)) | material << 16, color.a, HAS_TURNS ? packed_turn : UPRIGHT);
    Detail detail = Detail(position.xy, uvec2(packHalf2x16(emissive.rg), packHalf2x16(vec2(emissive.b, 0))), frame_of(look, share_of_life, random.z));

    float depth = depth_at(position.z);
    bool in_range = w > 0.0 && depth >= 0.0 && depth <= 1.0;
    bool on_screen = all(lessThan(abs(footprint.center - 0.5 * view.size), 0.5 * view.size + extent_of(axes_of(footprint, paint))));
    bool visible = particle.alive && !particle.settling && in_range && on_screen && pixels.x > 0.0;
    if (!visible) footprint.radius = 0.0;
    return Sprite(footprint, paint, detail);
}
