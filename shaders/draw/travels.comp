#version 460
// Finds how far each particle has come since the view's last frame, for its motion vector.
//
// The view keeps where it last saw each slot, so this holds whatever has moved the particle: contact, its instance, a
// pause or fixed steps. One that it did not see there goes by its velocity.
#pragma variants pool stream stateless stateless_styled host
#include "draw/view.glsl"
#include "include/source.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform TravelsPush {
    vec3 shift;     // the last frame's reference point, seen from this one's
    uint frame;     // counts the view's frames
    float seconds;  // of the last step
    uint numbering;
    uint of_meshes; // whether it takes their bucket, and not all
} push;

// A position, and a mark of whose it is and of which frame.
layout(std430) buffer Sightings { uvec4 sightings[]; };
layout(std430) writeonly buffer SpriteTravels { uvec2 sprite_travels[]; };

void main() {
    uvec2 entries = uvec2(0, counters.entries);
    if (push.of_meshes != 0) entries = uvec2(buckets[BUCKET_MESHES].first, buckets[BUCKET_MESHES].end);
    uint entry = entries.x + gl_GlobalInvocationID.x;
    if (entry >= entries.y) return;
    uint slot = slot_of(entry);
    Particle particle = particle_in(slot);
    vec3 travel = particle.velocity * (push.seconds * spawners[particle.spawner].pace);
#ifndef VARIANT_HOST
    uint mark = hash(particle.spawner << WIDE_SEED_BITS | particle.seed) + push.frame;
    uvec4 last = sightings[slot];
    sightings[slot] = uvec4(floatBitsToUint(particle.position), mark);
    if (last.w == mark - 1) travel = particle.position - (uintBitsToFloat(last.xyz) + push.shift);
#endif
    travel = clamp(to_view_axes(travel), -65504.0, 65504.0);
    sprite_travels[sprite_in(push.numbering, entry, slot)] = uvec2(packHalf2x16(travel.xy), packHalf2x16(travel.zz));
}
