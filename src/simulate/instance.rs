//! One playing of an effect, as the CPU knows it.

use std::ops::Range;
use std::sync::Arc;

use super::clock::{Tick, WARM_STEPS};
use super::emission::Emission;
use super::placement::{Pose, Priority};
use crate::effect::{MOST_PREWARM_STEPS, SystemDesc};
use crate::handle::EffectId;
use crate::load::{Arrangement, Influences, Loaded};

pub(super) struct Instance {
    pub effect_id: EffectId,
    pub effect: Arc<Loaded>,
    pub seed: u32,
    /// Where it was at the end of the last step, and where it will be at the end of the next.
    pub from: Pose,
    pub to: Pose,
    pub clock: f64,
    /// It is hidden until its clock has run through this.
    pub prewarm: Range<f64>,
    pub stop_at: f64,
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
}

impl Turn {
    pub fn seconds(&self) -> f64 {
        self.clock.end - self.clock.start
    }
}

impl Instance {
    pub fn arrangement(&self) -> &Arrangement {
        if self.acts_on_all { &self.effect.acting_on_all } else { &self.effect.alone }
    }

    pub fn is_warming(&self) -> bool {
        self.clock < self.prewarm.end
    }

    /// Whether it has stopped, and its last particle has died.
    pub fn has_finished(&self, desc: &SystemDesc) -> bool {
        self.clock > self.stop_at
            && self.clock > self.stop_at + Emission::MARGIN * self.effect.effect.longest_stay(desc)
    }

    /// Moves its clock and its pose. `feels_others` says whether any instance acts on all.
    pub fn take_turn(&mut self, tick: Tick, desc: &SystemDesc, feels_others: bool) -> Turn {
        let start = self.clock;
        let mut moved_from = None;
        let takes_part = matches!(tick, Tick::Warm) == self.is_warming();
        match tick {
            _ if !takes_part => {}
            Tick::Warm => {
                self.clock = (start + self.warm_step(desc, feels_others)).min(self.prewarm.end);
                self.from = self.to;
            }
            Tick::Play { seconds, share } => {
                self.clock += f64::from(seconds);
                if self.from != self.to {
                    moved_from = Some(self.from);
                    self.from = self.from.toward(self.to, share);
                }
            }
        }
        self.steps = self.steps.wrapping_add((takes_part && tick.takes_time()).into());
        Turn { clock: start..self.clock, takes_part, moved_from }
    }

    fn warm_step(&self, desc: &SystemDesc, feels_others: bool) -> f64 {
        // Free flight is exact at any step, so it always gets through its prewarm in one call.
        let is_exact = self.effect.effect.flies_freely() && !feels_others;
        let steps = if is_exact { WARM_STEPS.into() } else { MOST_PREWARM_STEPS };
        ((self.prewarm.end - self.prewarm.start) / steps * 1.001).max(desc.prewarm_step())
    }
}
