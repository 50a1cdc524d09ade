//! The `pool` source, after AMD's talk on compute-based GPU particles.
//!
//! All emitters share the slots, but each bucket and kind of motion has an alive list of its own. So a step is one
//! dispatch for each kind of motion that is playing, and a particle runs no code but that of its own kind.

use std::mem::offset_of;
use std::sync::Arc;

use glam::Vec3;

use super::contact::Contact;
use super::interpolation::Interpolation;
use super::reorder::Reorder;
use super::source::{Advance, ParticleSource};
use super::tally::Tally;
use crate::Result;
use crate::effect::SystemDesc;
use crate::gpu::constants::{GROUP, LIST_BITS, LISTS, MOTIONS, POOL_BLOCK};
use crate::gpu::{
    Bindings, Bound, Buffer, Constants, Context, Groups, Kernel, Next, Recorder, shared_struct,
};
use crate::kinds::{Catalog, Family, ListSet, MotionKind};
use crate::load::Library;
use crate::simulate::births::Births;
use crate::simulate::clock::Tick;
use crate::simulate::ledger::{Bounds, Ledger};
use crate::simulate::records::Counters;
use crate::simulate::tables::Tables;
use crate::simulate::{Instances, SortKey};

shared_struct! {
    struct PoolParticle {
        position: [f32; 3],
        age: f32,
        velocity: [f32; 3],
        spawner_and_seed: u32,
    }

    struct Membership {
        planes: [u32; LIST_BITS as usize],
    }

    struct Rank {
        merged: u32,
        before: u32,
    }

    struct PoolLists {
        motion_groups: [[u32; 4]; MOTIONS as usize],
        spans: [[u32; 2]; LISTS as usize],
    }

    struct PlanPush {
        requested: [u32; 4],
        capacity: u32,
    }

    struct EvictPush {
        requested: [u32; 4],
        capacity: u32,
    }

    struct ReapPush {
        seconds: f32,
        most_survivors: u32,
    }

    struct ClaimPush {
        lists: [u32; 4],
        batch_count: u32,
    }

    struct StylePush {
        batch_count: u32,
        seconds_left: f32,
    }

    struct ContactPush {
        seconds: f32,
        index: u32,
    }

    struct SimulatePush {
        seconds: f32,
        index: u32,
        motion: u32,
        buckets: u32,
    }
}

/// The kernels that serve every kind: first as names, then as pipelines, and then bound for a frame.
struct Passes<K> {
    shift: K,
    regroup: K,
    reap: K,
    count_priorities: K,
    choose_victims: K,
    evict: K,
    plan: K,
    claim: K,
    emit: K,
    layout: K,
    lists: K,
}

const SHADERS: Passes<&str> = Passes {
    shift: "pool_shift.comp",
    regroup: "pool_regroup.comp",
    reap: "pool_reap.comp",
    count_priorities: "pool_evict.count.comp",
    choose_victims: "pool_evict.decide.comp",
    evict: "pool_evict.kill.comp",
    plan: "pool_plan.comp",
    claim: "pool_claim.comp",
    emit: "pool_emit.comp",
    layout: "pool_layout.comp",
    lists: "pool_lists.comp",
};

impl<K> Passes<K> {
    fn try_map<T>(&self, turn: impl Fn(&K) -> Result<T>) -> Result<Passes<T>> {
        Ok(Passes {
            shift: turn(&self.shift)?,
            regroup: turn(&self.regroup)?,
            reap: turn(&self.reap)?,
            count_priorities: turn(&self.count_priorities)?,
            choose_victims: turn(&self.choose_victims)?,
            evict: turn(&self.evict)?,
            plan: turn(&self.plan)?,
            claim: turn(&self.claim)?,
            emit: turn(&self.emit)?,
            layout: turn(&self.layout)?,
            lists: turn(&self.lists)?,
        })
    }
}

