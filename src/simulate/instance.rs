//! One playing of an effect, as the CPU knows it.

use std::ops::Range;
use std::sync::Arc;

use glam::Vec3;

use super::clock::{Tick, WARM_STEPS};
use super::controls::Controls;
use super::emission::{Drive, Emission};
use super::placement::{Motion, Pose, Priority};
use super::rotation::travelled;
use crate::effect::{Emitter, MOST_PREWARM_STEPS, SystemDesc, Timetable};
use crate::handle::{EffectId, InstanceId};
use crate::load::{Arrangement, Influences, Loaded};

/// A step walks thousands of these with cold caches, so what few of them need is boxed.
pub(super) struct Instance {
    pub id: InstanceId,
    pub effect_id: EffectId,
    pub loaded: Arc<Loaded>,
    pub seed: u32,
    /// Where it will be at the start of the next step, and at the end.
    pub from: Pose,
    pub to: Pose,
    /// Where the last step left it, if it has been teleported since.
    pub teleported_from: Option<Box<Pose>>,
    pub clock: f64,
    /// It is hidden until its clock has run through this.
    pub prewarm: Range<f64>,
    pub stop_at: f64,
    /// With `once`, the host's own `stop_at`. An edit moves the effect's end, but never past this.
    pub latest_stop: Option<f32>,
    /// Once the host has used any.
    pub controls: Option<Box<Controls>>,
    pub emissions: Vec<Emission>,
    pub priority: Priority,
    pub detail: f32,
    pub acts_on_all: bool,
    /// On a stateless source, once it has been given room.
    pub grant: Option<Grant>,
    /// Its first force and its first collider in the tables: of those that act on all, and of the others.
    pub world_rows: Rows,
    pub own_rows: Rows,
    /// The steps that have moved its clock. They time the dither of its particles, so that a replay rounds alike.
    pub steps: u32,
    /// How often it has changed its place in no time, while it had particles.
    pub jumps: u32,
    /// Whether the tables show it as it stands. For most instances, in most steps, they do.
    pub is_described: bool,
}

/// The room that an instance has on a stateless source, where nothing can be dropped as it is born.
#[derive(Clone, Copy)]
pub(super) struct Grant {
    /// The share of its births that happen.
    pub share: f64,
    pub particles: f64,
}

/// A place in the tables of forces and colliders, or a number of them.
#[derive(Clone, Copy, Default)]
pub(super) struct Rows {
    pub forces: u32,
    pub colliders: u32,
}

impl Rows {
    pub fn of(influences: &Influences) -> Self {
        Self { forces: influences.forces.len() as u32, colliders: influences.colliders.len() as u32 }
    }

    pub fn of_groups(groups: &[Influences]) -> Self {
        groups.iter().map(Self::of).fold(Self::default(), Self::and)
    }

    pub fn and(self, other: Self) -> Self {
        Self { forces: self.forces + other.forces, colliders: self.colliders + other.colliders }
    }

    pub fn total(self) -> u32 {
        self.forces + self.colliders
    }
}

/// One instance's part of a step.
pub(super) struct Turn {
    /// Its clock at the start and the end.
    pub clock: Range<f64>,
    /// False if it sits this step out.
    pub takes_part: bool,
    /// Where it started, if that is not where it ends.
    pub moved_from: Option<Pose>,
    /// Where the last step left it, if that is not where this one started.
    pub jumped_from: Option<Box<Pose>>,
}

impl Turn {
    /// One in which the instance stands still.
    pub fn still(clock: Range<f64>) -> Self {
        Self { clock, takes_part: true, moved_from: None, jumped_from: None }
    }

    pub fn seconds(&self) -> f64 {
        self.clock.end - self.clock.start
    }
}

impl Instance {
    pub fn arrangement(&self) -> &Arrangement {
        if self.acts_on_all { &self.loaded.acting_on_all } else { &self.loaded.alone }
    }

    pub fn controls(&self) -> &Controls {
        self.controls.as_deref().unwrap_or(&Controls::UNTOUCHED)
    }

    /// For a change that the next step must take up.
    pub fn controls_mut(&mut self) -> &mut Controls {
        self.is_described = false;
        self.controls.get_or_insert_with(|| Controls::UNTOUCHED.into())
    }

