// The life cycle of a stream's slot: Sylvan's Figure 5.
#include "simulate/stream/stream.glsl"
#include "simulate/advance.glsl"
#include "simulate/birth/birth.glsl"

struct StreamStep {
    vec3 rebase;     // the old reference point, seen from the new
    uint index;      // counts the steps
    vec2 filled;     // "fill": the share of slots in use at the start and the end of the step
    float settle;
    uint capacity;
    float seconds;
};

uint phase_of(StreamStep step, uint seed) { return step.index + seed * 40503u; }

// Runs a clock of `ticks` that spans `duration` seconds. Returns how long ago it ran out, or a
// negative number if it has not.
float count_down(inout uint ticks, float duration, float seconds, uint phase) {
    float left = float(ticks);
    float spent = min(seconds * float(TICKS) / max(duration, 1e-20), float(TICKS));
    // The fraction is dithered apart from the whole, to keep all of its bits.
    ticks -= min(uint(int(spent) + int(fract(spent) + tick_dither(phase))), ticks);
    return ticks > 0 ? -1.0 : max(seconds - left * duration / float(TICKS), 0.0);
}

// A particle whose clock has run, and whose motion is due.
struct Due {
    Body body;
    uint seed;
    uint skip_ticks;
    float seconds; // negative while it is skipped
};

Due grown_older(StreamStep step, Spawner spawner, Body body, uint seed, uint skip_ticks, float seconds) {
    uint phase = phase_of(step, seed);
    uint ticks = skip_ticks & TICKS;
    if (HAS_SETTLE && (skip_ticks & SKIP_FLAG) != 0) {
        seconds = count_down(ticks, step.settle, seconds, phase);
        if (seconds >= 0.0) ticks = TICKS;
    }
    if (HAS_SETTLE && seconds < 0.0) ticks |= SKIP_FLAG; else count_down(ticks, life_of(spawner.life, seed, STREAM_SEED_BITS), seconds, phase);
    return Due(body, seed, ticks, seconds);
}

bool is_skipped(Due due) { return HAS_SETTLE && due.seconds < 0.0; }

vec2 shares_lived(Spawner spawner, Due due) {
    float life = life_of(spawner.life, due.seed, STREAM_SEED_BITS);
    return shares_lived(life * float(TICKS - (due.skip_ticks & TICKS)) / float(TICKS), life, due.seconds);
}

Due due_from(StreamStep step, Spawner spawner, StreamParticle stored) {
    Particle particle = unpack_particle(stored, spawner.life);
    Body body = Body(particle.position + step.rebase, particle.velocity);
#ifdef VARIANT_GUIDED
    body = jumped(guides[0].jump, body);
#endif
    return grown_older(step, spawner, body, particle.seed, clock_of(stored), spawner.dt);
}

struct Newborn {
    Birth birth;
    uint seed;
    float time; // into the step
};

Newborn newborn_of(Spawner spawner, Emitter emitter, Mount mount, Ticket ticket) {
    uint seed = seed_of(ticket, mount, STREAM_SEED_BITS);
    vec2 times = vec2(ticket.time);
#ifdef VARIANT_STYLED
    if (spawner.pace > 0.0) times = times_of_birth(mount.emitter, ticket.time, life_of(spawner.life, seed, STREAM_SEED_BITS), spawner.dt);
#endif
    ticket.time = times.y;
    return Newborn(hooked_birth(give_birth(emitter, mount, ticket), 0, seed, STREAM_SEED_BITS), seed, times.x);
}

Due due_from(StreamStep step, Spawner spawner, Newborn born) {
    return grown_older(step, spawner, Body(born.birth.position, born.birth.velocity), born.seed, HAS_SETTLE ? SKIP_FLAG | TICKS : TICKS,
                       max(spawner.dt - born.time, 0.0));
}

StreamParticle packed(StreamStep step, Due due) {
    return pack_particle(due.body.position, due.body.velocity, due.seed, due.skip_ticks, phase_of(step, due.seed));
}

