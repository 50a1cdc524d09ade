//! The `stream` source, after Sylvan's thesis: 16 bytes a particle, updated and reborn in place.

use std::mem::offset_of;
use std::sync::Arc;

use glam::Vec3;

use super::contact::{Contact, ContactShaders};
use super::fused::{Fused, FusedStep, StreamStep};
use super::reorder::Reorder;
use super::source::{Advance, ParticleSource};
use super::tally::Tally;
use crate::Result;
use crate::effect::{Rate, SystemDesc};
use crate::gpu::constants::{BUCKETS, GROUP, STREAM_COLUMNS};
use crate::gpu::{
    Bindings, Bound, Buffer, Constants, Context, Gpu, Groups, Kernel, Next, Recorder, shared_struct,
};
use crate::kinds::{Bucket, Catalog, Family, Kinds, MotionKind};
use crate::load::Library;
use crate::simulate::births::Births;
use crate::simulate::clock::Tick;
use crate::simulate::demand::Demand;
use crate::simulate::instance::{Instance, Turn};
use crate::simulate::ledger::{Bounds, Ledger};
use crate::simulate::records::Counters;
use crate::simulate::rotation::travelled;
use crate::simulate::tables::Tables;
use crate::simulate::{Instances, SortKey};

const CONTACT: ContactShaders =
    ContactShaders { name: "stream_contact", suffix: "", motions: Kinds::motion_set };

shared_struct! {
    struct StreamParticle {
        position_velocity_clock: [u32; 4],
    }

    struct StreamPush {
        step: StreamStep,
        batch_count: u32,
    }

    struct CensusPush {
        capacity: u32,
        seconds: f32,
        reaps: u32,
    }

    struct StreamPlanPush {
        requested: [u32; 4],
        groups: u32,
    }
}

/// The reference point follows the emitter in steps of this many metres. Halves hold those exactly, so a move rounds
/// only the positions that it takes into a coarser range, and what is at rest stays.
const REFERENCE_STEP: f32 = 0.5;

const QUEUE: &str = "queue for contact";

/// The kernels of one frame.
struct Passes {
    motion: MotionKind,
    census: Bound,
    plan: Bound,
    counted: Bound,
    fill: Option<Bound>,
}

pub(super) struct Stream {
    gpu: Arc<Gpu>,
    desc: SystemDesc,
    groups: u32,
    census: Arc<Kernel>,
    plan: Arc<Kernel>,
    /// For a numeric rate, and for `rate = "fill"`.
    counted: Family<MotionKind>,
    fill: Family<MotionKind>,
    bound: Vec<Passes>,
    contact: Contact,
    reorder: Option<Reorder>,
    fused: Option<Fused>,
    tally: Tally,
    particles: Buffer,
    column_dead: Buffer,
    group_dead: Buffer,
    dead_before: Buffer,
    /// For contact. It gets a place for each slot once an effect with colliders plays.
    queue: Buffer,
    steps: u32,
    /// If this step fills: the share of slots in use at its start and its end.
    filled: Option<[f32; 2]>,
    /// The bucket that the GPU has all slots in, once it has counters.
    bucket: Option<Bucket>,
    /// Whether the slots hold rubbish, or the particles of an instance that has gone.
    needs_clearing: bool,
    /// Whether the counts of dead slots match the particles.
    are_dead_counted: bool,
}

