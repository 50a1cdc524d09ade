// A stable radix sort from the lowest digit up, in three passes a digit: count, scan, scatter. No
// workgroup waits for another, and nothing depends on subgroups.
#include "sort/pair.glsl"
#include "sort/size.glsl"

// Whether the first pass leaves out the pairs with NO_KEY, which packs the rest and keeps their order.
layout(constant_id = 21) const bool DROP_UNKEYED = false;

layout(push_constant) uniform RadixPush { uint shift; } push;

layout(std430) readonly buffer SortSizeBuffer { SortSize size; };

uint pair_count() { return size.counts[min(push.shift, 1)]; }

uint digit_of(uint key) { return key >> push.shift & (RADIX_DIGITS - 1); }

bool takes_part(uint key) { return !DROP_UNKEYED || key != NO_KEY; }