/// 32 B of state, 4 B in the alive lists and 4 in the dead list, and 1.4 B of bits and counts: 41.4 B a slot.
pub(super) struct Pool {
    desc: SystemDesc,
    kernels: Passes<Arc<Kernel>>,
    simulate: Family<MotionKind>,
    bound: Option<Passes<Bound>>,
    bound_simulate: Vec<(MotionKind, Bound)>,
    /// It has a member once any emitter has a style.
    style: Family<()>,
    bound_style: Option<Bound>,
    contact: Contact,
    interpolation: Option<Interpolation>,
    reorder: Option<Reorder>,
    tally: Tally,
    particles: Buffer,
    alive_list: Buffer,
    dead_list: Buffer,
    live_mask: Buffer,
    memberships: Buffer,
    ranks: Buffer,
    block_alive: Buffer,
    alive_before: Buffer,
    list_blocks: Buffer,
    lists: Buffer,
    group_priorities: Buffer,
    is_cleared: bool,
    /// False after a prewarm's step, which lists only its own particles.
    are_all_listed: bool,
}

impl Pool {
    pub fn new(context: &Context, desc: &SystemDesc, catalog: &Catalog) -> Result<Self> {
        let gpu = &context.gpu;
        let blocks = desc.capacity.div_ceil(POOL_BLOCK);
        let words = blocks * POOL_BLOCK / 32;
        let groups = desc.capacity.div_ceil(GROUP * gpu.shapes.rows);
        let particles = Buffer::of::<PoolParticle>(gpu, "particles", desc.capacity)?;
        let compiler = context.clone();
        let style_compiler = context.clone();
        let integrator = desc.integrator;
        let interpolation = |fixed_step: f32| {
            let drawn = Buffer::of::<PoolParticle>(gpu, "particles as drawn", desc.capacity)?;
            Interpolation::new(context, fixed_step, desc.capacity, drawn)
        };
        Ok(Self {
            interpolation: desc.fixed_step.filter(|_| desc.interpolate).map(interpolation).transpose()?,
            desc: desc.clone(),
            reorder: Reorder::new(context, desc, &particles)?,
            tally: Tally::new(gpu)?,
            particles,
            alive_list: Buffer::of::<u32>(gpu, "alive lists", desc.capacity)?,
            dead_list: Buffer::of::<u32>(gpu, "dead list", desc.capacity)?,
            live_mask: Buffer::of::<u32>(gpu, "live mask", words)?,
            memberships: Buffer::of::<Membership>(gpu, "list of each slot", words)?,
            ranks: Buffer::of::<Rank>(gpu, "ranks", words)?,
            block_alive: Buffer::of::<u32>(gpu, "alive in each block", blocks)?,
            alive_before: Buffer::of::<u32>(gpu, "alive before each block", blocks)?,
            list_blocks: Buffer::of::<[u32; LISTS as usize]>(gpu, "each block's place in the lists", blocks)?,
            lists: Buffer::of::<PoolLists>(gpu, "spans of the lists", 1)?,
            group_priorities: Buffer::of::<[u32; 4]>(gpu, "priorities in each group", groups)?,
            kernels: SHADERS.try_map(|shader| context.compute(shader, &Constants::default()))?,
            simulate: catalog.family(
                |kinds| kinds.motions().collect(),
                move |motion| {
                    let shader = if motion.is_guided() {
                        "pool_simulate.guided.comp"
                    } else {
                        "pool_simulate.plain.comp"
                    };
                    compiler.compute(shader, &motion.constants(integrator))
                },
            )?,
            style: catalog.family(
                |kinds| Vec::from_iter(kinds.styles.then_some(())),
                move |()| style_compiler.compute("pool_style.comp", &Constants::default()),
            )?,
            bound_style: None,
            contact: Contact::new(context, catalog, "pool_contact", Constants::default())?,
            bound: None,
            bound_simulate: Vec::new(),
            is_cleared: false,
            are_all_listed: true,
        })
    }

    fn groups(&self, offset: usize) -> Groups {
        Groups::at(&self.tally.counters, offset)
    }

    /// Frees slots for births that might find no room: those of the particles that this step ends, if there is a burst,
    /// and then those of unimportant particles.
    fn make_room(&self, recorder: &mut Recorder, passes: &Passes<Bound>, births: &Births, step: &Advance) {
        if !self.are_all_listed && (births.has_burst || step.has_priorities) {
            self.list(recorder, passes, ListSet::ALL, &Births::default(), step.tick, Next::COMPUTE);
        }
        if births.has_burst {
            let most_survivors = self.desc.capacity.saturating_sub(births.total());
            let push = ReapPush { seconds: step.tick.seconds(), most_survivors };
            let entries = self.groups(offset_of!(Counters, entry_groups));
            recorder.pass("reap").dispatch(&passes.reap, &push, entries).flush(Next::COMPUTE);
        }
        if step.has_priorities {
            self.evict(recorder, passes, births);
        }
    }