impl Stream {
    pub fn new(context: &Context, desc: &SystemDesc, catalog: &Catalog) -> Result<Self> {
        let gpu = &context.gpu;
        let rows = desc.capacity.div_ceil(STREAM_COLUMNS).next_multiple_of(gpu.shapes.rows);
        let constants = Constants::default().with("ROWS", rows).with("HAS_SETTLE", desc.settle > 0.0);
        let simulate = |variant: &'static str| {
            let context = context.clone();
            let constants = constants.clone();
            let integrator = desc.integrator;
            move |motion: MotionKind| {
                let shader = format!("stream_simulate.{}.comp", motion.variant(variant));
                context.compute(&shader, &motion.constants(integrator).and(&constants))
            }
        };
        let filling = |kinds: &Kinds| if kinds.fills { kinds.motions().collect() } else { Vec::new() };
        let particles = Buffer::of::<StreamParticle>(gpu, "particles", desc.capacity)?;
        let fuses = FusedStep::is_possible(gpu, desc);
        Ok(Self {
            gpu: gpu.clone(),
            desc: desc.clone(),
            groups: desc.capacity.div_ceil(GROUP * rows),
            census: context.compute("stream_census.comp", &constants)?,
            plan: context.compute("stream_plan.comp", &constants)?,
            counted: catalog.family(|kinds| kinds.motions().collect(), simulate("counted"))?,
            fill: catalog.family(filling, simulate("fill"))?,
            bound: Vec::new(),
            contact: Contact::new(context, catalog, CONTACT, constants.clone())?,
            reorder: Reorder::new(context, desc, &particles)?,
            fused: fuses.then(|| Fused::new(context, desc.capacity, &particles)).transpose()?,
            tally: Tally::new(gpu)?,
            particles,
            column_dead: Buffer::of::<u32>(gpu, "dead in each column", STREAM_COLUMNS)?,
            group_dead: Buffer::of::<u32>(gpu, "dead in each group", STREAM_COLUMNS / GROUP)?,
            dead_before: Buffer::of::<u32>(gpu, "dead before each group", STREAM_COLUMNS / GROUP)?,
            queue: Buffer::of::<u32>(gpu, QUEUE, 1)?,
            steps: 0,
            filled: None,
            bucket: None,
            needs_clearing: true,
            are_dead_counted: false,
        })
    }

    /// Uploads the tables, and with them whatever else must be set before a step.
    fn upload(&mut self, recorder: &mut Recorder, tables: &mut Tables) {
        let capacity = self.desc.capacity;
        let bucket = tables.playing.buckets().next().map_or(Bucket::WARMING, |(bucket, _)| bucket);
        let former = self.bucket.replace(bucket);
        let mut pass = tables.upload(recorder.pass("upload tables"));
        pass = self.contact.empty_queue(pass, tables.all.lists.motions());
        if former != Some(bucket) {
            let mut counts = [0; BUCKETS as usize];
            counts[bucket.index() as usize] = capacity;
            pass = self.tally.write_buckets(pass, counts);
        }
        if std::mem::take(&mut self.needs_clearing) {
            let start = Counters { entries: capacity, slots: capacity, ..Counters::default() };
            pass = match former {
                None => pass.update(&self.tally.counters, 0, &[start]),
                Some(_) => pass.update(&self.tally.counters, offset_of!(Counters, alive), &[0_u32]),
            };
            pass = pass.zero(&self.particles);
            self.are_dead_counted = false;
        }
        pass.flush(Next::COMPUTE | Next::INDIRECT);
    }

    fn simulate(
        &self,
        recorder: &mut Recorder,
        kernel: &Bound,
        motion: MotionKind,
        push: StreamPush,
        next: Next,
    ) {
        let pass = recorder.pass("simulate").dispatch(kernel, &push, Groups::Count(self.groups));
        // In a filled stream the next barrier also covers the particles, and the validation layer takes no atomic for a
        // write, so it does not miss the last flush. The copy of the counters needs it.
        if let Some(kind) = motion.of_contact() {
            pass.flush(Next::COMPUTE | Next::INDIRECT);
            self.contact.record(recorder, kind, &push.step, next);
        } else {
            pass.flush(next);
        }
    }

    fn record_counted(
        &self,
        recorder: &mut Recorder,
        passes: &Passes,
        births: &Births,
        step: StreamStep,
        next: Next,
    ) {
        let groups = Groups::Count(self.groups);
        if !self.are_dead_counted || births.has_burst {
            let push =
                CensusPush { capacity: step.capacity, seconds: step.seconds, reaps: births.has_burst.into() };
            recorder.pass("count the dead").dispatch(&passes.census, &push, groups).flush(Next::COMPUTE);
        }
        let plan = StreamPlanPush { groups: self.groups, requested: births.requested };
        recorder.pass("plan").dispatch(&passes.plan, &plan, Groups::Count(1)).flush(Next::COMPUTE);
        let push = StreamPush { step, batch_count: births.batches.len() as u32 };
        self.simulate(recorder, &passes.counted, passes.motion, push, next);
    }
}

