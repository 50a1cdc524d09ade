// The brood that a birth of the round is in. Include it after the counters.
#include "simulate/kin/brood.glsl"

layout(std430) readonly buffer Broods { Brood broods[]; };

uint brood_of(uint birth) {
    uint low = 0;
    for (uint span = min(counters.kin.broods, broods.length()); span > 1; span -= span / 2) {
        if (broods[low + span / 2].first <= birth) low += span / 2;
    }
    return low;
}
