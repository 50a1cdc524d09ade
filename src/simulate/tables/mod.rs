//! The instances as the shaders read them. A record is written when it changes, so an instance that stands still
//! costs a step only its births.

mod describe;

use std::sync::Arc;

use glam::Vec3;

use super::births::Births;
use super::clock::Tick;
use super::cull_list::CullList;
use super::demand::Demand;
use super::instance::{Instance, Turn};
use super::instances::Instances;
use super::kin::Rounds;
use super::materials::Materials;
use super::placement::Motion;
use super::playing::{Cohort, Playing, Presence};
use super::records::{Batch, DepthCamera, Emitter, Guide, Kin, Mount, Spawner};
use super::spawners::Orphan;
use super::style;
use super::surroundings::Surroundings;
use crate::Result;
use crate::effect::SystemDesc;
use crate::gpu::{Buffer, Gpu, Pass, Staging, Table};
use crate::kinds::{Bucket, ListSet, MotionKind};
use crate::load::Library;

pub(super) struct Tables {
    pub spawners: Table<Spawner>,
    mounts: Table<Mount>,
    /// Only the spawners with a guided kind of motion have one.
    guides: Table<Guide>,
    /// Only the spawners of effects with children, reports, strips or meshes have one.
    kins: Table<Kin>,
    pub materials: Materials,
    /// Whether a hook pushes every particle.
    has_force_hook: bool,
    pub batches: Table<Batch>,
    emitters: Table<Emitter>,
    surroundings: Surroundings,
    pub depth_camera: Table<DepthCamera>,
    staging: Staging,
    /// What the records were written for.
    basis: Basis,

    /// What the instances may ask of this frame.
    pub demand: Demand,
    /// Counts the steps in which time has passed, and wraps.
    pub steps: u32,

    // The rest describes the last step that was built.
    pub births: Births,
    pub playing: Playing,
    pub cull_list: CullList,
    /// The particles that the step must advance. They have no lists if nothing can be alive.
    pub all: Cohort,
    pub rounds: Rounds,
    pub has_trails: bool,
    pub has_ribbons: bool,
    /// The lists that a spawner has left, with its particles.
    pub left: ListSet,
}

#[derive(Clone, Copy, Default)]
struct Basis {
    library: u64,
    places: u64,
    reference: Vec3,
}

/// Adds one emitter's births for a turn, in a source's own way. Returns whether it has any.
pub(super) trait Schedule: FnMut(&mut Births, &mut Instance, usize, &Turn) -> bool {}

impl<F: FnMut(&mut Births, &mut Instance, usize, &Turn) -> bool> Schedule for F {}

/// What all instances of a step share.
struct StepContext<'a> {
    tick: Tick,
    desc: &'a SystemDesc,
    library: &'a Library,
}

impl StepContext<'_> {
    /// Whether an instance is in its prewarm during this step.
    fn hides(&self, instance: &Instance) -> bool {
        matches!(self.tick, Tick::Warm) || instance.is_warming()
    }

    /// Notes whether an emitter may have particles at `clock`.
    #[inline(always)]
    fn wake(&self, instance: &mut Instance, index: usize, gives_birth: bool, clock: f64) {
        let emitter = &instance.loaded.effect.emitters[index];
        if gives_birth {
            let may_wait = if emitter.at_least_one_frame { self.tick.seconds_left() } else { 0.0 };
            let latest = instance.clock + f64::from(may_wait * instance.controls().pace());
            instance.emissions[index].note_births(latest);
        }
        instance.emissions[index].note_clock(clock, (emitter.life.max + self.desc.settle).into());
    }
}

