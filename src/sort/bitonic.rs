//! Batcher's bitonic sort, with the short strides in shared memory.

use std::mem::offset_of;
use std::sync::Arc;

use super::SortSize;
use crate::Result;
use crate::gpu::constants::BITONIC_BLOCK;
use crate::gpu::{Bindings, Buffer, Constants, Context, Groups, Kernel, Next, Recorder, shared_struct};

shared_struct! {
    struct BitonicStepPush {
        merge: u32,
        stride: u32,
    }
}

pub(crate) struct Bitonic {
    sort_blocks: Arc<Kernel>,
    merge_blocks: Arc<Kernel>,
    step: Arc<Kernel>,
}

impl Bitonic {
    pub fn new(context: &Context) -> Result<Self> {
        let kernel = |name| context.compute(name, &Constants::default());
        Ok(Self {
            sort_blocks: kernel("bitonic_block.sort.comp")?,
            merge_blocks: kernel("bitonic_block.merge.comp")?,
            step: kernel("bitonic_step.comp")?,
        })
    }

    /// Sorts the `Pairs` of `bindings`. `size` holds their count, which is at most `most`.
    pub fn record(
        &self,
        recorder: &mut Recorder,
        bindings: &Bindings,
        size: &Buffer,
        most: u32,
        next: Next,
    ) -> Result<()> {
        let bindings = bindings.clone().with("SortSizeBuffer", size);
        let sort_blocks = self.sort_blocks.bind(&bindings)?;
        let merge_blocks = self.merge_blocks.bind(&bindings)?;
        let step = self.step.bind(&bindings)?;
        let groups = Groups::at(size, offset_of!(SortSize, bitonic_groups));
        let last = most.next_power_of_two().max(BITONIC_BLOCK);
        for merge in (BITONIC_BLOCK.ilog2()..=last.ilog2()).map(|stage| 1 << stage) {
            for stride in (BITONIC_BLOCK.ilog2()..u32::ilog2(merge)).rev().map(|level| 1 << level) {
                recorder
                    .pass(format_args!("bitonic merge {merge}, {stride}"))
                    .dispatch(&step, &BitonicStepPush { merge, stride }, groups)
                    .flush(Next::COMPUTE);
            }
            recorder
                .pass(format_args!("bitonic merge {merge}, in blocks"))
                .dispatch(if merge == BITONIC_BLOCK { &sort_blocks } else { &merge_blocks }, &merge, groups)
                .flush(if merge == last { next } else { Next::COMPUTE });
        }
        Ok(())
    }
}
