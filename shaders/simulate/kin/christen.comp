#version 460
// Gives a lineage to those of the step's own births that need one.
#define VARIANT_STYLED
#include "simulate/birth/birth.glsl"
#include "simulate/kin/newborn.glsl"
layout(local_size_x = WIDE_GROUP) in;

layout(push_constant) uniform ChristenPush { uint batch_count; } push;

layout(std430) readonly buffer CounterBuffer { Counters counters; };
layout(std430) readonly buffer DeadList { uint dead_list[]; };

// How many of a batch's births come before one at `time`. Those at the same time do if the batch `leads`.
uint births_before(Batch batch, float time, bool leads) {
    uint count = 0;
    for (uint step = 1u << findMSB(batch.ring.y); step != 0; step /= 2) {
        float other = ticket_in(batch, count + step - 1).time;
        if (count + step <= batch.ring.y && (other < time || leads && other == time)) count += step;
    }
    return count;
}

// Its place among all that its spawner has given birth to. A spawner's rates and bursts have a batch each,
// side by side.
uint serial_of(uint birth, uint own, Ticket ticket) {
    uint serial = batches[own].ring.x + birth - batches[own].first;
    for (uint other = own; other > 0 && batches[other - 1].spawner == ticket.spawner; other--) {
        serial += births_before(batches[other - 1], ticket.time, true);
    }
    for (uint other = own + 1; other < push.batch_count && batches[other].spawner == ticket.spawner; other++) {
        serial += births_before(batches[other], ticket.time, false);
    }
    return serial;
}

void main() {
    if (gl_GlobalInvocationID.x >= counters.admission.accepted) return;
    uint birth = admitted_birth(gl_GlobalInvocationID.x, counters.admission);
    uint batch = batch_of(birth, push.batch_count);
    Ticket ticket = ticket_in(batches[batch], birth - batches[batch].first);
    uint need = emitters[mounts[ticket.spawner].emitter].lineage;
    if (need == LINEAGE_NONE) return;
    uint serial = need == LINEAGE_OF_RIBBON ? serial_of(birth, batch, ticket) : 0;
    lineages[dead_list[gl_GlobalInvocationID.x]] = new_lineage(ticket, packed_color(vec3(1)), 0, serial);
}
