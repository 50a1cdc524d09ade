//! When an emitter's rates flow and its bursts happen, as closed forms of the effect's clock.

use std::ops::Range;

use super::{Burst, Emitter, departs_from_one};

/// How late a burst may be. Steps are f32, so thirty sixtieths pass 0.5 by a hair, and a burst at 0.5 still belongs to the
/// next step.
const MOST_SLACK: f64 = 1e-5;

pub(crate) struct Timetable {
    delay: f64,
    /// Of the rates' window, or [`NEVER`].
    period: f64,
    /// One window, from the emitter's time 0.
    ramps: Vec<Ramp>,
    /// Whether all that it has is a `rate`, from the start and for ever.
    pub is_steady: bool,
    pub volleys: Vec<Volley>,
    /// A step's births are cut into runs wherever a ramp ends, a loop starts again, or a burst draws a new count. A span
    /// has at most `runs_at_once`, and `runs_a_second` more for each of its seconds.
    pub runs_at_once: usize,
    pub runs_a_second: f64,
}

/// A period that no clock reaches. It is finite, so that it can be multiplied by zero.
const NEVER: f64 = 1e100;

fn whole_periods(time: f64, period: f64) -> f64 {
    if time < period { 0.0 } else { (time / period).floor() }
}

/// A span of time in which what multiplies the rates changes in a straight line.
#[derive(Clone, Copy)]
pub(crate) struct Ramp {
    pub start: f64,
    pub end: f64,
    pub first: f64,
    pub slope: f64,
}

impl Ramp {
    fn within(self, span: &Range<f64>) -> Self {
        let start = self.start.max(span.start);
        let first = (self.first + self.slope * (start - self.start)).max(0.0);
        Self { start, end: self.end.min(span.end).max(start), first, ..self }
    }

    /// The seconds of the plain rate that it is worth.
    pub fn area(self) -> f64 {
        let seconds = self.end - self.start;
        (seconds * (self.first + 0.5 * self.slope * seconds)).max(0.0)
    }
}

/// One entry of `bursts`, with all its repeats. They are numbered from 0.
pub(crate) struct Volley {
    first: f64,
    /// There are `per_period` bursts in each period, so many seconds apart.
    pub every: f64,
    per_period: u64,
    period: f64,
    pub fewest: u32,
    pub most: u32,
}

impl Volley {
    fn new(burst: &Burst, emitter: &Emitter) -> Self {
        let time = f64::from(burst.time);
        let first = f64::from(emitter.delay) + time;
        let period = emitter.loop_period.map_or(NEVER, f64::from);
        let fewest = burst.count;
        let most = burst.max_count.unwrap_or(fewest);
        match burst.every.map(f64::from) {
            None if period < NEVER => {
                Self { first, every: period, per_period: u64::MAX, period: NEVER, fewest, most }
            }
            None => Self { first, every: NEVER, per_period: 1, period, fewest, most },
            Some(every) => {
                // One that falls on the end of the loop, but for rounding, is the first of the next.
                let fitting = ((period * (1.0 - 1e-6) - time) / every).ceil().max(1.0) as u64;
                Self {
                    first,
                    every,
                    per_period: burst.times.map_or(fitting, u64::from),
                    period,
                    fewest,
                    most,
                }
            }
        }
    }

    /// How many have happened before `clock`.
    pub fn count_before(&self, clock: f64) -> u64 {
        let since = clock - (clock * 2e-7).min(MOST_SLACK) - self.first;
        if since <= 0.0 {
            return 0;
        }
        let periods = whole_periods(since, self.period);
        let in_this = ((since - periods * self.period) / self.every).ceil() as u64;
        (periods as u64).saturating_mul(self.per_period).saturating_add(in_this.min(self.per_period))
    }

    pub fn time_of(&self, number: u64) -> f64 {
        self.first
            + (number / self.per_period) as f64 * self.period
            + (number % self.per_period) as f64 * self.every
    }

    /// How many from this one on are evenly timed, and of one size.
    pub fn alike_from(&self, number: u64) -> u64 {
        if self.fewest == self.most { self.per_period - number % self.per_period } else { 1 }
    }

    /// The most that any span of so many seconds holds.
    pub fn most_within(&self, seconds: f64) -> f64 {
        let in_a_period = (seconds / self.every).ceil().min(self.per_period as f64);
        let periods = if self.period < NEVER { (seconds / self.period).ceil() + 1.0 } else { 1.0 };
        (in_a_period * periods).min((seconds / self.period).ceil() * self.per_period as f64)
    }

    /// From the first to the last, which may never come.
    pub fn span(&self) -> Range<f64> {
        let is_endless = self.per_period == u64::MAX || self.period < NEVER;
        self.first..if is_endless { f64::INFINITY } else { self.time_of_last() }
    }

    fn time_of_last(&self) -> f64 {
        self.per_period.checked_sub(1).map_or(self.first, |last| self.time_of(last))
    }

