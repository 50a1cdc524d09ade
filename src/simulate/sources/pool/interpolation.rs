//! What views draw of a pool between its fixed steps.
//!
//! A pass before the frame's last step notes where each particle starts. One after it writes a copy of the pool as it
//! was a part of that step ago. Views read the copy, so their kernels know nothing of this.

use std::sync::Arc;

use crate::Result;
use crate::gpu::{
    Bindings, Bound, Buffer, Constants, Context, Groups, Kernel, Next, Recorder, shared_struct,
};
use crate::simulate::clock::Tick;
use crate::simulate::sources::Advance;

shared_struct! {
    struct RememberPush {
        fixed_step: f32,
        is_warming: u32,
    }

    struct InterpolatePush {
        fixed_step: f32,
        lag: f32,
        has_stepped: u32,
    }
}

pub(super) struct Interpolation {
    fixed_step: f32,
    remember: Arc<Kernel>,
    interpolate: Arc<Kernel>,
    bound: Option<[Bound; 2]>,
    pub travels: Buffer,
    pub drawn: Buffer,
}

impl Interpolation {
    /// `drawn` has room for a copy of the pool's particles.
    pub fn new(context: &Context, fixed_step: f32, capacity: u32, drawn: Buffer) -> Result<Self> {
        Ok(Self {
            fixed_step,
            remember: context.compute("pool_remember.comp", &Constants::default())?,
            interpolate: context.compute("pool_interpolate.comp", &Constants::default())?,
            bound: None,
            travels: Buffer::of::<[f32; 3]>(&context.gpu, "travel in the last step", capacity)?,
            drawn,
        })
    }

    pub fn bind(&mut self, bindings: &Bindings) -> Result<()> {
        self.bound = Some([self.remember.bind(bindings)?, self.interpolate.bind(bindings)?]);
        Ok(())
    }

    /// `entries` covers the alive lists.
    pub fn before_step(&self, recorder: &mut Recorder, step: &Advance, entries: Groups) {
        let Some([remember, _]) = &self.bound else { return };
        let is_warming = matches!(step.tick, Tick::Warm);
        if is_warming || (step.is_last && step.tick.takes_time()) {
            let push = RememberPush { fixed_step: self.fixed_step, is_warming: is_warming.into() };
            recorder.pass("remember positions").dispatch(remember, &push, entries).flush(Next::COMPUTE);
        }
    }

    /// `blocks` covers the slots in use.
    pub fn after_step(&self, recorder: &mut Recorder, step: &Advance, blocks: Groups) {
        let Some([_, interpolate]) = &self.bound else { return };
        if step.is_last {
            let has_stepped = step.tick.takes_time().into();
            let push = InterpolatePush { fixed_step: self.fixed_step, lag: step.lag, has_stepped };
            recorder.pass("interpolate").dispatch(interpolate, &push, blocks).flush(step.next());
        }
    }
}
