//! Records the passes of a [`SortStep`].

use bytemuck::Pod;

use super::SortStep;
use crate::gpu::constants::WIDE_GROUP;
use crate::gpu::{Bound, Groups, Next, Recorder, shared_struct};

shared_struct! {
    struct NetworkPass {
        merge: u32,
        stride: u32,
        comparisons: u32,
    }
}

/// Records the next `passes` passes, but no more than a whole sort, with any kernel that follows
/// `sort/network.glsl`. The last one flushes to `next`.
pub(crate) fn record_network<P: Pod>(
    recorder: &mut Recorder,
    kernel: &Bound,
    step: &mut SortStep,
    passes: u32,
    push: impl Fn(NetworkPass) -> P,
    next: Next,
) {
    if passes >= step.pass_count() {
        step.restart();
    }
    let passes = passes.min(step.pass_count());
    for (remaining, pass) in (0..passes).rev().zip(step) {
        let comparisons = pass.comparisons();
        let push = push(NetworkPass { merge: pass.merge(), stride: pass.stride(), comparisons });
        recorder
            .pass(pass)
            .dispatch(kernel, &push, Groups::covering(comparisons, WIDE_GROUP))
            .flush(if remaining == 0 { next } else { Next::COMPUTE });
    }
}

/// The same for `odd_even.comp`, whose push constants are the pass alone.
pub(crate) fn sort_pairs(
    recorder: &mut Recorder,
    kernel: &Bound,
    step: &mut SortStep,
    passes: u32,
    next: Next,
) {
    record_network(recorder, kernel, step, passes, |pass| pass, next);
}