    pub fn is_warming(&self) -> bool {
        self.clock < self.prewarm.end
    }

    /// Whether it has stopped, and its last particle has died.
    pub fn has_finished(&self) -> bool {
        self.clock > self.stop_at && self.clock > self.stop_at + Emission::MARGIN * self.loaded.longest_stay
    }

    /// Moves its clock and its pose. `feels_others` says whether any instance acts on all, or a hook does.
    pub fn take_turn(&mut self, tick: Tick, desc: &SystemDesc, feels_others: bool) -> Turn {
        let start = self.clock;
        let mut moved_from = None;
        let mut jumped_from = self.teleported_from.take();
        let takes_part = matches!(tick, Tick::Warm) == self.is_warming();
        match tick {
            _ if !takes_part => {}
            Tick::Warm => {
                self.clock = (start + self.warm_step(desc, feels_others)).min(self.prewarm.end);
                if self.from != self.to {
                    jumped_from.get_or_insert_with(|| self.from.into());
                    self.from = self.to;
                }
            }
            Tick::Play { seconds, share, .. } => {
                self.clock += f64::from(seconds * self.controls().pace());
                if self.from != self.to {
                    moved_from = Some(self.from);
                    self.from = self.from.toward(self.to, share);
                }
            }
        }
        self.steps = self.steps.wrapping_add((self.clock > start).into());
        Turn { clock: start..self.clock, takes_part, moved_from, jumped_from }
    }

    /// What one emitter's births in a turn depend on.
    pub fn drive(&self, index: usize, turn: &Turn) -> Drive {
        let emitter = &self.loaded.effect.emitters[index];
        let per_metre = f64::from(emitter.rate_per_metre);
        let moving_rate =
            if per_metre > 0.0 { per_metre * f64::from(self.speed_of(emitter, turn)) } else { 0.0 };
        Drive { detail: self.detail.into(), moving_rate, seed: self.seed, emitter: index as u32 }
    }

    /// The mean speed of one of its emitters in the world.
    fn speed_of(&self, emitter: &Emitter, turn: &Turn) -> f32 {
        let motion = Motion::new(turn.moved_from.unwrap_or(self.from), self.from, turn.seconds() as f32);
        let midway = travelled(emitter.velocity, turn.clock.start.midpoint(turn.clock.end));
        motion.speed_of(Vec3::from(emitter.position) + midway, emitter.velocity.into())
    }

    /// The most batches that its next steps can have beyond the roster's count, if none is longer than `step`.
    pub fn further_batches(&self, step: f32, desc: &SystemDesc) -> usize {
        let mut seconds = f64::from(step * self.controls().pace());
        if self.is_warming() || desc.source.is_closed_form() {
            // Births count for as long as they live, however long the step.
            seconds = seconds.max(self.loaded.longest_stay);
        }
        let runs = |timetable: &Timetable| {
            (timetable.runs_a_second * seconds).min(Timetable::MOST_RUNS).ceil() as usize
        };
        self.loaded.prepared.iter().map(|emitter| runs(&emitter.timetable)).sum()
    }

    /// Sleeps if it may, or wakes. One that is to stop must get there, so it never sleeps.
    pub fn note_sighting(&mut self, is_seen: bool) {
        let sleeps = !is_seen && self.stop_at == f64::INFINITY && self.controls().may_sleep_at(self.clock);
        if sleeps != self.controls().is_asleep {
            self.controls_mut().is_asleep = sleeps;
        }
    }

    /// Keeps it from sleeping until its clock has reached this.
    pub fn wake_until(&mut self, clock: f64) {
        if let Some(controls) = &mut self.controls {
            self.is_described &= !controls.is_asleep;
            controls.wake_until(clock);
        }
    }

    fn warm_step(&self, desc: &SystemDesc, feels_others: bool) -> f64 {
        // Free flight is exact at any step, so it always gets through its prewarm in one call.
        let is_exact = self.loaded.effect.flies_freely() && !feels_others;
        let steps = if is_exact { WARM_STEPS.into() } else { MOST_PREWARM_STEPS };
        ((self.prewarm.end - self.prewarm.start) / steps * 1.001).max(desc.prewarm_step())
    }
}
