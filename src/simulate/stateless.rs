//! The `stateless` source: instead of particles, the births that may still be alive.

use super::emission::{Emission, Run};
use crate::effect::{Effect, Emitter, Rate};

/// A slot is a birth within the longest life. Lives are even in a range, so at least half are alive.
pub(super) fn most_slots(capacity: u32) -> u32 {
    2 * capacity + 4096
}

/// The most particles that an effect has at once, on average over their random lives.
pub(super) fn demand(effect: &Effect) -> f64 {
    let steady = |emitter: &Emitter| match emitter.rate {
        Rate::PerSecond(rate) => f64::from(rate) * f64::from(emitter.life.min + emitter.life.max) / 2.0,
        Rate::Fill => 0.0,
    };
    // Each burst, as when it starts, when its last particle dies, and how many it has at once.
    let mut bursts = Vec::new();
    for (emitter, burst) in
        effect.emitters.iter().flat_map(|emitter| emitter.bursts.iter().map(move |burst| (emitter, burst)))
    {
        let (start, life) = (f64::from(burst.time), f64::from(emitter.life.max));
        let (every, times) = burst
            .every
            .map_or((life, 1.0), |every| (every.into(), burst.times.map_or(f64::INFINITY, f64::from)));
        bursts.push((
            start,
            start + (times - 1.0) * every + life,
            f64::from(burst.count) * (life / every).ceil().min(times),
        ));
    }
    let at = |time: f64| {
        bursts
            .iter()
            .filter(|(start, end, _)| (*start..*end).contains(&time))
            .map(|burst| burst.2)
            .sum::<f64>()
    };
    effect.emitters.iter().map(steady).sum::<f64>()
        + bursts.iter().map(|burst| at(burst.0)).fold(0.0, f64::max)
}

/// The births up to `until` that may be alive at `clock`, with their times counted from then.
pub(super) fn window(emitter: &Emitter, clock: f64, until: f64, detail: f64, mut emit: impl FnMut(Run)) {
    let life = f64::from(emitter.life.max);
    Emission::new(0, emitter.rate).advance(emitter, 0.0..until, detail, |mut run| {
        run.start -= clock;
        // The count holds steady from frame to frame, so that the slots can be a ring.
        run.skip(run.bursts.saturating_sub((life / run.interval).ceil() as u64));
        if run.bursts > 0 && run.start + (run.bursts - 1) as f64 * run.interval > -life {
            emit(run);
        }
    });
}

/// The births before `until`.
pub(super) fn births_before(emitter: &Emitter, until: f64, detail: f64) -> u64 {
    let mut count = 0_u64;
    Emission::new(0, emitter.rate)
        .advance(emitter, 0.0..until, detail, |run| count = count.saturating_add(run.count()));
    count
}
