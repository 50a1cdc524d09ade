//! The `pool` source, after AMD's talk on compute-based GPU particles.
//!
//! All emitters share the slots, but each bucket and kind of motion has an alive list of its own. So a step is one
//! dispatch for each kind of motion that is playing, and a particle runs no code but that of its own kind.

mod interpolation;
mod kin;
mod movers;
mod ribbons;
mod slots;
mod trails;

use glam::Vec3;

use super::reorder::Reorder;
use super::source::{Advance, ParticleSource, StripStore};
use super::tally::Tally;
use crate::Result;
use crate::effect::SystemDesc;
use crate::gpu::{Bindings, Bound, Buffer, Context, Next, Recorder, shared_struct};
use crate::kinds::{BoundKit, Catalog, ListSet, MotionKind};
use crate::load::Library;
use crate::simulate::births::Births;
use crate::simulate::clock::Tick;
use crate::simulate::demand::{Demand, room_for};
use crate::simulate::ledger::{Bounds, Ledger};
use crate::simulate::playing::Cohort;
use crate::simulate::tables::Tables;
use crate::simulate::{Instances, SortKey};
use interpolation::Interpolation;
use kin::KinPasses;
use movers::{Crowd, Movers, Stride};
use ribbons::Ribbons;
use slots::{Asking, ClaimPush, Lister, Passes, Slots};
use trails::Trails;

shared_struct! {
    struct PoolParticle {
        position: [f32; 3],
        age: f32,
        velocity: [f32; 3],
        spawner_and_seed: u32,
    }

    struct StylePush {
        batch_count: u32,
        seconds_left: f32,
    }
}

/// 32 B of state, 4 B in the alive lists and 4 in the dead list, and 1.6 B of bits and counts: 41.6 B a slot.
pub(super) struct Pool {
    desc: SystemDesc,
    particles: Buffer,
    slots: Slots,
    passes: Option<Passes<Bound>>,
    style: BoundKit<1>,
    ordinary: Movers,
    watched: Movers,
    kin: KinPasses,
    trails: Trails,
    ribbons: Ribbons,
    /// The most points of strips that a view of this device can hold.
    most_joints: u32,
    interpolation: Option<Interpolation>,
    reorder: Option<Reorder>,
    is_cleared: bool,
    /// False after a prewarm's step, which lists only its own particles.
    are_all_listed: bool,
}

impl Pool {
    pub fn new(context: &Context, desc: &SystemDesc, catalog: &Catalog) -> Result<Self> {
        let gpu = &context.gpu;
        let particles = Buffer::of::<PoolParticle>(gpu, "particles", desc.capacity)?;
        let interpolation = |fixed_step: f32| {
            let drawn = Buffer::of::<PoolParticle>(gpu, "particles as drawn", desc.capacity)?;
            Interpolation::new(context, fixed_step, desc.capacity, drawn)
        };
        Ok(Self {
            interpolation: desc.fixed_step.filter(|_| desc.interpolate).map(interpolation).transpose()?,
            desc: desc.clone(),
            reorder: Reorder::new(context, desc, &particles)?,
            particles,
            slots: Slots::new(context, desc.capacity)?,
            passes: None,
            style: BoundKit::new(context, catalog, |kinds| kinds.styles, ["pool_style.comp"])?,
            ordinary: Movers::new(context, catalog, Crowd::ORDINARY, desc.integrator)?,
            watched: Movers::new(context, catalog, Crowd::WATCHED, desc.integrator)?,
            kin: KinPasses::new(context, catalog, desc.capacity)?,
            trails: Trails::new(context, catalog, desc.capacity)?,
            ribbons: Ribbons::new(context, catalog)?,
            most_joints: StripStore::most_joints(gpu),
            is_cleared: false,
            are_all_listed: true,
        })
    }

