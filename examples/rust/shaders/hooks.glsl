// The engine's shadows fall on lit particles. tools/compile-shaders builds this into spirv/hooks.pack, as
//   spindrift compile hooks.glsl --out spirv/hooks.pack --source pool
#include "sun.glsl"

void spindrift_light(SpindriftParticle particle, inout SpindriftLight light) {
    light.sun *= sunlight_at(light.position);
}
