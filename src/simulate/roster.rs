//! What the instances add up to. It is kept as they come and go, so that a step visits each of them only once.

use std::collections::BTreeSet;

use super::instance::{Instance, Rows};
use crate::gpu::constants::MOTIONS;
use crate::handle::InstanceId;
use crate::kinds::MotionKind;

#[derive(Default)]
pub(super) struct Roster {
    /// The most batches that one step can have, besides those that `irregular` instances add with its length.
    pub most_batches: usize,
    pub irregular: BTreeSet<InstanceId>,
    /// Forces and colliders together.
    pub rows: u32,
    emitters_with_motion: [u32; MOTIONS as usize],
    pub acting_on_all: BTreeSet<InstanceId>,
    /// The instances with children, reports, strips or meshes.
    pub kindred: BTreeSet<InstanceId>,
    /// Those with lights.
    pub shining: BTreeSet<InstanceId>,
    /// Those that the tables have yet to give rows to.
    pub new: BTreeSet<InstanceId>,
    /// Those that were in their prewarm when the last call for a step began, or have been played since.
    pub warming: BTreeSet<InstanceId>,
    /// Those whose clocks may have passed their end.
    pub ending: BTreeSet<InstanceId>,
}

impl Roster {
    pub fn enter(&mut self, id: InstanceId, instance: &Instance) {
        self.most_batches += most_batches(instance);
        self.rows += rows(instance);
        for emitter in &instance.loaded.prepared {
            self.emitters_with_motion[emitter.motion.index() as usize] += 1;
        }
        if instance.acts_on_all {
            self.acting_on_all.insert(id);
        }
        if instance.is_warming() {
            self.warming.insert(id);
        }
        if instance.loaded.prepared.iter().any(|emitter| emitter.timetable.runs_a_second > 0.0) {
            self.irregular.insert(id);
        }
        if instance.loaded.has_kin {
            self.kindred.insert(id);
        }
        if !instance.loaded.effect.lights.is_empty() {
            self.shining.insert(id);
        }
        self.new.insert(id);
    }

    pub fn leave(&mut self, id: InstanceId, instance: &Instance) {
        self.most_batches -= most_batches(instance);
        self.rows -= rows(instance);
        for emitter in &instance.loaded.prepared {
            self.emitters_with_motion[emitter.motion.index() as usize] -= 1;
        }
        for group in [
            &mut self.acting_on_all,
            &mut self.new,
            &mut self.warming,
            &mut self.ending,
            &mut self.irregular,
            &mut self.kindred,
            &mut self.shining,
        ] {
            group.remove(&id);
        }
    }

    /// The emitters' own kinds, without what acts on all.
    pub fn motions(&self) -> impl Iterator<Item = MotionKind> {
        MotionKind::all().filter(|motion| self.emitters_with_motion[motion.index() as usize] > 0)
    }
}

fn rows(instance: &Instance) -> u32 {
    let arrangement = instance.arrangement();
    Rows::of(&arrangement.on_all).and(Rows::of_groups(&arrangement.groups)).total()
}

fn most_batches(instance: &Instance) -> usize {
    instance.loaded.prepared.iter().map(|emitter| emitter.timetable.runs_at_once).sum()
}
