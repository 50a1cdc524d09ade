//! When an emitter gives birth. Clocks are f64, so they stay exact through weeks of running.
//!
//! The rate, each burst and the host's bursts number their births apart, so a particle is the same
//! however time is cut into steps.

use std::ops::Range;

use super::playing::Presence;
use crate::effect::{Burst, Emitter, Rate};

/// The top 16 bits of a birth's number say where it came from.
const ORIGIN_SHIFT: u32 = 48;
const FROM_HOST: u64 = 0xffff << ORIGIN_SHIFT;

/// Evenly timed bursts. A steady rate is bursts of one.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub bursts: u64,
    pub burst_size: u64,
    /// Seconds from the start of the step to the first.
    pub start: f64,
    pub interval: f64,
    /// The number of the first birth.
    pub serial: u64,
}

impl Run {
    pub fn count(&self) -> u64 {
        self.bursts.saturating_mul(self.burst_size)
    }

    /// Whether it comes from a burst, of the effect's or the host's, and not from the rate.
    pub fn is_burst(&self) -> bool {
        self.serial >> ORIGIN_SHIFT != 0
    }

    /// Takes off the first bursts, and returns how many births they were.
    pub fn skip(&mut self, bursts: u64) -> u64 {
        let skipped = Self { bursts: bursts.min(self.bursts), ..*self };
        self.bursts -= skipped.bursts;
        self.start += skipped.bursts as f64 * self.interval;
        self.serial = self.serial.wrapping_add(skipped.count());
        skipped.count()
    }

    /// At most `most` of its births, over the same length of time.
    pub fn thinned_to(self, most: u64) -> Self {
        if self.count() <= most {
            return self;
        }
        let bursts = self.bursts.min(most);
        let burst_size = self.burst_size.min(most / bursts.max(1));
        Self { bursts, burst_size, interval: self.interval * self.bursts as f64 / bursts as f64, ..self }
    }

    pub fn skip_before(&mut self, time: f64) -> u64 {
        self.skip(if time > self.start { ((time - self.start) / self.interval).ceil() as u64 } else { 0 })
    }
}

/// One emitter of one instance.
pub(super) struct Emission {
    /// Its slot in the spawner table, which its particles name.
    pub spawner: u32,
    pub rate: Rate,
    /// Births that the host has asked for since the last step.
    pub requested: u64,
    /// Whether it may have particles after the last step, and where they are. One that sleeps costs the GPU nothing.
    pub is_awake: bool,
    pub presence: Option<Presence>,
    /// The effect's clock after the last step with a birth.
    last_birth: f64,
    /// The part of a birth that the rate has earned so far.
    earned: f64,
    rate_births: u64,
    host_births: u64,
}

impl Emission {
    /// Particles are given this many times their life to die, since the GPU rounds their ages.
    pub const MARGIN: f64 = 1.001;

    pub fn new(spawner: u32, rate: Rate) -> Self {
        // Starting half-way keeps births off the boundaries of steps, where rounding would decide.
        Self {
            spawner,
            rate,
            requested: 0,
            is_awake: false,
            presence: None,
            last_birth: f64::NEG_INFINITY,
            earned: 0.5,
            rate_births: 0,
            host_births: 0,
        }
    }

    /// Notes a step that ends at `clock`. Returns whether particles that stay for so long may be alive then.
    pub fn stays_awake(&mut self, gave_birth: bool, clock: f64, stay: f64) -> bool {
        if gave_birth {
            self.last_birth = clock;
        }
        self.is_awake = clock <= self.last_birth + Self::MARGIN * stay;
        self.is_awake
    }

    /// Gives any particles that it has a whole life from now, after a change that its clock knows nothing of.
    pub fn restart_wait(&mut self, clock: f64) {
        self.last_birth = if self.presence.is_some() { clock } else { f64::NEG_INFINITY };
    }

    /// The most runs that one step can have.
    pub fn most_runs(emitter: &Emitter) -> usize {
        emitter.bursts.len() + 2
    }

    /// The births in a span of the effect's clock, with their counts scaled by `detail`.
    pub fn advance(&mut self, emitter: &Emitter, span: Range<f64>, detail: f64, mut emit: impl FnMut(Run)) {
        let mut emit = |run: Run| {
            if run.count() > 0 {
                emit(run);
            }
        };
        if self.requested > 0 {
            let burst_size = scaled(std::mem::take(&mut self.requested), detail);
            let serial = FROM_HOST.wrapping_add(self.host_births);
            emit(Run { bursts: 1, burst_size, start: 0.0, interval: 0.0, serial });
            self.host_births = self.host_births.wrapping_add(burst_size);
        }

        for (origin, burst) in (1_u64..).zip(&emitter.bursts) {
            let done = times_before(burst, span.start);
            let burst_size = scaled(burst.count.into(), detail);
            let interval = f64::from(burst.every.unwrap_or(0.0));
            emit(Run {
                bursts: times_before(burst, span.end) - done,
                burst_size,
                start: (f64::from(burst.time) + done as f64 * interval - span.start).max(0.0),
                interval,
                serial: (origin << ORIGIN_SHIFT).wrapping_add(done.wrapping_mul(burst_size)),
            });
        }

        let rate = if let Rate::PerSecond(rate) = self.rate { f64::from(rate) * detail } else { 0.0 };
        let earned = self.earned + rate * (span.end - span.start);
        let before = std::mem::replace(&mut self.earned, earned);
        if earned >= 1.0 {
            let bursts = earned as u64;
            emit(Run {
                bursts,
                burst_size: 1,
                start: (1.0 - before) / rate,
                interval: 1.0 / rate,
                serial: self.rate_births,
            });
            self.rate_births = self.rate_births.wrapping_add(bursts);
            self.earned = earned - bursts as f64;
        }
    }
}

fn scaled(count: u64, detail: f64) -> u64 {
    (count as f64 * detail).round() as u64
}

/// How often a burst has happened before `clock`.
fn times_before(burst: &Burst, clock: f64) -> u64 {
    // Steps are f32, so thirty sixtieths pass 0.5 by a hair. A burst at 0.5 still belongs to the next step.
    let since = clock - (clock * 2e-7).min(1e-5) - f64::from(burst.time);
    match burst.every {
        _ if since <= 0.0 => 0,
        Some(every) => {
            ((since / f64::from(every)).ceil() as u64).min(burst.times.map_or(u64::MAX, u64::from))
        }
        None => 1,
    }
}
