// What the passes that splat one bucket are told.

layout(push_constant) uniform SplatBucketPush {
    uint bucket;
    uint corners; // of the sprites that are left to the quads
} push;
