//! When an emitter gives birth. Clocks are f64, so they stay exact through weeks of running.
//!
//! Each rate, each burst and the host's bursts number their births apart, so a particle is the same
//! however time is cut into steps.

use std::ops::Range;

use super::playing::Presence;
use super::run::{FROM_HOST, FROM_MOVING, ORIGIN_SHIFT, Run};
use crate::effect::{Ramp, Rate, Timetable, Volley};
use crate::random::mix;

/// Of more bursts than this that pass unseen in one step, only the mean of their random counts is counted.
const MOST_DRAWS: u64 = 4096;

/// What a step's births depend on, besides the timetable.
#[derive(Clone, Copy)]
pub(super) struct Drive {
    /// Scales all counts.
    pub detail: f64,
    /// The births a second that the emitter earns by moving.
    pub moving_rate: f64,
    /// For the counts of bursts: the instance's seed, and the emitter's index.
    pub seed: u32,
    pub emitter: u32,
}

/// The births of a step that were counted, and not given.
#[derive(Default)]
pub(super) struct Omitted {
    /// Births that are dead by its end.
    pub early: u64,
    /// Births that would have taken too many runs.
    pub crowded: u64,
}

/// What one rate has come to.
#[derive(Clone, Copy)]
struct Flow {
    /// The part of a birth that it has earned so far.
    earned: f64,
    serial: u64,
}

impl Flow {
    /// Starting half-way keeps births off the boundaries of steps, where rounding would decide.
    fn new(serial: u64) -> Self {
        Self { earned: 0.5, serial }
    }

    /// Returns the whole births.
    fn earn(&mut self, births: f64) -> u64 {
        self.earned += births;
        if self.earned < 1.0 {
            return 0;
        }
        let whole = self.earned as u64;
        self.earned -= whole as f64;
        self.serial = self.serial.wrapping_add(whole);
        whole
    }

    fn run_through(&mut self, ramp: Ramp, rate: f64) -> Option<Run> {
        let Self { earned, serial } = *self;
        let bursts = self.earn(rate * ramp.area());
        (bursts > 0).then(|| {
            let lacking = 1.0 - earned;
            let opening = rate * ramp.first;
            let change = 2.0 * rate * ramp.slope;
            let at_first = (opening * opening + change * lacking).max(1e-60).sqrt();
            Run {
                bursts,
                burst_size: 1,
                start: ramp.start + 2.0 * lacking / (opening + at_first),
                interval: 1.0 / at_first,
                ramp: change / (at_first * at_first),
                serial,
            }
        })
    }
}

/// One emitter of one instance.
pub(super) struct Emission {
    /// Its slot in the spawner table, which its particles name.
    pub spawner: u32,
    pub rate: Rate,
    /// Whether it may have particles after the last step, and where they are. One that has none costs the GPU nothing.
    pub is_awake: bool,
    pub presence: Option<Presence>,
    /// The effect's clock after the last frame with a birth.
    last_birth: f64,
    by_time: Flow,
    /// Boxed once it is needed, since a step walks thousands of emissions with cold caches.
    extra: Option<Box<Extra>>,
}

const _: () = assert!(size_of::<Emission>() <= 64, "it should take no more than a cache line");

/// Births that are not in the timetable.
struct Extra {
    by_moving: Flow,
    /// The births that the host has asked for since the last step, and before.
    requested: u64,
    host_births: u64,
    /// See `recent_requests`: what that came to at a clock.
    recent: f64,
    recent_at: f64,
    /// All births of a ribbon so far. It wraps.
    in_ribbon: u32,
}

impl Default for Extra {
    fn default() -> Self {
        Self {
            by_moving: Flow::new(FROM_MOVING),
            requested: 0,
            host_births: 0,
            recent: 0.0,
            recent_at: 0.0,
            in_ribbon: 0,
        }
    }
}

impl Emission {
    /// Particles are given this many times their life to die, since the GPU rounds their ages.
    pub const MARGIN: f64 = 1.001;

    pub fn new(spawner: u32, rate: Rate) -> Self {
        Self {
            spawner,
            rate,
            is_awake: false,
            presence: None,
            last_birth: f64::NEG_INFINITY,
            by_time: Flow::new(0),
            extra: None,
        }
    }

    /// Asks for births at the start of the next step. They and their children stay for at most so long.
    pub fn request(&mut self, count: u32, clock: f64, stay: f64) {
        let recent = self.recent_requests(clock, stay) + 2.0 * f64::from(count);
        let extra = self.extra.get_or_insert_default();
        extra.requested = extra.requested.saturating_add(count.into());
        extra.recent = recent;
        extra.recent_at = clock;
    }

    /// An upper bound on the births that the host asked for in the last `stay` seconds. Each request is entered at
    /// twice its size and halves every `stay`, so no list of them is needed.
    pub fn recent_requests(&self, clock: f64, stay: f64) -> f64 {
        self.extra
            .as_ref()
            .map_or(0.0, |extra| extra.recent * ((extra.recent_at - clock) / stay.max(1e-9)).exp2())
    }

    /// Counts a step's births in a ribbon, and returns how many came before them.
    pub fn extend_ribbon(&mut self, births: u32) -> u32 {
        let count = &mut self.extra.get_or_insert_default().in_ribbon;
        std::mem::replace(count, count.wrapping_add(births))
    }

    pub fn has_requests(&self) -> bool {
        self.extra.as_ref().is_some_and(|extra| extra.requested > 0)
    }

    /// Notes births, none of which is later than this.
    pub fn note_births(&mut self, latest: f64) {
        self.last_birth = latest;
    }

