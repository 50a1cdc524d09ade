//! A capacity that is too small for one instance of the effect.

use crate::EffectError;
use crate::effect::{Effect, EffectFile, Emitter, Timetable, Trigger};

/// The keys that could raise the estimate by going back to their defaults.
pub(super) const KEYS: &[&str] = &[
    "capacity",
    "life",
    "duration",
    "delay",
    "rate_over_time",
    "time",
    "times",
    "count",
    "chance",
    "collider",
];
/// The estimate is of the mean, and an effect that is tuned to fill its capacity exactly deserves no warning.
const TOLERANCE: f64 = 1.02;
/// How many lives stand for a range: for an emitter's own particles, and for each generation before them.
const LIVES: usize = 8;
const ANCESTORS_LIVES: usize = 2;
const MOMENTS: usize = 64;

pub(super) fn warn(file: &EffectFile) -> Option<EffectError> {
    let census = Census::new(&file.effect);
    let most = census.moments().into_iter().map(|time| census.alive_at(time)).fold(0.0, f64::max);
    let capacity = file.system.capacity;
    (most > TOLERANCE * f64::from(capacity)).then(|| {
        let message = format!(
            "the effect keeps about {most:.0} particles alive, and the capacity is {capacity}; the rest will be dropped"
        );
        EffectError::new("system.capacity", message)
    })
}

/// Works out how many particles to expect. It leaves out births that depend on distance or on collisions.
struct Census<'a> {
    effect: &'a Effect,
    timetables: Vec<Timetable>,
    parents: Vec<Option<usize>>,
    /// Whether a collider may end an emitter's particles early.
    may_be_killed: Vec<bool>,
}

impl<'a> Census<'a> {
    fn new(effect: &'a Effect) -> Self {
        let may_be_killed = |(index, emitter): (usize, &Emitter)| {
            let name = emitter.name_at(index);
            let mut killers = effect.colliders.iter().filter(|collider| collider.kill);
            killers.any(|collider| collider.emitters.as_ref().is_none_or(|names| names.contains(&name)))
        };
        Self {
            effect,
            timetables: effect.emitters.iter().map(Timetable::of).collect(),
            parents: (0..effect.emitters.len()).map(|index| effect.parent_of(index)).collect(),
            may_be_killed: effect.emitters.iter().enumerate().map(may_be_killed).collect(),
        }
    }

    /// Times at which to count: just after the first bursts, and evenly until every emitter has reached its full flow.
    fn moments(&self) -> Vec<f64> {
        let volleys = self.timetables.iter().flat_map(|timetable| &timetable.volleys);
        let mut moments: Vec<f64> = volleys.map(|volley| volley.span().start + 1e-4).take(MOMENTS).collect();
        let full_flow = |(index, emitter): (usize, &Emitter)| {
            let cycle = emitter.loop_period.or(emitter.duration).unwrap_or(0.0);
            f64::from(emitter.delay + cycle + self.effect.span_of_line(index))
        };
        let last_burst = moments.iter().copied().fold(0.0, f64::max);
        let end = last_burst + self.effect.emitters.iter().enumerate().map(full_flow).fold(0.0, f64::max);
        moments.extend((1..=MOMENTS).map(|moment| end * moment as f64 / MOMENTS as f64));
        moments
    }

    fn alive_at(&self, time: f64) -> f64 {
        let alive = |index: usize| {
            self.born_by(index, time)
                - self.mean_over_lives(index, LIVES, |life| self.born_by(index, time - life))
        };
        (0..self.timetables.len()).filter(|&index| !self.may_be_killed[index]).map(alive).sum()
    }

    fn mean_over_lives(&self, index: usize, count: usize, of_life: impl Fn(f64) -> f64) -> f64 {
        let [shortest, span] = self.effect.emitters[index].life.min_and_span().map(f64::from);
        let lives = (0..count).map(|number| shortest + span * (number as f64 + 0.5) / count as f64);
        lives.map(of_life).sum::<f64>() / count as f64
    }

    /// The births that an emitter is expected to have given by a time.
    fn born_by(&self, index: usize, time: f64) -> f64 {
        let emitter = &self.effect.emitters[index];
        let timetable = &self.timetables[index];
        let mean = |fewest: u32, most: u32| (f64::from(fewest) + f64::from(most)) / 2.0;
        let Some((from, parent)) = emitter.from.as_ref().zip(self.parents[index]) else {
            let volleys = timetable.volleys.iter();
            let in_bursts =
                volleys.map(|volley| volley.count_before(time) as f64 * mean(volley.fewest, volley.most));
            return emitter.rate.per_second() * timetable.area_before(time) + in_bursts.sum::<f64>();
        };
        let over_lives = |events: &dyn Fn(f64) -> f64| self.mean_over_lives(parent, ANCESTORS_LIVES, events);
        let events = match (from.on, from.every.map(f64::from)) {
            (Trigger::Birth, _) => self.born_by(parent, time),
            (Trigger::Death, _) => over_lives(&|life| self.born_by(parent, time - life)),
            (Trigger::Time, Some(every)) if !self.may_be_killed[parent] => over_lives(&|life| {
                let halves = [0.25, 0.75].map(|share| self.born_by(parent, time - share * life));
                (life / every).floor() * (halves[0] + halves[1]) / 2.0
            }),
            _ => 0.0,
        };
        events * f64::from(from.chance) * mean(from.count, from.most())
    }
}
