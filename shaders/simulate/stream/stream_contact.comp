#version 460
// Ages and moves the particles that a collider has blocked, and the newborns.
#pragma variants stowing holding
#define TAKES_QUEUE
#include "include/vote.glsl"
#include "simulate/stream/stream_step.glsl"
#include "simulate/contact/queue.glsl"
layout(local_size_x = CONTACT_GROUP) in;

layout(push_constant) uniform StreamContactPush { StreamStep step; } push;

layout(std430) buffer CounterBuffer { Counters counters; };
layout(std430) buffer Particles { StreamParticle particles[]; };
layout(std430) buffer ColumnDead { uint column_dead[]; };
layout(std430) buffer GroupDead { uint group_dead[]; };

void count_death(uint slot) {
    uint column = slot / (ROW * ROWS) * ROW + slot % ROW;
    atomicAdd(counters.alive, -1);
    atomicAdd(column_dead[column], 1);
    atomicAdd(group_dead[column / GROUP], 1);
}

// Returns what is still to do: a newborn, if the stream is filled and the particle has been killed. Else 0.
uint step_queued(uint entry) {
    Spawner spawner = in_step(spawners[0], push.step.seconds);
    StreamParticle stored = particles[entry & ~QUEUED_NEWBORN];
    Due due = entry >= QUEUED_NEWBORN ? due_from(push.step, spawner, after_waiting(spawner, stored)) : due_from(push.step, spawner, stored);
    StreamParticle next = moved(push.step, spawner, due);

    uint slot = entry & ~QUEUED_NEWBORN;
    bool is_reborn = !is_alive(next) && entry == slot && rank_of(slot) < push.step.filled.y;
    if (is_reborn) {
        spawner = in_step(spawners[afresh(0, 1)], push.step.seconds);
        next = waiting(push.step, spawner, refill(push.step, spawner, emitters[mounts[0].emitter], mounts[0], slot, particles[afresh(slot, 1)]));
        atomicAdd(counters.born, 1);
    }
    particles[slot] = next;
    if (!is_alive(next)) count_death(slot);
    return is_reborn ? slot | QUEUED_NEWBORN : 0;
}

void main() {
    uint reborn = 0;
    for (uint place = gl_GlobalInvocationID.x; place < queue_head.count;) {
        reborn = step_queued(reborn != 0 ? reborn : queue[place]);
        if (reborn == 0) place += gl_NumWorkGroups.x * CONTACT_GROUP;
        if (all_are_done(place < queue_head.count)) break;
    }
}
