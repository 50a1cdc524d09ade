// What the passes that splat one bucket are told.
#include "simulate/sort_key.glsl"

layout(push_constant) uniform SplatBucketPush {
    SortKey by;
    uint bucket;
    uint corners; // of the sprites that are left to the quads
} push;

// Each bucket has counters of its own for its workgroups, so that one fill clears them all.
uint first_group_of(Bucket bucket) { return bucket.first / (GROUP * ROWS) + push.bucket; }
