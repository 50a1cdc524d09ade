//! A stream's step that is left to the draw, after Sylvan's section 3.3.1 and Chart 2.
//!
//! `cmd_simulate` uploads the step's tables and moves nothing. If a view claims the step, its draw advances the
//! particles into a second buffer. The next call outside a render pass then finishes the step: it swaps the two
//! buffers if the draw came, and runs the compute pass if it did not.

use std::sync::Arc;

use crate::Result;
use crate::effect::SystemDesc;
use crate::gpu::constants::{GROUP, MARKED_IN_A_WORD};
use crate::gpu::{Bindings, Buffer, Constants, Context, Gpu, Groups, Kernel, Next, Recorder, shared_struct};
use crate::kinds::MotionKind;

shared_struct! {
    struct StreamStep {
        rebase: [f32; 3],
        index: u32,
        filled: [f32; 2],
        settle: f32,
        capacity: u32,
        seconds: f32,
        _end: [u32; 3],
    }
}

/// A step that no pass has finished yet.
pub(crate) struct FusedStep {
    pub step: StreamStep,
    pub motion: MotionKind,
    progress: Progress,
}

#[derive(PartialEq)]
enum Progress {
    Open,
    Claimed,
    Drawn,
}

impl FusedStep {
    /// Whether the settings ask for it, and the device can do it. A compute queue knows no vertex stage
    /// to wait for.
    pub fn is_possible(gpu: &Gpu, desc: &SystemDesc) -> bool {
        desc.fused && gpu.features.vertex_pipeline_stores_and_atomics != 0 && !gpu.has_compute_queue()
    }

    /// Takes the step for a view's draw. Returns false if another has it.
    pub fn claim(&mut self) -> bool {
        self.advance_from(Progress::Open, Progress::Claimed)
    }

    /// Marks the step as drawn, if it is `step` and has been claimed. If this returns true, the caller's draw must
    /// store the particles.
    pub fn begin_draw(&mut self, step: &StreamStep) -> bool {
        self.step.index == step.index && self.advance_from(Progress::Claimed, Progress::Drawn)
    }

    pub fn is_drawn(&self) -> bool {
        self.progress == Progress::Drawn
    }

    fn advance_from(&mut self, from: Progress, to: Progress) -> bool {
        let is_due = self.progress == from;
        if is_due {
            self.progress = to;
        }
        is_due
    }
}

pub(super) struct Fused {
    /// What the draw writes.
    pub advanced: Buffer,
    pub marks: Buffer,
    are_marks_clear: bool,
    tally: Arc<Kernel>,
    tally_groups: Groups,
    pub unfinished: Option<FusedStep>,
}

impl Fused {
    pub fn new(context: &Context, capacity: u32, particles: &Buffer) -> Result<Self> {
        let words = capacity.div_ceil(MARKED_IN_A_WORD);
        Ok(Self {
            advanced: particles.twin()?,
            marks: Buffer::of::<u32>(&context.gpu, "marks", words)?,
            are_marks_clear: false,
            tally: context.compute("stream_tally.comp", &Constants::default())?,
            tally_groups: Groups::covering(words, GROUP * context.gpu.shapes.rows),
            unfinished: None,
        })
    }

    pub fn leave_to_the_draw(&mut self, recorder: &mut Recorder, step: StreamStep, motion: MotionKind) {
        self.unfinished = Some(FusedStep { step, motion, progress: Progress::Open });
        if !std::mem::replace(&mut self.are_marks_clear, true) {
            recorder.pass("clear marks").zero(&self.marks).flush(Next::VERTEX_STORE);
        }
        // This and the tables' own flush stand in for each other as far as the validation layer can tell. That one
        // serves a step by compute, and this one the draw.
        recorder.wait(Next::COMPUTE | Next::UPLOAD, Next::VERTEX_STORE | Next::COPY);
    }

    /// Adds the births and deaths that the draw has marked to the counters.
    pub fn count_marks(
        &self,
        recorder: &mut Recorder,
        bindings: &Bindings,
        capacity: u32,
        next: Next,
    ) -> Result<()> {
        let tally = self.tally.bind(bindings)?;
        // The validation layer takes no atomic for a write, so it does not miss this flush.
        recorder.pass("count the marks").dispatch(&tally, &capacity, self.tally_groups).flush(next);
        Ok(())
    }
}