    fn lister(&self) -> Lister<'_> {
        Lister { slots: &self.slots, passes: self.passes.as_ref().expect("a step comes after `bind`") }
    }

    fn upload(&mut self, recorder: &mut Recorder, tables: &mut Tables, step: &Advance) {
        if !std::mem::replace(&mut self.is_cleared, true) {
            self.slots.clear(recorder);
        }
        let mut pass = tables.upload(recorder.pass("upload tables"));
        pass = self.ordinary.empty_queue(pass, tables.all.lists.motions());
        pass = self.watched.empty_queue(pass, tables.all.watched);
        pass = self.trails.move_in(self.kin.reset(pass, &self.slots, step.is_first));
        if links_ribbons(tables, step) {
            pass = self.ribbons.reset(pass);
        }
        pass.flush(Next::COMPUTE | Next::INDIRECT);
    }

    /// Frees slots for births that might find no room: those of the particles that this step ends, if there is a burst,
    /// and then those of unimportant particles.
    fn make_room(&self, recorder: &mut Recorder, births: &Births, step: &Advance) {
        let lister = self.lister();
        if !self.are_all_listed && (births.has_burst || step.has_priorities) {
            lister.relist(recorder, ListSet::ALL, Next::COMPUTE);
        }
        if births.has_burst {
            lister.reap(recorder, step.tick.seconds(), births.total());
        }
        if step.has_priorities {
            lister.evict(recorder, Asking::Scheduled(births.requested));
        }
    }

    /// Gives the births that the CPU has scheduled, and writes the alive lists.
    fn give_birth(&self, recorder: &mut Recorder, tables: &Tables, tick: Tick, next: Next) {
        let lister = self.lister();
        let Tables { births, all: Cohort { lists, .. }, .. } = tables;
        let batch_count = births.batches.len() as u32;
        let claim = ClaimPush { lists: *lists, batch_count };
        lister.give_out(recorder, Asking::Scheduled(births.requested), &lister.passes.claim, claim);
        if births.total() > 0 {
            recorder.pass("emit").dispatch(&lister.passes.emit, &batch_count, self.slots.newborn()).end();
        }
        if births.have_lineages {
            self.kin.christen(recorder, &self.slots, batch_count);
        }
        lister.lay_out(recorder, *lists);
        if births.has_styles
            && let Some([style]) = self.style.get()
        {
            let push = StylePush { batch_count, seconds_left: tick.seconds_left() };
            recorder.pass("style births").dispatch(style, &push, self.slots.newborn()).end();
        }
        lister.write_lists(recorder, &lister.passes.lists, *lists, next);
    }

    /// Steps the particles that are listed, and acts on their events. It `breeds` if a round of their
    /// children is to follow.
    fn simulate(
        &mut self,
        recorder: &mut Recorder,
        cohort: Cohort,
        step: &Advance,
        breeds: bool,
        next: Next,
    ) {
        if let Some(interpolation) = &self.interpolation {
            interpolation.before_step(recorder, step, self.slots.entries());
        }
        let stride = Stride { lists: cohort.lists, seconds: step.tick.seconds(), index: step.index };
        let last = if cohort.watched.is_empty() { next } else { Next::COMPUTE };
        self.ordinary.record(recorder, &self.slots, cohort.lists.motions(), stride, last);
        if !cohort.watched.is_empty() {
            self.watched.record(recorder, &self.slots, cohort.watched, stride, Next::COMPUTE);
            self.kin.act_on_events(recorder, &self.slots, cohort.lists, step.tick, breeds, next);
        }
    }

    /// Each round gives birth to the children of the cohort before, and runs them for the rest of the step.
    fn raise_children(&mut self, recorder: &mut Recorder, tables: &Tables, step: &Advance) {
        let cohorts = &tables.rounds.cohorts;
        for (round, &cohort) in cohorts.iter().enumerate() {
            let lister = self.lister();
            if step.has_priorities {
                let all = if let Tick::Warm = step.tick { ListSet::ALL } else { tables.all.lists };
                lister.relist(recorder, all, Next::COMPUTE);
                lister.evict(recorder, Asking::Children);
            }
            self.kin.give_birth(recorder, lister, cohort.lists, step.tick, tables.rounds.has_styles);
            self.simulate(recorder, cohort, step, round + 1 < cohorts.len(), step.next());
        }
    }

    /// Leaves all particles listed again, with their strips up to date.
    fn finish(&mut self, recorder: &mut Recorder, tables: &Tables, step: &Advance) {
        let is_warm = matches!(step.tick, Tick::Warm);
        // The trails that sit out a prewarm's step must be carried over too.
        let lists = if is_warm { tables.all.lists.with_all_watched() } else { tables.all.lists };
        let must_relist = if is_warm { tables.has_trails } else { !tables.rounds.cohorts.is_empty() };
        if must_relist {
            self.lister().relist(recorder, lists, step.next());
        }
        if tables.has_trails {
            self.trails.record(recorder, &self.slots, lists, step.next());
        } else if !is_warm {
            self.trails.first = None;
        }
        if links_ribbons(tables, step) {
            self.ribbons.record(recorder, step.next());
        }
        if let Some(interpolation) = &self.interpolation {
            interpolation.after_step(recorder, step, self.slots.blocks());
        }
        self.are_all_listed = !is_warm;
    }
}

/// Only views need the links.
fn links_ribbons(tables: &Tables, step: &Advance) -> bool {
    step.is_last && tables.has_ribbons
}