    /// Its part of [`Timetable::runs_at_once`] and of [`Timetable::runs_a_second`].
    fn runs(&self) -> (usize, f64) {
        let per_period = self.per_period as f64;
        let is_few = per_period <= Timetable::MOST_RUNS;
        match (self.fewest == self.most, self.period < NEVER) {
            (true, false) => (1, 0.0),
            (true, true) => (2, 1.0 / self.period),
            (false, false) if is_few => (self.per_period as usize, 0.0),
            (false, true) if is_few => (self.per_period as usize + 1, per_period / self.period),
            (false, _) => (2, 1.0 / self.every + 1.0 / self.period),
        }
    }
}

impl Timetable {
    /// The most runs that `runs_a_second` may add to one step. The births of any earlier ones are dropped, and counted.
    pub const MOST_RUNS: f64 = 4096.0;

    pub fn of(emitter: &Emitter) -> Self {
        let keys = &emitter.rate_over_time;
        let duration = emitter.duration.map_or(NEVER, f64::from);
        let mut points: Vec<_> =
            keys.iter().map(|key| (f64::from(key.at) * duration, f64::from(key.value))).collect();
        // A curve is flat outside its keyframes.
        points.insert(0, (0.0, points[0].1));
        points.push((duration, points[keys.len()].1));
        let ramps = points.array_windows().filter(|[from, to]| from.0 < to.0).map(
            |&[(start, first), (end, last)]| Ramp {
                start,
                end,
                first,
                slope: (last - first) / (end - start),
            },
        );
        let ramps: Vec<_> = ramps.collect();
        let volleys: Vec<_> = emitter.bursts.iter().map(|burst| Volley::new(burst, emitter)).collect();
        let period =
            emitter.duration.filter(|&duration| duration > 0.0).and(emitter.loop_period).map(f64::from);

        let rates = if emitter.rate_per_metre > 0.0 { 2 } else { 1 };
        let window_runs = rates * ramps.len();
        // The host's burst is one.
        let mut runs_at_once = 1 + if period.is_some() { 2 * window_runs } else { window_runs };
        let mut runs_a_second = period.map_or(0.0, |period| window_runs as f64 / period);
        for (at_once, a_second) in volleys.iter().map(Volley::runs) {
            runs_at_once += at_once;
            runs_a_second += a_second;
        }
        let period = period.unwrap_or(NEVER);
        let is_steady = emitter.delay == 0.0
            && emitter.duration.is_none()
            && !departs_from_one(keys)
            && rates == 1
            && volleys.is_empty();
        Self { delay: emitter.delay.into(), period, ramps, is_steady, volleys, runs_at_once, runs_a_second }
    }

    /// Visits what there is of the ramps in a span of the effect's clock, in order.
    pub fn for_ramps(&self, span: &Range<f64>, mut visit: impl FnMut(Ramp)) {
        let [first, last] = [span.start, span.end].map(|clock| self.periods_before(clock) as u64);
        for periods in first..=last {
            let origin = self.delay + periods as f64 * self.period;
            for &ramp in &self.ramps {
                let part = Ramp { start: origin + ramp.start, end: origin + ramp.end, ..ramp }.within(span);
                if part.start < part.end {
                    visit(part);
                }
            }
        }
    }

    fn periods_before(&self, clock: f64) -> f64 {
        whole_periods(clock - self.delay, self.period)
    }

    /// The seconds of the plain rate that all ramps before `clock` are worth.
    pub fn area_before(&self, clock: f64) -> f64 {
        let area_until =
            |time: f64| self.ramps.iter().map(|ramp| ramp.within(&(0.0..time)).area()).sum::<f64>();
        let periods = self.periods_before(clock);
        periods * area_until(self.period) + area_until(clock - self.delay - periods * self.period)
    }

    /// At least the greatest such area that any span of so many seconds has.
    pub fn most_area_within(&self, seconds: f64) -> f64 {
        let peak = |ramp: &Ramp| ramp.first + ramp.slope.max(0.0) * (ramp.end - ramp.start);
        let window: f64 = self.ramps.iter().map(|ramp| ramp.area()).sum();
        let periods = (seconds / self.period).floor();
        let rest = seconds - periods * self.period;
        periods * window + window.min(rest * self.ramps.iter().map(peak).fold(0.0, f64::max))
    }

    /// The clock by which it has given all its births, or else the key that makes it endless.
    pub fn end(&self, emitter: &Emitter) -> Result<f64, &'static str> {
        let window = match emitter.duration {
            _ if emitter.loop_period.is_some() => return Err("a `loop`"),
            None if emitter.flows() => return Err("a rate without a `duration`"),
            duration => self.delay + f64::from(duration.unwrap_or(0.0)),
        };
        let end =
            self.volleys.iter().map(|volley| volley.span().end + 2.0 * MOST_SLACK).fold(window, f64::max);
        if end.is_finite() { Ok(end) } else { Err("a burst with `every` and no `times`") }
    }
}
