// The slots whose quick step was blocked, in no order. The pass for contact takes them up.
#include "include/constants.glsl"

struct QueueHead {
    uvec3 groups; // an indirect dispatch
    uint count;
};

#ifdef TAKES_QUEUE
layout(std430) readonly buffer QueueHeadBuffer { QueueHead queue_head; };
layout(std430) readonly buffer Queue { uint queue[]; };
#else
layout(std430) buffer QueueHeadBuffer { QueueHead queue_head; };
layout(std430) writeonly buffer Queue { uint queue[]; };

// What every device can dispatch.
const uint MOST_GROUPS = 65535;

// Returns the first of so many places.
uint join_queue(uint count) {
    uint first = atomicAdd(queue_head.count, count);
    atomicMax(queue_head.groups.x, min(divide_up(first + count, CONTACT_GROUP), MOST_GROUPS));
    return first;
}
#endif
