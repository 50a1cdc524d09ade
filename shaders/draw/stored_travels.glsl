// What travels.comp has written.
#include "draw/for_target.glsl"

layout(std430) readonly buffer SpriteTravels { uvec2 sprite_travels[]; };

// In view space.
vec3 travel_of(uint sprite) {
    uvec2 halves = uvec2(0);
    if (WRITES_MOTION) halves = sprite_travels[sprite];
    return vec3(unpackHalf2x16(halves.x), unpackHalf2x16(halves.y).x);
}