// The result is of no use if it is `blocked`.
StreamParticle moved_quickly(StreamStep step, Spawner spawner, Due due, out bool blocked) {
    blocked = false;
    // Among colliders there is no register for a third word.
    vec3 before = due.body.velocity;
    uint across = packHalf2x16(clamp(before.xz, -LARGEST_HALF, LARGEST_HALF));
    if (!is_skipped(due)) due.body = quick_step(due.body, spawner, 0, due.seed, shares_lived(spawner, due), due.seconds, gain_of(step.index), blocked);
    if (HAS_COLLIDERS) before.xz = unpackHalf2x16(across);
    if (HAS_DRAG) due.body.velocity = velocity_to_store(due.body.velocity, before);
    blocked = blocked && due.skip_ticks != 0;
    return packed(step, due);
}

// A dead slot stays as it is.
StreamParticle step_quickly(StreamStep step, Spawner spawner, StreamParticle stored, out bool blocked) {
    blocked = false;
    if (HAS_COLLIDERS) return is_alive(stored) ? moved_quickly(step, spawner, due_from(step, spawner, stored), blocked) : stored;
    StreamParticle next = moved_quickly(step, spawner, due_from(step, spawner, stored), blocked);
    return StreamParticle(mix(stored.position_velocity_clock, next.position_velocity_clock, bvec4(is_alive(stored))));
}

// A newborn waits for the pass for contact in its slot, with the time of its birth on its clock, and this in the queue.
const uint QUEUED_NEWBORN = 1u << 31;

StreamParticle waiting(StreamStep step, Spawner spawner, Newborn born) {
    uint ticks = 1 + uint(round(float(TICKS - 1) * clamp(born.time / max(spawner.dt, 1e-20), 0.0, 1.0)));
    return packed(step, Due(Body(born.birth.position, born.birth.velocity), born.seed, ticks, 0.0));
}

Newborn after_waiting(Spawner spawner, StreamParticle stored) {
    Particle particle = unpack_particle(stored, spawner.life);
    float share = float((clock_of(stored) & TICKS) - 1) / float(TICKS - 1);
    return Newborn(Birth(particle.position, particle.velocity), particle.seed, spawner.dt * share);
}

// "fill" uses a slot once the filled share has passed the slot's rank.
float rank_of(uint slot) { return unit(slot * 0x9e3779b9u); }

// "fill": the successor of `stored`, which is dead by the end of the step. It is born at the moment
// of that death, so the flow shows no bands.
Newborn refill(StreamStep step, Spawner spawner, Emitter emitter, Mount mount, uint slot, StreamParticle stored) {
    uvec4 random = hash4(uvec4(slot, step.index, mount.seed, 2));
    Particle old = unpack_particle(stored, spawner.life);
    float left = old.life - old.age;
    float rank = rank_of(slot);
    float opens = rank >= step.filled.x ? (rank - step.filled.x) / (step.filled.y - step.filled.x) : unit(random.w);
    float time = old.alive && left < spawner.dt ? left : opens * spawner.dt;

    // Whole lives can pass within the step: one short one is drawn, and any more are skipped.
    uint seed = random.x >> STREAM_SEED_SHIFT;
    float cycle = life_of(spawner.life, seed, STREAM_SEED_BITS) + step.settle;
    if (time + cycle <= spawner.dt) {
        time += cycle;
        seed = random.y >> STREAM_SEED_SHIFT;
        cycle = max(life_of(spawner.life, seed, STREAM_SEED_BITS) + step.settle, 1e-20);
        time = spawner.dt - fract((spawner.dt - time) / cycle) * cycle;
    }
    Birth birth = give_birth(emitter, mount, Ticket(0, uvec2(slot, step.index), time, uvec2(0, 1)));
    return Newborn(hooked_birth(birth, 0, seed, STREAM_SEED_BITS), seed, time);
}
