#version 460
// Ages and moves the particles that a collider has blocked, and the newborns.
#pragma variants stowing holding stowing_guided holding_guided
#define TAKES_QUEUE
#include "include/vote.glsl"
#include "simulate/stream/stream_step.glsl"
#include "simulate/blocked_step.glsl"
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

Due due_for(Spawner spawner, uint entry) {
    StreamParticle stored = particles[entry & ~QUEUED_NEWBORN];
    return entry >= QUEUED_NEWBORN ? due_from(push.step, spawner, after_waiting(spawner, stored)) : due_from(push.step, spawner, stored);
}

// A particle that is skipped for now still leaves any collider that it is in.
void begin(uint entry) {
    Spawner spawner = in_step(spawners[0], push.step.seconds);
    Due due = due_for(spawner, entry);
    set_out(due.body, spawner, 0, due.seed, shares_lived(spawner, due), max(due.seconds, 0.0));
}

// Returns whether a filled stream has given birth in the place of a particle that was killed.
bool end(uint entry, bool survives) {
    uint slot = entry & ~QUEUED_NEWBORN;
    Spawner spawner = in_step(spawners[0], push.step.seconds);
    Due due = due_for(spawner, entry);
    StreamParticle next = packed(push.step, Due(arrival(gain_of(push.step.index), due.body.velocity), due.seed, survives ? due.skip_ticks : 0, 0.0));
    bool gives_birth = !is_alive(next) && entry == slot && rank_of(slot) < push.step.filled.y;
    if (gives_birth) {
        next = waiting(push.step, spawner, refill(push.step, spawner, emitters[mounts[0].emitter], mounts[0], slot, particles[slot]));
        atomicAdd(counters.born, 1);
    }
    particles[slot] = next;
    if (!is_alive(next)) count_death(slot);
    return gives_birth;
}

void main() {
    uint place = gl_GlobalInvocationID.x;
    bool is_reborn = false;
    do {
        bool is_queued = place < queue_head.count;
        if (is_queued) begin(queue[place] | (is_reborn ? QUEUED_NEWBORN : 0));
        bool survives = make_journey(is_queued);
        if (is_queued) is_reborn = end(queue[place] | (is_reborn ? QUEUED_NEWBORN : 0), survives);
        if (is_queued && !is_reborn) place += gl_NumWorkGroups.x * CONTACT_GROUP;
    } while (subgroupAny(place < queue_head.count));
}