    /// Keeps it awake if particles that stay for so long may be alive at `clock`.
    pub fn note_clock(&mut self, clock: f64, stay: f64) {
        self.is_awake = clock <= self.last_birth + Self::MARGIN * stay;
    }

    /// Assumes a birth at `clock` if it may have particles. An edit, a seek or a stream's change of hands makes
    /// `last_birth` useless.
    pub fn restart_wait(&mut self, clock: f64) {
        self.last_birth = if self.presence.is_some() { clock } else { f64::NEG_INFINITY };
    }

    fn flows(&mut self, drive: Drive) -> impl Iterator<Item = (&mut Flow, f64)> {
        let rate = self.rate.per_second();
        let by_time = (rate > 0.0).then_some((&mut self.by_time, rate * drive.detail));
        let by_moving = (drive.moving_rate > 0.0)
            .then(|| (&mut self.extra.get_or_insert_default().by_moving, drive.moving_rate * drive.detail));
        by_time.into_iter().chain(by_moving)
    }

    /// Lets a span of the effect's clock pass without births. Returns how many its rates would have given.
    pub fn skip(&mut self, timetable: &Timetable, span: &Range<f64>, drive: Drive) -> u64 {
        let area = (timetable.area_before(span.end) - timetable.area_before(span.start)).max(0.0);
        self.flows(drive).map(|(flow, rate)| flow.earn(rate * area)).fold(0, u64::saturating_add)
    }

    /// The same, and its bursts count too.
    pub fn pass_over(&mut self, timetable: &Timetable, span: &Range<f64>, drive: Drive) -> u64 {
        let in_bursts = (1..).zip(&timetable.volleys).map(|(origin, volley)| {
            let numbers = volley.count_before(span.start)..volley.count_before(span.end);
            let count = numbers.end.saturating_sub(numbers.start);
            if volley.fewest < volley.most && count <= MOST_DRAWS {
                return numbers.map(|number| size_of_burst(volley, origin, number, drive)).sum();
            }
            let [fewest, most] = [volley.fewest, volley.most].map(|size| scaled(size.into(), drive));
            count.saturating_mul(fewest + most) / 2
        });
        in_bursts.fold(self.skip(timetable, span, drive), u64::saturating_add)
    }

    /// What `advance` comes to for a steady timetable and no request, at a fraction of the cost. A step does this for
    /// thousands of emitters.
    pub fn flow_steadily(&mut self, span: Range<f64>, detail: f64) -> Option<Run> {
        let Rate::PerSecond(rate) = self.rate else { return None };
        let rate = f64::from(rate) * detail;
        let Flow { earned, serial } = self.by_time;
        let bursts = self.by_time.earn(rate * (span.end - span.start));
        (bursts > 0).then(|| {
            let start = span.start + (1.0 - earned) / rate;
            Run { bursts, burst_size: 1, start, interval: 1.0 / rate, ramp: 0.0, serial }
        })
    }

    /// Gives the births in a span of the effect's clock. It may omit those before `wanted_from`.
    pub fn advance(
        &mut self,
        timetable: &Timetable,
        mut span: Range<f64>,
        wanted_from: f64,
        drive: Drive,
        mut emit: impl FnMut(Run),
    ) -> Omitted {
        let mut emit = |run: Run| {
            if run.count() > 0 {
                emit(run);
            }
        };
        if let Some(extra) = &mut self.extra {
            let burst_size = scaled(std::mem::take(&mut extra.requested), drive);
            let serial = FROM_HOST.wrapping_add(extra.host_births);
            emit(Run { bursts: 1, burst_size, start: span.start, serial, ..Run::default() });
            extra.host_births = extra.host_births.wrapping_add(burst_size);
        }

        let mut omitted = Omitted::default();
        if timetable.runs_a_second > 0.0 {
            let wanted_from = wanted_from.max(span.start).min(span.end);
            let fits_from = wanted_from.max(span.end - Timetable::MOST_RUNS / timetable.runs_a_second);
            omitted.early = self.pass_over(timetable, &(span.start..wanted_from), drive);
            omitted.crowded = self.pass_over(timetable, &(wanted_from..fits_from), drive);
            span.start = fits_from;
        }
        for (origin, volley) in (1..).zip(&timetable.volleys) {
            emit_bursts(volley, origin, &span, drive, &mut emit);
        }
        for (flow, rate) in self.flows(drive) {
            timetable.for_ramps(&span, |ramp| flow.run_through(ramp, rate).into_iter().for_each(&mut emit));
        }
        omitted
    }
}

fn emit_bursts(volley: &Volley, origin: u32, span: &Range<f64>, drive: Drive, mut emit: impl FnMut(Run)) {
    let mut number = volley.count_before(span.start);
    let end = volley.count_before(span.end);
    while number < end {
        let bursts = volley.alike_from(number).min(end - number);
        let numbered_before = number.wrapping_mul(scaled(volley.most.into(), drive));
        emit(Run {
            bursts,
            burst_size: size_of_burst(volley, origin, number, drive),
            start: volley.time_of(number).max(span.start),
            interval: volley.every,
            ramp: 0.0,
            serial: (u64::from(origin) << ORIGIN_SHIFT).wrapping_add(numbered_before),
        });
        number += bursts;
    }
}

fn size_of_burst(volley: &Volley, origin: u32, number: u64, drive: Drive) -> u64 {
    let choices = u64::from(volley.most - volley.fewest) + 1;
    let random = mix(mix(mix(drive.seed, drive.emitter), origin), number as u32);
    scaled(u64::from(volley.fewest) + ((u64::from(random) * choices) >> 32), drive)
}

fn scaled(count: u64, drive: Drive) -> u64 {
    (count as f64 * drive.detail).round() as u64
}
