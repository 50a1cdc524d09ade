// The life cycle of a stream's slot: Sylvan's Figure 5.
#include "simulate/advance.glsl"
#include "simulate/birth.glsl"
#include "simulate/stream/stream.glsl"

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

// Advances a slot by `seconds`.
StreamParticle live_on(StreamStep step, Spawner spawner, Body body, uint seed, uint skip_ticks, float seconds) {
    uint phase = phase_of(step, seed);
    uint ticks = skip_ticks & TICKS;
    if (HAS_SETTLE && (skip_ticks & SKIP_FLAG) != 0) {
        seconds = count_down(ticks, step.settle, seconds, phase);
        if (seconds < 0.0) return pack_particle(body.position, body.velocity, seed, SKIP_FLAG | ticks, phase);
        ticks = TICKS;
    }
    count_down(ticks, life_of(spawner.life, seed, STREAM_SEED_BITS), seconds, phase);
    if (!advance(body, spawner, seed, seconds, HALF_STEP)) ticks = 0;
    return pack_particle(body.position, body.velocity, seed, ticks, phase);
}

// A dead slot stays as it is.
StreamParticle step_particle(StreamStep step, Spawner spawner, StreamParticle stored) {
    Particle particle = unpack_particle(stored, spawner.life);
    Body body = Body(particle.position + step.rebase, particle.velocity);
    StreamParticle next = live_on(step, spawner, body, particle.seed, clock_of(stored), spawner.dt);
    return StreamParticle(mix(stored.position_velocity_clock, next.position_velocity_clock, bvec4(particle.alive)));
}

StreamParticle newborn(StreamStep step, Spawner spawner, Birth birth, uint seed, float time) {
    return live_on(step, spawner, Body(birth.position, birth.velocity), seed, HAS_SETTLE ? SKIP_FLAG | TICKS : TICKS,
                   max(spawner.dt - time, 0.0));
}

// "fill" uses a slot once the filled share has passed the slot's rank.
float rank_of(uint slot) { return unit(slot * 0x9e3779b9u); }

// "fill": the successor of `stored`, which is dead by the end of the step. It is born at the moment
// of that death, so the flow shows no bands.
StreamParticle refill(StreamStep step, Spawner spawner, Emitter emitter, Mount mount, uint slot, StreamParticle stored) {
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
    return newborn(step, spawner, give_birth(emitter, mount, uvec2(slot, step.index), time), seed, time);
}
