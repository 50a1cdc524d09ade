//! The `stream` source, after Sylvan's thesis: 16 bytes a particle, updated and reborn in place.

use std::sync::Arc;

use glam::Vec3;

use super::describe::travelled;
use super::records::Counters;
use super::scene::Scene;
use super::tables::Births;
use crate::Result;
use crate::effect::{Effect, Rate, SystemDesc};
use crate::gpu::constants::{GROUP, STREAM_COLUMNS};
use crate::gpu::{Bindings, Bound, Buffer, Constants, Gpu, Groups, Kernel, Next, Recorder, shared_struct};

shared_struct! {
    struct StreamParticle {
        position_velocity_clock: [u32; 4],
    }

    struct StreamStep {
        rebase: [f32; 3],
        index: u32,
        filled: [f32; 2],
        settle: f32,
        capacity: u32,
    }

    struct StreamPush {
        step: StreamStep,
        batch_count: u32,
    }

    struct StreamPlanPush {
        requested: [u32; 4],
        groups: u32,
    }
}

/// The reference point follows the emitter once that is this many metres away. Each move rounds every
/// position once more, so it does not follow every frame.
const REFERENCE_SLACK: f32 = 0.5;

/// The stream's kernels, first as pipelines and then bound for a frame.
pub(crate) struct Passes<K> {
    census: K,
    plan: K,
    counted: K,
    pub(super) fill: Option<K>,
}

impl Passes<Arc<Kernel>> {
    pub(super) fn new(
        gpu: &Arc<Gpu>,
        desc: &SystemDesc,
        effects: &[&Effect],
        constants: &Constants,
    ) -> Result<Self> {
        let constants = constants.clone().with("ROWS", rows(gpu, desc.capacity));
        let kernel = |name| Kernel::compute(gpu, name, &constants);
        let fills =
            effects.iter().flat_map(|effect| &effect.emitters).any(|emitter| emitter.rate == Rate::Fill);
        Ok(Self {
            census: kernel("stream_census.comp")?,
            plan: kernel("stream_plan.comp")?,
            counted: kernel("stream_simulate.counted.comp")?,
            fill: fills.then(|| kernel("stream_simulate.fill.comp")).transpose()?,
        })
    }

    pub(super) fn bind(&self, bindings: &Bindings) -> Result<Passes<Bound>> {
        Ok(Passes {
            census: self.census.bind(bindings)?,
            plan: self.plan.bind(bindings)?,
            counted: self.counted.bind(bindings)?,
            fill: self.fill.as_ref().map(|fill| fill.bind(bindings)).transpose()?,
        })
    }
}

/// Slots in each column.
fn rows(gpu: &Gpu, capacity: u32) -> u32 {
    capacity.div_ceil(STREAM_COLUMNS).next_multiple_of(gpu.shapes.rows)
}

fn groups(gpu: &Gpu, capacity: u32) -> u32 {
    capacity.div_ceil(GROUP * rows(gpu, capacity))
}

/// Records a step in which each dead particle is reborn.
pub(super) fn fill(recorder: &mut Recorder, gpu: &Gpu, kernel: &Bound, step: StreamStep, next: Next) {
    let groups = Groups::Count(groups(gpu, step.capacity));
    // The next barrier also covers the particles, and the validation layer takes no atomic for a write,
    // so it does not miss this flush. The copy of the counters needs it.
    recorder.pass("simulate").dispatch(kernel, &StreamPush { step, batch_count: 0 }, groups).flush(next);
}

pub(super) struct Stream {
    gpu: Arc<Gpu>,
    capacity: u32,
    settle: f32,
    pub particles: Buffer,
    column_dead: Buffer,
    group_dead: Buffer,
    dead_before: Buffer,
    /// Whether the counts of dead slots match the particles.
    pub counted: bool,
    steps: u32,
}

impl Stream {
    pub fn new(gpu: &Arc<Gpu>, desc: &SystemDesc) -> Result<Self> {
        Ok(Self {
            capacity: desc.capacity,
            settle: desc.settle,
            gpu: gpu.clone(),
            particles: Buffer::of::<StreamParticle>(gpu, "particles", desc.capacity)?,
            column_dead: Buffer::of::<u32>(gpu, "dead in each column", STREAM_COLUMNS)?,
            group_dead: Buffer::of::<u32>(gpu, "dead in each group", STREAM_COLUMNS / GROUP)?,
            dead_before: Buffer::of::<u32>(gpu, "dead before each group", STREAM_COLUMNS / GROUP)?,
            counted: false,
            steps: 0,
        })
    }

    pub fn buffers(&self) -> Vec<(&'static str, &Buffer)> {
        vec![
            ("Particles", &self.particles),
            ("ColumnDead", &self.column_dead),
            ("GroupDead", &self.group_dead),
            ("DeadBefore", &self.dead_before),
        ]
    }

    /// A new reference point, if the emitter has strayed from `reference`.
    pub fn follow(scene: &Scene, reference: Option<Vec3>) -> Option<Vec3> {
        let (instance, emitter) =
            scene.playing().find_map(|(instance, effect)| Some((instance, effect.emitters.first()?)))?;
        let target = instance.to.point(
            Vec3::from(emitter.position)
                + travelled(emitter.velocity, instance.clock.max(instance.prewarm.end)),
        );
        reference.is_none_or(|reference| target.distance(reference) > REFERENCE_SLACK).then_some(target)
    }

    pub fn clear(&mut self, recorder: &mut Recorder, counters: &Buffer) {
        let start = Counters { entries: self.capacity, slots: self.capacity, ..Counters::default() };
        recorder.pass("clear").update(counters, &[start]).zero(&self.particles).flush(Next::COMPUTE);
        self.counted = false;
    }

    /// With `may_defer`, a step that only fills is returned undone.
    pub fn step(
        &mut self,
        recorder: &mut Recorder,
        passes: &Passes<Bound>,
        births: &Births,
        rebase: Vec3,
        next: Next,
        may_defer: bool,
    ) -> Option<StreamStep> {
        let &Births { requested, batch_count, filled, .. } = births;
        let step = StreamStep {
            rebase: rebase.into(),
            index: self.steps,
            filled: filled.unwrap_or_default(),
            settle: self.settle,
            capacity: self.capacity,
        };
        self.steps = self.steps.checked_add(1).unwrap_or(1);

        if let Some(kernel) = passes.fill.as_ref().filter(|_| births.total() == 0) {
            self.counted = false;
            if may_defer {
                return Some(step);
            }
            fill(recorder, &self.gpu, kernel, step, next);
            return None;
        }
        let count = groups(&self.gpu, self.capacity);
        let groups = Groups::Count(count);
        if !std::mem::replace(&mut self.counted, true) {
            recorder
                .pass("count the dead")
                .dispatch(&passes.census, &self.capacity, groups)
                .flush(Next::COMPUTE);
        }
        recorder
            .pass("plan")
            .dispatch(&passes.plan, &StreamPlanPush { groups: count, requested }, Groups::Count(1))
            .flush(Next::COMPUTE);
        recorder
            .pass("simulate")
            .dispatch(&passes.counted, &StreamPush { step, batch_count }, groups)
            .flush(next);
        None
    }
}
