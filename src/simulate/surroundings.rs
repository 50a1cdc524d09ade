//! The tables of forces and colliders. Each instance has rows of its own there, after those that act on all.

use std::sync::Arc;

use super::describe;
use super::instance::{Instance, Rows};
use super::instances::Instances;
use super::placement::Motion;
use super::records::{Collider, Force, Spawner};
use crate::Result;
use crate::gpu::{Gpu, Table};
use crate::handle::InstanceId;
use crate::kinds::MotionKind;
use crate::stores::Volumes;

/// Rows that gone instances may leave unused, besides as many as are in use, before all are laid out afresh.
const SLACK: u32 = 256;

pub(super) struct Surroundings {
    pub forces: Table<Force>,
    pub colliders: Table<Collider>,
    /// The rows after all that were given out.
    end: Rows,
    /// The instances that act on all, and what they add up to.
    pub world: Vec<InstanceId>,
    pub world_motion: MotionKind,
    world_spawner: Spawner,
}

impl Surroundings {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        Ok(Self {
            forces: Table::new(gpu, "forces")?,
            colliders: Table::new(gpu, "colliders")?,
            end: Rows::default(),
            world: Vec::new(),
            world_motion: MotionKind::default(),
            world_spawner: Spawner::default(),
        })
    }

    /// Gives rows to the instances that have none.
    pub fn reserve(&mut self, instances: &mut Instances) -> Result<()> {
        let roster = &mut instances.roster;
        let new = std::mem::take(&mut roster.new);
        let world_has_changed =
            !roster.acting_on_all.iter().eq(&self.world) || !roster.acting_on_all.is_disjoint(&new);
        if world_has_changed || self.end.total() > 2 * roster.rows + SLACK {
            self.world = roster.acting_on_all.iter().copied().collect();
            self.lay_out(instances);
        } else {
            for id in new {
                self.give_rows(&mut instances.all[id]);
            }
        }
        self.forces.reserve(self.end.forces as usize)?;
        self.colliders.reserve(self.end.colliders as usize)
    }

    fn lay_out(&mut self, instances: &mut Instances) {
        self.end = Rows::default();
        self.world_motion = MotionKind::default();
        self.world_spawner = Spawner::default();
        for instance in instances.all.values_mut().filter(|instance| instance.acts_on_all) {
            self.give_rows(instance);
            self.world_motion = self.world_motion.join(instance.effect.surroundings);
            describe::add_steady_forces(&mut self.world_spawner, &instance.effect.effect.forces);
        }
        self.world_spawner.forces = [self.end.forces; 3];
        self.world_spawner.colliders = [self.end.colliders; 3];
        for instance in instances.all.values_mut().filter(|instance| !instance.acts_on_all) {
            self.give_rows(instance);
        }
    }

    fn give_rows(&mut self, instance: &mut Instance) {
        instance.rows = self.end;
        instance.is_described = false;
        self.end = self.end.and(Rows::of(instance));
    }

    /// The part of a spawner that says what acts on an instance's particles.
    pub fn spawner_of(&self, instance: &Instance) -> Spawner {
        let mut spawner = self.world_spawner;
        if !instance.acts_on_all {
            let first = instance.rows;
            let end = first.and(Rows::of(instance));
            describe::add_steady_forces(&mut spawner, &instance.effect.effect.forces);
            spawner.forces[1..].copy_from_slice(&[first.forces, end.forces]);
            spawner.colliders[1..].copy_from_slice(&[first.colliders, end.colliders]);
        }
        spawner
    }

    /// Writes an instance's rows as they are at the end of `motion`.
    pub fn describe(&mut self, instance: &Instance, motion: &Motion, volumes: &Volumes) {
        let first = instance.rows;
        let loaded = &*instance.effect;
        let forces = loaded.effect.forces.iter().zip(&loaded.fields).filter_map(|(force, field)| {
            let place = field.own().and_then(|field| volumes.place_of(field));
            let place = place.or_else(|| volumes.place_of_loan(field.loan()?));
            describe::force(force, motion, instance.clock, place)
        });
        self.forces.set_from(first.forces as usize, forces);
        let colliders = loaded.effect.colliders.iter().zip(&loaded.grids).map(|(collider, grid)| {
            let first_cell = grid.own().and_then(|grid| volumes.first_cell(grid));
            Collider {
                first_cell: first_cell.unwrap_or(0),
                ..describe::collider(collider, motion, instance.clock)
            }
        });
        self.colliders.set_from(first.colliders as usize, colliders);
    }
}
