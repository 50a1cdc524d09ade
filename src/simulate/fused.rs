//! A stream's step that is left to the draw, after Sylvan's section 3.3.1 and Chart 2.
//!
//! The step is owed from `cmd_simulate` on. A view may claim it, and that view's draw then advances the
//! particles into a second buffer. The next call outside a render pass settles it: by swapping the buffers
//! if it was drawn, and by the compute pass if it was not.

use std::sync::Arc;

use super::kernels::Kernels;
use super::stream::{StreamParticle, StreamStep};
use super::{Store, stream};
use crate::Result;
use crate::effect::SystemDesc;
use crate::gpu::constants::{GROUP, MARKED_IN_A_WORD};
use crate::gpu::{Bindings, Buffer, Gpu, Groups, HostImages, Kernel, Next, Recorder};

pub(crate) struct Fused {
    advanced: Buffer,
    marks: Buffer,
    are_marks_clear: bool,
    tally: Arc<Kernel>,
    owed: Option<Owed>,
}

struct Owed {
    step: StreamStep,
    progress: Progress,
    /// The kernels that the step's tables were made for, if the effects have changed since.
    kernels: Option<Box<Kernels>>,
}

#[derive(PartialEq)]
enum Progress {
    Open,
    Claimed,
    Drawn,
}

impl Fused {
    /// Whether the settings ask for it, and the device can do it. A compute queue knows no vertex stage
    /// to wait for.
    pub fn is_possible(gpu: &Gpu, desc: &SystemDesc) -> bool {
        desc.fused && gpu.features.vertex_pipeline_stores_and_atomics != 0 && !gpu.has_compute_queue()
    }

    pub(super) fn new(gpu: &Arc<Gpu>, capacity: u32) -> Result<Self> {
        Ok(Self {
            advanced: Buffer::of::<StreamParticle>(gpu, "particles", capacity)?,
            marks: Buffer::of::<u32>(gpu, "marks", capacity.div_ceil(MARKED_IN_A_WORD))?,
            are_marks_clear: false,
            tally: Kernel::compute(gpu, "stream_tally.comp", &gpu.shapes.constants())?,
            owed: None,
        })
    }

    pub(super) fn bytes(&self) -> u64 {
        self.advanced.size + self.marks.size
    }

    pub(super) fn bind(&self, bindings: Bindings) -> Bindings {
        bindings.with("Advanced", &self.advanced).with("Marks", &self.marks)
    }

    pub(super) fn is_owed(&self) -> bool {
        self.owed.is_some()
    }

    /// Ends a call of the simulation, which has left `step` undone if there is one.
    pub(super) fn hand_over(&mut self, recorder: &mut Recorder, step: Option<StreamStep>) {
        self.owed = step.map(|step| Owed { step, progress: Progress::Open, kernels: None });
        if !std::mem::replace(&mut self.are_marks_clear, true) {
            recorder.pass("clear marks").zero(&self.marks).flush(Next::VERTEX_STORE);
        }
        // When no step ran, this and the tables' own flush stand in for each other as far as the validation layer
        // can tell. That one serves a step by compute, and this one the draw.
        recorder.wait(Next::COMPUTE | Next::UPLOAD, Next::VERTEX_STORE | Next::COPY);
    }

    pub(super) fn keep_for_the_owed_step(&mut self, kernels: Kernels) {
        if let Some(owed) = &mut self.owed {
            owed.kernels.get_or_insert_with(|| Box::new(kernels));
        }
    }

    /// The step, if no view has it yet.
    pub(super) fn claim(&mut self) -> Option<StreamStep> {
        let owed =
            self.owed.as_mut().filter(|owed| owed.progress == Progress::Open && owed.kernels.is_none())?;
        owed.progress = Progress::Claimed;
        Some(owed.step)
    }

    /// Whether the draw that claimed `step` is to do it, which it then must.
    pub(super) fn begin_draw(&mut self, step: &StreamStep) -> bool {
        let is_due = |owed: &&mut Owed| owed.progress == Progress::Claimed && owed.step.index == step.index;
        self.owed.as_mut().filter(is_due).map(|owed| owed.progress = Progress::Drawn).is_some()
    }

    /// Leaves the particles and the counters as a step by compute would have.
    pub(super) fn settle(
        &mut self,
        recorder: &mut Recorder,
        store: &mut Store,
        kernels: &Kernels,
        images: &HostImages,
    ) -> Result<()> {
        let Some(owed) = &self.owed else { return Ok(()) };
        let kernels = owed.kernels.as_deref().unwrap_or(kernels);
        let bindings = kernels.volumes.bind(self.bind(store.bindings()), images, None)?;
        let (gpu, capacity) = (store.gpu.clone(), store.desc.capacity);
        // The particles may be drawn once more, and the last statistics may still be being copied.
        let next = Next::COMPUTE | Next::COPY | Next::VERTEX;
        recorder.wait(Next::VERTEX_STORE | Next::COPY, Next::COMPUTE);
        if owed.progress == Progress::Drawn {
            let groups = Groups::covering(capacity.div_ceil(MARKED_IN_A_WORD), GROUP * gpu.shapes.rows);
            let tally = self.tally.bind(&bindings)?;
            // The validation layer takes no atomic for a write, so it does not miss this flush.
            recorder.pass("count the marks").dispatch(&tally, &capacity, groups).flush(next);
            store.take_drawn(&mut self.advanced);
        } else if let Some(fill) = kernels.fill() {
            stream::fill(recorder, &gpu, &fill.bind(&bindings)?, owed.step, next);
        }
        self.owed = None;
        Ok(())
    }
}