impl Tables {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        Ok(Self {
            spawners: Table::new(gpu, "spawners")?,
            mounts: Table::new(gpu, "mounts")?,
            guides: Table::new(gpu, "guides")?,
            kins: Table::new(gpu, "kins")?,
            materials: Materials::new(gpu)?,
            has_force_hook: gpu.hooked.force,
            batches: Table::new(gpu, "batches")?,
            emitters: Table::new(gpu, "emitters")?,
            surroundings: Surroundings::new(gpu)?,
            depth_camera: Table::new(gpu, "depth camera")?,
            staging: Staging::new(gpu),
            basis: Basis::default(),
            demand: Demand::default(),
            steps: 0,
            births: Births::default(),
            playing: Playing::default(),
            cull_list: CullList::default(),
            all: Cohort::default(),
            rounds: Rounds::default(),
            has_trails: false,
            has_ribbons: false,
            left: ListSet::default(),
        })
    }

    pub fn buffers(&self) -> impl Iterator<Item = (&'static str, &Buffer)> {
        let always = [
            ("Spawners", &self.spawners.buffer),
            ("Mounts", &self.mounts.buffer),
            ("Guides", &self.guides.buffer),
            ("Kins", &self.kins.buffer),
            ("Batches", &self.batches.buffer),
            ("Emitters", &self.emitters.buffer),
            ("Forces", &self.surroundings.forces.buffer),
            ("Colliders", &self.surroundings.colliders.buffer),
            ("DepthCameras", &self.depth_camera.buffer),
        ];
        always.into_iter().chain(self.materials.buffer())
    }

    pub fn bytes(&self) -> u64 {
        Buffer::total_size(self.buffers()) + self.staging.bytes()
    }

    /// Makes room for any step of the instances up to `longest_step`, with positions from `reference`, so that nothing
    /// can fail once their clocks have moved. Returns the kinds of motion that those steps may have.
    pub fn reserve(
        &mut self,
        instances: &mut Instances,
        library: &Library,
        reference: Vec3,
        longest_step: f32,
    ) -> Result<Vec<MotionKind>> {
        // A sprite's kind of look depends on whether the host's image is live.
        let places = library.motion_stores.moves() + library.sheets.rebindings() + library.images.count();
        if self.basis.library != library.revision || self.basis.places != places {
            self.emitters.reserve(library.emitter_count())?;
            for loaded in library.stepped() {
                for (index, emitter) in loaded.effect.emitters.iter().enumerate() {
                    let prepared = &loaded.prepared[index];
                    let record =
                        style::describe(emitter, library.place_of(&prepared.places), prepared.has_lineage);
                    self.emitters.set(loaded.numbers[index] as usize, record);
                }
            }
        }
        if self.basis.places != places || self.basis.reference != reference {
            instances.all.values_mut().for_each(|instance| instance.is_described = false);
        }
        self.basis = Basis { library: library.revision, places, reference };

        instances.roster.warming.retain(|&id| instances.all[id].is_warming());
        self.surroundings.reserve(instances)?;
        let further = |&id| instances.all[id].further_batches(longest_step, &instances.desc);
        self.batches.reserve(
            instances.roster.most_batches + instances.roster.irregular.iter().map(further).sum::<usize>(),
        )?;
        self.spawners.reserve(instances.spawners.count())?;
        self.mounts.reserve(instances.spawners.count())?;
        self.materials.reserve(instances.spawners.count())?;
        self.demand = Demand::of(instances, self.surroundings.world_motion);
        if self.demand.is_there {
            self.kins.reserve(instances.spawners.count())?;
        }

        let mut motions: Vec<_> =
            instances.roster.motions().map(|own| own.join(self.surroundings.world_motion)).collect();
        motions.extend(instances.spawners.orphans.iter().map(|orphan| orphan.presence.motion));
        motions.sort();
        motions.dedup();
        if motions.iter().any(|motion| motion.is_guided()) {
            self.guides.reserve(instances.spawners.count())?;
        }
        Ok(motions)
    }

    /// Forgets the last step.
    pub fn begin_step(&mut self) {
        self.births.clear();
        self.playing.clear();
        self.cull_list.clear();
        self.all = Cohort::default();
        self.rounds.clear();
        self.has_trails = false;
        self.has_ribbons = false;
        self.left = ListSet::default();
    }

    /// Has this step end the particles of a spawner whose instance has gone.
    pub fn end_particles_of(&mut self, orphan: Orphan, tick: Tick) {
        let mut presence = orphan.presence;
        presence.list.motion = presence.motion;
        // A prewarm must find their slots free, and steps no list but its own.
        if let Tick::Warm = tick {
            presence.list.bucket = Bucket::WARMING;
        }
        if presence.list != orphan.presence.list {
            self.left.insert(orphan.presence.list);
        }
        if presence.motion.is_guided() {
            // Its curve may have gone with its effect.
            self.guides.set(orphan.spawner as usize, Guide::default());
        }
        let lifeless = Spawner { mass: [1.0, 0.0], list: presence.list.index(), ..Spawner::default() };
        self.spawners.set(orphan.spawner as usize, lifeless);
        presence.trail = None;
        // Strips and meshes need records that may have gone too.
        if presence.list.bucket.has_sprites() { self.enter(&presence) } else { self.all.add(&presence) }
    }

    /// Counts a spawner among those that this step advances.
    pub fn enter(&mut self, presence: &Presence) {
        self.all.add(presence);
        self.has_trails |= presence.trail.is_some();
        self.has_ribbons |= presence.list.bucket == Bucket::STRIPS;
        self.playing.add(presence);
    }

    /// Moves the clocks that `tick` moves, and brings the records up to date.
    pub fn advance(
        &mut self,
        instances: &mut Instances,
        library: &Library,
        tick: Tick,
        mut schedule: impl Schedule,
    ) {
        let step = StepContext { tick, desc: &instances.desc, library };
        let all = &mut instances.all;
        self.steps = self.steps.wrapping_add((tick.seconds() > 0.0).into());
        if let Tick::Warm = tick {
            // The prewarm feels what acts on all, as that stands.
            for id in self.surroundings.world.clone() {
                let instance = &all[id];
                let motion = Motion::still(instance.from.relative_to(self.basis.reference));
                self.surroundings.describe_for_all(instance, &motion, library);
            }
            for &id in &instances.roster.warming {
                self.advance_one(&mut all[id], &step, &mut schedule);
            }
        } else {
            for (id, instance) in all.iter_mut() {
                self.advance_one(instance, &step, &mut schedule);
                if instance.controls().may_be_culled() && !instance.is_warming() {
                    self.cull_list.add(id, instance, self.basis.reference);
                }
                if instance.has_finished() {
                    instances.roster.ending.insert(id);
                }
            }
        }
        self.births.gather();
    }

    fn advance_one(&mut self, instance: &mut Instance, step: &StepContext, schedule: &mut impl Schedule) {
        let feels_others = self.has_force_hook || !self.surroundings.world.is_empty();
        let turn = instance.take_turn(step.tick, step.desc, feels_others);
        let will_change = step.hides(instance) || turn.moved_from.is_some() || turn.jumped_from.is_some();
        if instance.loaded.has_kin {
            self.add_births_of_kin(instance, step, &turn, schedule);
        } else {
            for index in 0..instance.emissions.len() {
                let gives_birth = schedule(&mut self.births, instance, index, &turn);
                step.wake(instance, index, gives_birth, turn.clock.end);
            }
        }
        let mut is_stale = will_change || !instance.is_described;
        let mut has_particles = false;
        for emission in &instance.emissions {
            is_stale |= emission.is_awake != emission.presence.is_some();
            has_particles |= emission.is_awake || emission.presence.is_some();
        }
        if !has_particles && !instance.acts_on_all {
            return;
        }

        if is_stale || instance.loaded.has_moving_surroundings || instance.loaded.has_moving_emitters {
            self.describe(instance, step, &turn, is_stale);
        }
        if !is_stale {
            instance
                .emissions
                .iter()
                .filter_map(|emission| emission.presence.as_ref())
                .for_each(|presence| self.enter(presence));
        }
        if instance.loaded.has_kin {
            self.rounds.add(instance);
        }
        instance.is_described = !will_change;
    }

    /// Children have no timetable. They may be born for as long as their parent's emitter has particles.
    #[inline(never)]
    fn add_births_of_kin(
        &mut self,
        instance: &mut Instance,
        step: &StepContext,
        turn: &Turn,
        schedule: &mut impl Schedule,
    ) {
        for place in 0..instance.emissions.len() {
            let index = instance.loaded.parents_first[place];
            let ties = &instance.loaded.prepared[index].ties;
            // A death within the step is an event, so it must not be taken to have happened before.
            let clock = if ties.has_events { turn.clock.start } else { turn.clock.end };
            let gives_birth = match ties.parent {
                Some(parent) => instance.emissions[parent].is_awake,
                None => schedule(&mut self.births, instance, index, turn),
            };
            step.wake(instance, index, gives_birth, clock);
        }
    }

    /// Adds the upload of the step's batches, and of the records that have changed, to a pass.
    pub fn upload<'r, 'a>(&mut self, pass: Pass<'r, 'a>) -> Pass<'r, 'a> {
        let staging = &mut self.staging;
        self.batches.replace(&self.births.batches);
        let pass = self.spawners.upload(pass, staging);
        let pass = self.mounts.upload(pass, staging);
        let pass = self.guides.upload(pass, staging);
        let pass = self.kins.upload(pass, staging);
        let pass = self.materials.upload(pass, staging);
        let pass = self.batches.upload(pass, staging);
        let pass = self.emitters.upload(pass, staging);
        let pass = self.surroundings.forces.upload(pass, staging);
        let pass = self.surroundings.colliders.upload(pass, staging);
        self.depth_camera.upload(pass, staging)
    }
}
