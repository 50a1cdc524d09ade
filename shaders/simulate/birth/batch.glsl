// Which births a step has, and when.
#ifndef BATCH_GLSL
#define BATCH_GLSL
#include "include/particle.glsl"

// A run of bursts from one spawner. A rate is bursts of one.
struct Batch {
    uint first;       // births in the batches before this one
    uint spawner;
    uvec2 serial;     // the spawner's births before this batch, as 64 bits
    float start;
    float interval;   // one over the rate at the start
    uvec2 ring;       // x: stateless, the birth in the first slot; of a ribbon, its births before the step. y: the number of slots
    uint burst_size;
    float ramp;       // the share by which the square of the rate grows with each burst; 0 without a style
};

layout(std430) readonly buffer Batches { Batch batches[]; };

// A birth's place in the schedule.
struct Ticket {
    uint spawner;
    uvec2 number;
    float time;
    uvec2 in_burst; // its place in its burst, and the size of that
};

uint batch_of(uint birth, uint batch_count) {
    uint low = 0;
    uint span = batch_count;
    if (span > 1) do {
        if (batches[low + span / 2].first <= birth) low += span / 2;
        span -= span / 2;
    } while (span > 1);
    return low;
}

Ticket ticket_in(Batch batch, uint index) {
    uint carry;
    uint number = uaddCarry(batch.serial.x, index, carry);
    uint burst = index / batch.burst_size;
    float intervals = float(burst);
#ifdef VARIANT_STYLED
    if (batch.ramp != 0.0) intervals *= 2.0 / (1.0 + sqrt(max(1.0 + batch.ramp * intervals, 0.0)));
#endif
    return Ticket(batch.spawner, uvec2(number, batch.serial.y + carry), batch.start + intervals * batch.interval,
                  uvec2(index - burst * batch.burst_size, batch.burst_size));
}

// Which of the births that the step asked for is its nth accepted one.
uint admitted_birth(uint nth, Admission admission) {
    return nth + min(uint(float(nth - min(nth, admission.whole)) * admission.thinning), admission.skipped);
}

Ticket admitted_ticket(uint nth, Admission admission, uint batch_count) {
    uint birth = admitted_birth(nth, admission);
    Batch batch = batches[batch_of(birth, batch_count)];
    return ticket_in(batch, birth - batch.first);
}

#endif
