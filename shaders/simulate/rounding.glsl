// Sums that keep their mean, however small the steps. Plain f32 drops a step under half the spacing of its numbers:
// 3 cm/s at 144 Hz and 5 km, or a frame after a day and a half of life.
#ifndef ROUNDING_GLSL
#define ROUNDING_GLSL
#include "include/features.glsl"

// `phase` goes up by one each step. The golden ratio spreads the odds evenly, so that successive errors cancel.
float gain_of(uint phase) { return 8388608.0 / (float(int((phase * 0x9e3779b9u) >> 8)) + 0.5); }

// Adds `step`. What rounding takes off, times `gain`, tips the sum to its neighbour as often as it should.
float dithered_sum(float value, float step, float gain) {
    precise float sum = value + step;
    precise float lost = step - (sum - value);
    // From 0.6 to 1.2 of the spacing. A step of thousands of spacings loses too little to be worth the noise.
    float most = abs(sum) * 7.2e-8;
    precise float tipped = sum + clamp(lost * gain, -most, most);
    return mix(tipped, sum, abs(step) > 4096.0 * most);
}

vec3 dithered_sum(vec3 value, vec3 step, float gain) {
    return vec3(dithered_sum(value.x, step.x, gain), dithered_sum(value.y, step.y, gain), dithered_sum(value.z, step.z, gain));
}

// A pool particle's age at the end of a step. A guided one may be waiting for its birth in a later step of the frame.
float age_after(float age, float seconds, float gain) {
    float sum = dithered_sum(age, seconds, gain);
    return HAS_GUIDES && sum < -1e-3 * seconds - 1e-20 ? sum : max(sum, 0.0);
}

#endif
