//! What the instances with children, reports, strips or meshes may ask of a frame.
//!
//! Only the GPU knows how many children there are. So memory for strips and meshes goes by an estimate, and by the
//! counts that have come back. The estimate is an upper bound, unless births hang on bounces or on distance.

use super::instance::Instance;
use super::instances::Instances;
use crate::effect::{Effect, Trigger};
use crate::kinds::{Form, MotionKind, MotionSet};

/// Guesses at what has no bound.
const IMPACTS_IN_A_LIFE: f64 = 4.0;
const METRES_A_SECOND: f64 = 20.0;

#[derive(Clone, Copy, Default)]
pub(crate) struct Demand {
    /// Whether any such instance plays.
    pub is_there: bool,
    pub(super) watched: MotionSet,
    pub(super) reports: bool,
    /// These are 0 only if no instance could have any.
    pub(super) children: u32,
    pub trail_points: u32,
    pub ribbon_points: u32,
    pub meshes: u32,
}

impl Demand {
    /// `world` is the motion that acts on all.
    pub(super) fn of(instances: &Instances, world: MotionKind) -> Self {
        let capacity = instances.desc.capacity;
        let mut demand = Self::default();
        let mut longest_trail = 0;
        for &id in &instances.roster.kindred {
            let instance = &instances.all[id];
            demand.is_there = true;
            for (index, emitter) in instance.loaded.own_emitters().iter().enumerate() {
                let prepared = &instance.loaded.prepared[index];
                let alive = (births_within(instance, index, emitter.life.max.into()).ceil() as u32)
                    .clamp(1, capacity);
                let points = emitter.trail.as_ref().map_or(0, |trail| trail.stored_points(&instances.desc));
                let add = |sum: &mut u32, each: u32| *sum = sum.saturating_add(alive.saturating_mul(each));
                add(&mut demand.children, prepared.ties.parent.is_some().into());
                add(&mut demand.trail_points, points);
                add(&mut demand.ribbon_points, (prepared.form == Form::Ribbon).into());
                add(&mut demand.meshes, (prepared.form == Form::Mesh).into());
                longest_trail = longest_trail.max(points);
                demand.reports |= !emitter.report.is_empty();
                if prepared.ties.is_watched() {
                    demand.watched.insert(prepared.motion.join(world));
                }
            }
        }
        Self {
            children: demand.children.min(capacity),
            trail_points: demand.trail_points.min(capacity.saturating_mul(longest_trail)),
            ribbon_points: demand.ribbon_points.min(capacity),
            meshes: demand.meshes.min(capacity),
            ..demand
        }
    }

    pub(super) fn has_lineages(&self) -> bool {
        self.ribbon_points > 0 || !self.watched.is_empty()
    }
}

/// A buffer's capacity: the larger of the estimate and the GPU's last count plus an eighth, as a power of two
/// up to `most`.
pub(crate) fn room_for(expected: u32, counted: u32, most: u32) -> u32 {
    const LEAST: u32 = 1024;
    let wanted = expected.max(counted.saturating_add(counted / 8)).max(LEAST);
    wanted.min(1 << most.ilog2()).next_power_of_two()
}

/// About the most births that one of an instance's emitters gives in so many seconds.
fn births_within(instance: &Instance, index: usize, seconds: f64) -> f64 {
    let Effect { emitters, .. } = &instance.loaded.effect;
    let prepared = &instance.loaded.prepared[index];
    if let Some((from, parent)) = emitters[index].from.as_ref().zip(prepared.ties.parent) {
        let life = f64::from(emitters[parent].life.max);
        let every = from.every.map_or(1.0, f64::from);
        let [parents_seconds, events] = match from.on {
            Trigger::Birth => [seconds, 1.0],
            Trigger::Death => [seconds + life, 1.0],
            Trigger::Collision => [seconds + life, IMPACTS_IN_A_LIFE],
            Trigger::Time => [seconds + life, (seconds.min(life) / every).ceil()],
            Trigger::Distance => [seconds + life, (METRES_A_SECOND * seconds.min(life) / every).ceil()],
        };
        return births_within(instance, parent, parents_seconds) * events * f64::from(from.most());
    }
    let emission = &instance.emissions[index];
    let rate = emission.rate.per_second() + METRES_A_SECOND * f64::from(emitters[index].rate_per_metre);
    let timetable = &prepared.timetable;
    let in_bursts: f64 =
        timetable.volleys.iter().map(|volley| volley.most_within(seconds) * f64::from(volley.most)).sum();
    (rate * timetable.most_area_within(seconds)).ceil()
        + in_bursts
        + emission.recent_requests(instance.clock, instance.loaded.longest_stay)
}
