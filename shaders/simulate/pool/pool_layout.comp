#version 460
// Lays the alive lists end to end, gives each block its place in each, and sizes the passes that walk them.
// One workgroup.
#include "include/dispatch.glsl"
#include "simulate/pool/membership.glsl"
#include "include/particle.glsl"
#include "simulate/pool/pool.glsl"
layout(local_size_x = WIDE_GROUP) in;
#include "include/scan.glsl"

layout(push_constant) uniform LayoutPush { ListSet lists; } push;

layout(std430) readonly buffer CounterBuffer { Counters counters; };
// Counts come in, and each block's first entry goes out.
layout(std430) buffer ListBlocks { uint list_blocks[]; };
layout(std430) writeonly buffer PoolListBuffer { PoolLists pool_lists; };
layout(std430) writeonly buffer Buckets { Bucket buckets[]; };

void main() {
    // The first invocations also each sum up the bucket, and the kind of motion, of their own number.
    uint lane = gl_LocalInvocationIndex;
    uvec2 bucket = uvec2(0);
    uint motion_work = 0;

    uvec2 blocks = share_of(counters.list_groups.x);
    uint list = next_list(push.lists, 0);
    uint first = 0;
    do {
        uint share = 0;
        for (uint block = blocks.x; block < blocks.y; block++) share += list_blocks[block * LISTS + list];
        uint count;
        uint entry = first + sum_before(share, count);
        for (uint block = blocks.x; block < blocks.y; block++) {
            uint in_block = list_blocks[block * LISTS + list];
            list_blocks[block * LISTS + list] = entry;
            entry += in_block;
        }
        if (lane == 0) pool_lists.spans[list] = uvec2(first, first + count);
        bucket += uvec2(list / MOTIONS < lane, list / MOTIONS <= lane) * count;
        // Each of the other lists takes whole workgroups. The watched share theirs, at one particle an invocation.
        if (list % MOTIONS == lane) motion_work += divide_up(count, lane == MOTION_WATCHED ? 1 : GROUP * ROWS);
        first += count;
        list = next_list(push.lists, list + 1);
    } while (list < LISTS);

    if (lane < BUCKETS) buckets[lane] = Bucket(groups_for(bucket.y - bucket.x, GROUP * ROWS), bucket.x, bucket.y);
    if (lane < MOTIONS) pool_lists.motion_groups[lane] = groups_for(motion_work, lane == MOTION_WATCHED ? WIDE_GROUP : 1);
}