/// For `rate = "fill"`: the share of slots in use at the start and the end of a turn. Bursts find no room.
fn fill(births: &mut Births, instance: &mut Instance, turn: &Turn, desc: &SystemDesc) -> [f32; 2] {
    if !turn.takes_part || turn.clock.start > instance.stop_at {
        return [0.0; 2];
    }
    let span = turn.clock.start..turn.clock.end.min(instance.stop_at);
    let detail = f64::from(instance.detail);
    let effect = &instance.loaded.effect;
    let drive = instance.drive(0, turn);
    let timetable = &instance.loaded.prepared[0].timetable;
    let mut drop = |count: u64| births.dropped = births.dropped.saturating_add(count);
    let omitted =
        instance.emissions[0].advance(timetable, span.clone(), span.end, drive, |run| drop(run.count()));
    drop(omitted.early);
    // A prewarm opens the slots over one life, so that equal lives do not pulse.
    let opening = effect.longest_stay(desc).min(instance.prewarm.end - instance.prewarm.start);
    let filled = |time: f64| (((time - instance.prewarm.start) / opening.max(1e-9)).min(1.0) * detail) as f32;
    if span.is_empty() { [0.0; 2] } else { [span.start, span.end].map(filled) }
}

impl ParticleSource for Stream {
    fn buffers(&self) -> Vec<(&'static str, &Buffer)> {
        let mut buffers = vec![
            ("Particles", &self.particles),
            ("ColumnDead", &self.column_dead),
            ("GroupDead", &self.group_dead),
            ("DeadBefore", &self.dead_before),
            ("QueueHeadBuffer", &self.contact.queue_head),
            ("Queue", &self.queue),
        ];
        if let Some(fused) = &self.fused {
            buffers.extend([("Advanced", &fused.advanced), ("Marks", &fused.marks)]);
        }
        buffers
    }

    fn tally(&self) -> &Tally {
        &self.tally
    }

    fn bytes(&self) -> u64 {
        Buffer::total_size(self.buffers())
            + self.tally.bytes()
            + self.reorder.as_ref().map_or(0, Reorder::bytes)
    }

    fn bounds(&self, _: &Ledger) -> Bounds {
        Bounds::exactly(self.desc.capacity)
    }

    /// Half precision is finest near the reference point, so that follows the emitter.
    fn reference_for(&self, instances: &Instances, present: Vec3) -> Vec3 {
        let emitter_position = |instance: &Instance| {
            let emitter = instance.loaded.effect.emitters.first()?;
            let clock = instance.clock.max(instance.prewarm.end);
            Some(instance.to.point(Vec3::from(emitter.position) + travelled(emitter.velocity, clock)))
        };
        match instances.all.values().find_map(emitter_position) {
            Some(target) if self.needs_clearing => target,
            Some(target) => present + ((target - present) / REFERENCE_STEP).trunc() * REFERENCE_STEP,
            None => present,
        }
    }

    fn bind(&mut self, bindings: &Bindings, motions: &[MotionKind], _: &Demand) -> Result<()> {
        let collides = motions.iter().any(|motion| motion.of_contact().is_some());
        if collides && self.queue.size < u64::from(self.desc.capacity) * size_of::<u32>() as u64 {
            self.queue = Buffer::of::<u32>(&self.gpu, QUEUE, self.desc.capacity)?;
        }
        let bindings = &bindings.clone().with("Queue", &self.queue);
        self.contact.bind(bindings, motions)?;
        let bind = |&motion: &MotionKind| {
            Ok(Passes {
                motion,
                census: self.census.bind(bindings)?,
                plan: self.plan.bind(bindings)?,
                counted: self.counted.bind(motion, bindings)?,
                fill: self.fill.has(motion).then(|| self.fill.bind(motion, bindings)).transpose()?,
            })
        };
        self.bound = motions.iter().map(bind).collect::<Result<_>>()?;
        Ok(())
    }

