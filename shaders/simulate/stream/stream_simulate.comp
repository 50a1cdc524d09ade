#version 460
// Advances the stream in place, and gives birth in its dead slots.
//
// Each invocation owns a column of slots. It first advances up to 32 of them and notes the dead, then
// gives birth. That way a wave runs the long birth code once or twice, not in every row with a death.
// Those that a collider blocks are left as they are, and so are newborns among colliders, for stream_contact.comp.
#pragma variants fill counted fill_guided counted_guided
#include "include/dispatch.glsl"
#include "simulate/stream/stream_step.glsl"
#include "simulate/contact/queue.glsl"
layout(local_size_x = GROUP) in;

layout(push_constant) uniform StreamPush {
    StreamStep step;
    uint batch_count;
} push;

layout(std430) buffer CounterBuffer { Counters counters; };
layout(std430) buffer Particles { StreamParticle particles[]; };

#ifdef VARIANT_COUNTED
#include "include/scan.glsl"
layout(std430) buffer ColumnDead { uint column_dead[]; };
layout(std430) buffer GroupDead { uint group_dead[]; };
layout(std430) readonly buffer DeadBefore { uint dead_before[]; };
#endif

void main() {
    Spawner spawner = in_step(spawners[0], push.step.seconds);
    Mount mount = mounts[0];
    Emitter emitter = emitters[mount.emitter];
    StreamStep step = push.step;
#ifdef VARIANT_COUNTED
    // Births go to columns in order of their dead slots, with no race: a replay is equal bit for bit.
    Admission admission = counters.admission;
    uint room = column_dead[gl_GlobalInvocationID.x];
    uint unused;
    uint birth = dead_before[gl_WorkGroupID.x] + sum_before(room, unused);
    uint births_end = min(birth + room, admission.accepted);
#else
    uint birth = 0;
    uint births_end = ROWS;
#endif
    int gained = 0;
    uint dead = 0;

    uint first_row = 0;
    do {
        uint first = first_in_column() + first_row * ROW;
        uint open_rows = 0;
        uint blocked_rows = 0;
        for (uint row = 0; row < min(ROWS - first_row, 32) && first + row * ROW < step.capacity; row++) {
            uint slot = first + row * ROW;
            StreamParticle stored = particles[slot];
            if (HAS_COLLIDERS) spawner = in_step(spawners[afresh(0, 1)], step.seconds);
            bool blocked;
            StreamParticle next = step_quickly(step, spawner, stored, blocked);
#ifdef VARIANT_COUNTED
            bool open = !is_alive(next);
            bool store = is_alive(stored);
#else
            // A refill needs the old particle, to know when it died.
            bool open = !is_alive(next) && rank_of(slot) < step.filled.y;
            bool store = is_alive(stored) && !open;
#endif
            if (store && !blocked) particles[slot] = next;
            blocked_rows |= uint(blocked) << row;
            open_rows |= uint(open) << row;
            gained += int(is_alive(next)) - int(is_alive(stored));
        }
        dead += bitCount(open_rows);

        uint births = min(bitCount(open_rows), births_end - min(birth, births_end));
        uint place = HAS_COLLIDERS && (blocked_rows | births) != 0 ? join_queue(bitCount(blocked_rows) + births) : 0;
        for (; blocked_rows != 0; blocked_rows &= blocked_rows - 1) queue[place++] = first + findLSB(blocked_rows) * ROW;

        if (births != 0) do {
            uint slot = first + findLSB(open_rows) * ROW;
            // Forces and colliders need the registers that these would hold through the loop above.
            if (HAS_FORCES || HAS_COLLIDERS || HAS_GUIDES) {
                mount = mounts[afresh(0, 1)];
                emitter = emitters[mount.emitter];
            }
            if (HAS_COLLIDERS) spawner = in_step(spawners[afresh(0, 2)], step.seconds);
#ifdef VARIANT_COUNTED
            if (HAS_COLLIDERS) admission = counters.admission;
            Newborn newborn = newborn_of(spawner, emitter, mount, admitted_ticket(birth, admission, push.batch_count));
#else
            Newborn newborn = refill(step, spawner, emitter, mount, slot, particles[slot]);
#endif
            bool unused;
            StreamParticle born = HAS_COLLIDERS ? waiting(step, spawner, newborn)
                                                : moved_quickly(step, spawner, due_from(step, spawner, newborn), unused);
            if (HAS_COLLIDERS) queue[place++] = slot | QUEUED_NEWBORN;
            particles[slot] = born;
            gained += int(is_alive(born));
            dead -= uint(is_alive(born));
            open_rows &= open_rows - 1;
            birth++;
        } while (open_rows != 0 && birth < births_end);
        first_row += 32;
    } while (first_row < ROWS);

    if (gained != 0) atomicAdd(counters.alive, gained);
#ifdef VARIANT_COUNTED
    column_dead[gl_GlobalInvocationID.x] = dead;
    if (dead != 0) atomicAdd(group_dead[gl_WorkGroupID.x], dead);
#else
    if (birth != 0) atomicAdd(counters.born, birth);
#endif
}
