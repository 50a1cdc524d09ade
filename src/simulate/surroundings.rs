//! The tables of forces and colliders. Each instance has rows of its own there, after those that act on all.

use std::sync::Arc;

use super::instance::{Instance, Rows};
use super::instances::Instances;
use super::placement::Motion;
use super::records::{Collider, Force, Spawner};
use super::{collider, force};
use crate::Result;
use crate::gpu::{Gpu, Table};
use crate::handle::InstanceId;
use crate::kinds::MotionKind;
use crate::load::{Influences, Library};
use crate::random::mix;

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
            instance.world_rows = self.end;
            let on_all = &instance.arrangement().on_all;
            self.end = self.end.and(Rows::of(on_all));
            self.world_motion = self.world_motion.join(instance.loaded.surroundings);
            add_steady_forces(&mut self.world_spawner, instance, on_all);
        }
        self.world_spawner.forces = [self.end.forces; 3];
        self.world_spawner.colliders = [self.end.colliders; 3];
        for instance in instances.all.values_mut() {
            self.give_rows(instance);
        }
    }

    fn give_rows(&mut self, instance: &mut Instance) {
        instance.own_rows = self.end;
        instance.is_described = false;
        self.end = self.end.and(Rows::of_groups(&instance.arrangement().groups));
    }

    /// The part of a spawner that says what acts on the particles of one of an instance's emitters.
    pub fn spawner_of(&self, instance: &Instance, emitter: usize) -> Spawner {
        let arrangement = instance.arrangement();
        let group = arrangement.group_of_emitter[emitter];
        let first = instance.own_rows.and(Rows::of_groups(&arrangement.groups[..group]));
        let end = first.and(Rows::of(&arrangement.groups[group]));
        let mut spawner = self.world_spawner;
        add_steady_forces(&mut spawner, instance, &arrangement.groups[group]);
        spawner.forces[1..].copy_from_slice(&[first.forces, end.forces]);
        spawner.colliders[1..].copy_from_slice(&[first.colliders, end.colliders]);
        spawner
    }

    /// Writes the rows of an instance that act on all, as they are at the end of `motion`.
    pub fn describe_for_all(&mut self, instance: &Instance, motion: &Motion, library: &Library) {
        self.describe_rows(instance.world_rows, &instance.arrangement().on_all, instance, motion, library);
    }

    /// Writes the forces and colliders that act on an instance's own particles.
    pub fn describe_own(&mut self, instance: &Instance, motion: &Motion, library: &Library) {
        let mut first = instance.own_rows;
        for group in &instance.arrangement().groups {
            self.describe_rows(first, group, instance, motion, library);
            first = first.and(Rows::of(group));
        }
    }

    fn describe_rows(
        &mut self,
        first: Rows,
        influences: &Influences,
        instance: &Instance,
        motion: &Motion,
        library: &Library,
    ) {
        let loaded = &*instance.loaded;
        let stores = &library.motion_stores;
        let forces = influences.forces.iter().map(|&index| {
            let force = &loaded.effect.forces[index];
            let field = &loaded.fields[index];
            let place = field.own().and_then(|field| stores.place_of(field));
            let place = place.or_else(|| stores.place_of_loan(field.loan()?, &library.images));
            let mut row = Force {
                curve: library.place_of(&loaded.curves[index]),
                variation: force.variation(),
                salt: mix(index as u32, instance.acts_on_all.into()),
                ..force::describe(force, motion, instance.clock, place)
            };
            // A field that the host has not lent does nothing.
            if field.loan().is_some() && place.is_none() {
                row.strength = 0.0;
                row.source = 0;
            }
            row
        });
        self.forces.set_from(first.forces as usize, forces);
        let colliders = influences.colliders.iter().map(|&index| {
            let grid = loaded.grids[index].own();
            let relief = grid.map(|grid| grid.relief).unwrap_or_default();
            Collider {
                first_cell: grid.and_then(|grid| stores.first_cell(&grid.cells)).unwrap_or(0),
                ..collider::describe(&loaded.effect.colliders[index], relief, motion, instance.clock)
            }
        });
        self.colliders.set_from(first.colliders as usize, colliders);
    }
}

fn add_steady_forces(spawner: &mut Spawner, instance: &Instance, influences: &Influences) {
    let forces = &instance.loaded.effect.forces;
    force::add_steady_forces(spawner, influences.steady.iter().map(|&index| &forces[index]));
}