    fn describe(&mut self, tables: &mut Tables, instances: &mut Instances, library: &Library, tick: Tick) {
        self.needs_clearing |= !instances.spawners.take_orphans().is_empty();
        self.filled = None;
        tables.advance(instances, library, tick, |births, instance, index, turn| {
            match instance.emissions[index].rate {
                Rate::Fill => {
                    let [at_start, at_end] = fill(births, instance, turn, &self.desc);
                    self.filled = Some([at_start, at_end]);
                    at_end > 0.0
                }
                Rate::PerSecond(_) => births.add_timed(instance, index, turn, &self.desc),
            }
        });
    }

    fn advance(&mut self, recorder: &mut Recorder, tables: &mut Tables, advance: &Advance) {
        self.upload(recorder, tables);
        let Some(passes) =
            self.bound.iter().find(|passes| tables.all.lists.motions().contains(passes.motion))
        else {
            return;
        };
        let step = StreamStep {
            rebase: advance.rebase.into(),
            index: self.steps,
            filled: self.filled.unwrap_or_default(),
            settle: self.desc.settle,
            capacity: self.desc.capacity,
            seconds: advance.tick.seconds(),
            _end: [0; 3],
        };
        self.steps = self.steps.checked_add(1).unwrap_or(1);

        let fill = self.filled.and(passes.fill.as_ref());
        match (fill, &mut self.fused) {
            (Some(_), Some(fused)) if advance.is_last => {
                fused.leave_to_the_draw(recorder, step, passes.motion)
            }
            (Some(kernel), _) => self.simulate(
                recorder,
                kernel,
                passes.motion,
                StreamPush { step, batch_count: 0 },
                advance.next(),
            ),
            (None, _) => self.record_counted(recorder, passes, &tables.births, step, advance.next()),
        }
        self.are_dead_counted = fill.is_none();
    }

    fn rest(&mut self) {
        self.needs_clearing = true;
    }

    fn reorder(
        &mut self,
        recorder: &mut Recorder,
        bindings: Bindings,
        by: SortKey,
        entries: u32,
    ) -> Result<()> {
        let Some(reorder) = &mut self.reorder else { return Ok(()) };
        self.are_dead_counted = false;
        reorder.record(recorder, bindings, &mut self.particles, by, entries)
    }

    fn draw_stages(&self) -> Next {
        if self.fused.is_some() { Next::VERTEX } else { Next::default() }
    }

    fn fused_step(&mut self) -> Option<&mut FusedStep> {
        self.fused.as_mut()?.unfinished.as_mut()
    }

    fn finish_fused_step(&mut self, recorder: &mut Recorder, bindings: &Bindings) -> Result<()> {
        let Some(fused @ Fused { unfinished: Some(unfinished), .. }) = &self.fused else { return Ok(()) };
        // The particles may be drawn once more, and the last statistics may still be being copied.
        let next = Next::COMPUTE | Next::COPY | Next::VERTEX;
        recorder.wait(Next::VERTEX_STORE | Next::COPY, Next::COMPUTE);
        if unfinished.is_drawn() {
            fused.count_marks(recorder, bindings, self.desc.capacity, next)?;
        } else {
            let motion = unfinished.motion;
            let push = StreamPush { step: unfinished.step, batch_count: 0 };
            self.contact.bind(bindings, &[motion])?;
            self.simulate(recorder, &self.fill.bind(motion, bindings)?, motion, push, next);
        }
        if let Some(fused) = &mut self.fused
            && fused.unfinished.take().is_some_and(|step| step.is_drawn())
        {
            std::mem::swap(&mut self.particles, &mut fused.advanced);
        }
        Ok(())
    }
}
