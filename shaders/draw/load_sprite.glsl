// From a slot of the source to its sprite, for the passes that walk the particles.
#include "draw/look.glsl"
#include "include/vote.glsl"
#include "include/source.glsl"

// What one spawner's particles share.
struct Common {
    uint spawner;
    Origin origin;
    bool is_shown;
    float scale;
    vec4 tint;
    Look look;
};

// A bit for each spawner that this view does not show. Some of these passes have no storage buffer to spare.
layout(std140) uniform HiddenSpawners { uvec4 hidden_spawners[MAX_SPAWNERS / 128]; };

bool is_shown(uint spawner) {
#ifdef VARIANT_HOST
    // These belong to no instance, and may come in more batches than there are bits.
    return true;
#else
    return (hidden_spawners[spawner / 128][spawner / 32 % 4] >> spawner % 32 & 1) == 0;
#endif
}

#ifdef VARIANT_POOL
#include "include/lineage.glsl"
layout(std430) readonly buffer Lineages { Lineage lineages[]; };

vec4 with_inherited(vec4 tint, Look look, uint slot) {
    if (look.inherits_color != 0) tint.rgb *= unpacked_color(lineages[slot].color);
    return tint;
}
#else
vec4 with_inherited(vec4 tint, Look look, uint slot) { return tint; }
#endif

Common load_common(uint spawner) {
    return Common(spawner, origin_of(spawner), is_shown(spawner), spawners[spawner].scale, spawners[spawner].tint, look_at(spawners[spawner].emitter));
}

// Whether the whole wave goes on to another row with the same records.
bool all_keep(Common kept, bool has_more, Handle next) {
    return HAS_SPARE_REGISTERS && subgroupAll(has_more && next.spawner == kept.spawner);
}

Sprite sprite_of(Particle particle, Common kept, Handle handle) {
    Look look = kept.look;
#ifdef VARIANT_HOST
    FedSprite fed = particles[handle.found];
    // Told by the exponent, since a compiler may take it that no float is a NaN.
    uvec4 exponents = max(max(floatBitsToUint(vec4(fed.position, fed.size)) << 1, floatBitsToUint(fed.color) << 1), floatBitsToUint(fed.angle) << 1);
    Flipbook book = looks[spawners[handle.spawner].emitter].picture;
    particle.alive = particle.alive && all(lessThan(exponents, uvec4(0xff000000u))) && book.count != 0;
    look.size = vec2(max(fed.size, 0.0) / HOST_UNIT, 0);
    look.color *= clamp(fed.color, vec4(0), vec4(65504, 65504, 65504, 1));
    look.angle.x += fed.angle / 360.0;
#endif
    Sprite sprite = make_sprite(particle, look, kept.scale, HAS_POSES ? with_inherited(kept.tint, look, handle.slot) : kept.tint);
#ifdef VARIANT_HOST
    if (book.start != START_RANDOM && (book.flags & FLIPBOOK_OVER_LIFE) == 0) {
        sprite.detail.start_seed = sprite.detail.start_seed & 0xffff0000u | (book.start + fed.frame) % max(book.count, 1);
    }
#endif
    return sprite;
}

float sort_offset_of(Common kept) { return HAS_POSES ? looks[kept.look.material >> MATERIAL_BITS].posing.sort_offset : 0.0; }