    fn evict(&self, recorder: &mut Recorder, passes: &Passes<Bound>, births: &Births) {
        let push = EvictPush { requested: births.requested, capacity: self.desc.capacity };
        let entries = self.groups(offset_of!(Counters, entry_groups));
        recorder
            .pass("count priorities")
            .dispatch(&passes.count_priorities, &push, entries)
            .flush(Next::COMPUTE);
        recorder
            .pass("choose victims")
            .dispatch(&passes.choose_victims, &push, Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT);
        recorder.pass("evict").dispatch(&passes.evict, &push, entries).flush(Next::COMPUTE);
    }

    /// Gives birth, and writes these alive lists.
    fn list(
        &self,
        recorder: &mut Recorder,
        passes: &Passes<Bound>,
        lists: ListSet,
        births: &Births,
        tick: Tick,
        next: Next,
    ) {
        let plan = PlanPush { requested: births.requested, capacity: self.desc.capacity };
        let claim = ClaimPush { lists: lists.words(), batch_count: births.batches.len() as u32 };
        let blocks = self.groups(offset_of!(Counters, list_groups));
        recorder
            .pass("plan")
            .dispatch(&passes.plan, &plan, Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT);
        recorder.pass("claim slots").dispatch(&passes.claim, &claim, blocks).flush(Next::COMPUTE);
        let newborn = self.groups(offset_of!(Counters, birth_groups));
        if births.total() > 0 {
            recorder.pass("emit").dispatch(&passes.emit, &claim.batch_count, newborn).end();
        }
        recorder
            .pass("lay out the lists")
            .dispatch(&passes.layout, &claim.lists, Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT);
        if births.has_styles
            && let Some(style) = &self.bound_style
        {
            let push = StylePush { batch_count: claim.batch_count, seconds_left: tick.seconds_left() };
            recorder.pass("style births").dispatch(style, &push, newborn).end();
        }
        recorder.pass("alive lists").dispatch(&passes.lists, &claim.lists, blocks).flush(next);
    }

    /// Guided kinds have a pass for contact of their own, so that the others' stays as lean as it is.
    fn simulate(&self, recorder: &mut Recorder, tables: &Tables, step: &Advance) {
        let playing = self.bound_simulate.iter().filter(|(motion, _)| tables.lists.has_motion(*motion));
        let (guided, plain): (Vec<_>, Vec<_>) = playing.partition(|(motion, _)| motion.is_guided());
        let collides =
            |kinds: &[&(MotionKind, Bound)]| kinds.iter().any(|(motion, _)| motion.of_contact().is_some());
        let share_the_queue = collides(&plain) && collides(&guided);
        let between = if share_the_queue { Next::COMPUTE | Next::UPLOAD } else { Next::COMPUTE };
        self.simulate_kinds(
            recorder,
            &plain,
            tables,
            step,
            if guided.is_empty() { step.next() } else { between },
        );
        if share_the_queue {
            self.contact
                .empty_queue(recorder.pass("empty the queue"), tables.lists)
                .flush(Next::COMPUTE | Next::INDIRECT);
        }
        self.simulate_kinds(recorder, &guided, tables, step, step.next());
    }

    /// Each kind has a flush of its own. They share no particle, but they share buffers, and a host's validation
    /// layer could not tell that from a race.
    fn simulate_kinds(
        &self,
        recorder: &mut Recorder,
        kinds: &[&(MotionKind, Bound)],
        tables: &Tables,
        step: &Advance,
        next: Next,
    ) {
        let seconds = step.tick.seconds();
        let contact = Contact::kind_for(kinds.iter().map(|(motion, _)| *motion));
        let last = if contact.is_some() { Next::COMPUTE | Next::INDIRECT } else { next };
        for (index, (motion, kernel)) in kinds.iter().enumerate() {
            let buckets = tables.lists.buckets_with(*motion).bits();
            let push = SimulatePush { seconds, index: tables.steps, motion: motion.index(), buckets };
            let groups =
                offset_of!(PoolLists, motion_groups) + motion.index() as usize * size_of::<[u32; 4]>();
            recorder
                .pass(format_args!("simulate: {}", motion.name()))
                .dispatch(kernel, &push, Groups::at(&self.lists, groups))
                .flush(if index + 1 < kinds.len() { Next::COMPUTE } else { last });
        }
        if let Some(kind) = contact {
            self.contact.record(recorder, kind, &ContactPush { seconds, index: tables.steps }, next);
        }
    }
}