impl ParticleSource for Pool {
    fn buffers(&self) -> Vec<(&'static str, &Buffer)> {
        let mut buffers = vec![("Particles", &self.particles)];
        buffers.extend(self.slots.buffers());
        buffers.extend(self.kin.buffers());
        buffers.extend(self.trails.buffers());
        buffers.extend(self.ribbons.buffers());
        if let Some(interpolation) = &self.interpolation {
            buffers.extend([("Travels", &interpolation.travels), ("DrawnParticles", &interpolation.drawn)]);
        }
        buffers
    }

    fn drawn(&self) -> Option<&Buffer> {
        self.interpolation.as_ref().map(|interpolation| &interpolation.drawn)
    }

    fn tally(&self) -> &Tally {
        &self.slots.tally
    }

    fn bytes(&self) -> u64 {
        Buffer::total_size(self.buffers())
            + self.slots.tally.bytes()
            + self.ordinary.queue_head().size
            + self.watched.queue_head().size
            + self.reorder.as_ref().map_or(0, Reorder::bytes)
    }

    fn bounds(&self, ledger: &Ledger) -> Bounds {
        ledger.pool_bounds(self.desc.capacity)
    }

    fn strips(&self) -> StripStore {
        StripStore {
            first_trail_point: self.trails.first.unwrap_or(0),
            trail_room: self.trails.room,
            ribbon_room: self.ribbons.room,
        }
    }

    fn reserve_kin(&mut self, demand: &Demand, ledger: &Ledger) -> Result<()> {
        self.kin.reserve(demand)?;
        let wanted = ledger.strip_points_wanted;
        // The trails take at most a power of two, so the ribbons always have a share.
        let most_of_trails = 1 << (self.most_joints * 4 / 5).ilog2();
        if demand.trail_points > 0 {
            self.trails.reserve(room_for(demand.trail_points, wanted.trails, most_of_trails))?;
        }
        if demand.ribbon_points > 0 {
            self.ribbons.reserve(room_for(
                demand.ribbon_points,
                wanted.ribbons,
                self.most_joints - most_of_trails,
            ))?;
        }
        Ok(())
    }

    fn bind(&mut self, bindings: &Bindings, motions: &[MotionKind], demand: &Demand) -> Result<()> {
        // The newborn have left the dead list by the time that the queue for contact is written.
        let bindings = &bindings.clone().with("Queue", &self.slots.dead_list);
        let is_playing = !motions.is_empty();
        self.passes = is_playing.then(|| self.slots.bind(bindings)).transpose()?;
        self.style.bind_if(is_playing && self.style.is_compiled(), bindings)?;
        if is_playing && let Some(interpolation) = &mut self.interpolation {
            interpolation.bind(bindings)?;
        }
        self.kin.bind(bindings, demand)?;
        self.trails.bind(bindings, demand.trail_points > 0)?;
        self.ribbons.bind(bindings, demand.ribbon_points > 0)?;
        self.watched.bind(bindings, &Vec::from_iter(demand.watched.iter()))?;
        self.ordinary.bind(bindings, motions)
    }

    fn describe(&mut self, tables: &mut Tables, instances: &mut Instances, library: &Library, tick: Tick) {
        for orphan in instances.spawners.take_orphans() {
            tables.end_particles_of(orphan, tick);
        }
        tables.advance(instances, library, tick, |births, instance, index, turn| {
            births.add_timed(instance, index, turn, &self.desc)
        });
    }

    fn advance(&mut self, recorder: &mut Recorder, tables: &mut Tables, step: &Advance) {
        self.upload(recorder, tables, step);
        if step.rebase != Vec3::ZERO {
            self.lister().shift(recorder, step.rebase);
            self.trails.shift += step.rebase;
        }
        if !tables.left.is_empty() {
            self.lister().regroup(recorder, tables.left);
        }
        if step.may_be_full {
            self.make_room(recorder, &tables.births, step);
        }
        let is_frozen = tables.all.lists.motions().is_empty() && tables.all.watched.is_empty();
        self.give_birth(recorder, tables, step.tick, if is_frozen { step.next() } else { Next::COMPUTE });
        self.simulate(recorder, tables.all, step, !tables.rounds.cohorts.is_empty(), step.next());
        self.raise_children(recorder, tables, step);
        self.finish(recorder, tables, step);
    }

    fn reorder(
        &mut self,
        recorder: &mut Recorder,
        bindings: Bindings,
        by: SortKey,
        entries: u32,
    ) -> Result<()> {
        let Some(reorder) = &mut self.reorder else { return Ok(()) };
        reorder.record(recorder, bindings, &mut self.particles, by, entries)
    }
}
