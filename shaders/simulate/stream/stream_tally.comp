#version 460
// Counts the marks of a fused draw, and clears them.
#include "include/dispatch.glsl"
#include "include/particle.glsl"
#include "simulate/stream/marks.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform TallyPush { uint capacity; } push;

layout(std430) buffer CounterBuffer { Counters counters; };

int count(uint word, uint mark) { return bitCount(word & mark * 0x11111111u); }

void main() {
    uint words = divide_up(push.capacity, MARKED_IN_A_WORD);
    // Born, gained and drawn.
    ivec3 sums = ivec3(0, 0, gl_GlobalInvocationID.x == 0 ? push.capacity : 0);
    for (uint row = 0, index = first_in_column(); row < ROWS && index < words; row++, index += ROW) {
        uint word = marks[index];
        if (word != 0) marks[index] = 0;
        sums += ivec3(count(word, MARK_BORN), count(word, MARK_WAS_DEAD) - count(word, MARK_DEAD), -count(word, MARK_HIDDEN));
    }
    if (sums.x != 0) atomicAdd(counters.born, sums.x);
    if (sums.y != 0) atomicAdd(counters.alive, sums.y);
    if (sums.z != 0) atomicAdd(counters.drawn, sums.z);
}