impl ParticleSource for Pool {
    fn buffers(&self) -> Vec<(&'static str, &Buffer)> {
        let mut buffers = vec![
            ("Particles", &self.particles),
            ("AliveList", &self.alive_list),
            ("DeadList", &self.dead_list),
            ("LiveMask", &self.live_mask),
            ("Memberships", &self.memberships),
            ("Ranks", &self.ranks),
            ("BlockAlive", &self.block_alive),
            ("AliveBefore", &self.alive_before),
            ("ListBlocks", &self.list_blocks),
            ("PoolListBuffer", &self.lists),
            ("GroupPriorities", &self.group_priorities),
            ("QueueHeadBuffer", &self.contact.queue_head),
        ];
        if let Some(interpolation) = &self.interpolation {
            buffers.extend([("Travels", &interpolation.travels), ("DrawnParticles", &interpolation.drawn)]);
        }
        buffers
    }

    fn drawn(&self) -> Option<&Buffer> {
        self.interpolation.as_ref().map(|interpolation| &interpolation.drawn)
    }

    fn tally(&self) -> &Tally {
        &self.tally
    }

    fn bytes(&self) -> u64 {
        Buffer::total_size(self.buffers())
            + self.tally.bytes()
            + self.reorder.as_ref().map_or(0, Reorder::bytes)
    }

    fn bounds(&self, ledger: &Ledger) -> Bounds {
        ledger.pool_bounds(self.desc.capacity)
    }

    fn bind(&mut self, bindings: &Bindings, motions: &[MotionKind]) -> Result<()> {
        // The newborn have left the dead list by the time that the queue for contact is written.
        let bindings = &bindings.clone().with("Queue", &self.dead_list);
        self.contact.bind(bindings, motions)?;
        self.bound = (!motions.is_empty())
            .then(|| self.kernels.try_map(|kernel| kernel.bind(bindings)))
            .transpose()?;
        let is_playing = !motions.is_empty();
        self.bound_style =
            (is_playing && self.style.has(())).then(|| self.style.bind((), bindings)).transpose()?;
        if is_playing && let Some(interpolation) = &mut self.interpolation {
            interpolation.bind(bindings)?;
        }
        let bind = |&motion: &MotionKind| Ok((motion, self.simulate.bind(motion, bindings)?));
        self.bound_simulate = motions.iter().map(bind).collect::<Result<_>>()?;
        Ok(())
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
        let Some(passes) = &self.bound else { return };
        if !std::mem::replace(&mut self.is_cleared, true) {
            let pass = recorder.pass("clear").zero(&self.tally.counters).zero(&self.live_mask);
            pass.zero(&self.block_alive).flush(Next::COMPUTE | Next::INDIRECT);
        }
        let upload = tables.upload(recorder.pass("upload tables"));
        self.contact.empty_queue(upload, tables.lists).flush(Next::COMPUTE | Next::INDIRECT);
        if step.rebase != Vec3::ZERO {
            let entries = self.groups(offset_of!(Counters, entry_groups));
            recorder
                .pass("shift the origin")
                .dispatch(&passes.shift, &step.rebase.to_array(), entries)
                .flush(Next::COMPUTE);
        }
        if !tables.left.is_empty() {
            let blocks = self.groups(offset_of!(Counters, list_groups));
            recorder
                .pass("regroup")
                .dispatch(&passes.regroup, &tables.left.words(), blocks)
                .flush(Next::COMPUTE);
        }
        if step.may_be_full {
            self.make_room(recorder, passes, &tables.births, step);
        }
        let is_frozen = !MotionKind::all().any(|motion| tables.lists.has_motion(motion));
        let next = if is_frozen { step.next() } else { Next::COMPUTE };
        self.list(recorder, passes, tables.lists, &tables.births, step.tick, next);
        if let Some(interpolation) = &self.interpolation {
            interpolation.before_step(recorder, step, self.groups(offset_of!(Counters, entry_groups)));
        }
        self.simulate(recorder, tables, step);
        if let Some(interpolation) = &self.interpolation {
            interpolation.after_step(recorder, step, self.groups(offset_of!(Counters, list_groups)));
        }
        self.are_all_listed = matches!(step.tick, Tick::Play { .. });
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
