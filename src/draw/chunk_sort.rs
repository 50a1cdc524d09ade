//! The sort of the tiles' lists, and of a view's pairs at a game's counts. `shaders/draw/order/chunks.glsl` explains it.

use std::mem::offset_of;
use std::sync::Arc;

use super::job::Job;
use super::records::{MergeChunksPush, Merging, SortChunksPush, ViewCounters};
use crate::Result;
use crate::gpu::constants::BITONIC_BLOCK;
use crate::gpu::{Bindings, Constants, Context, Groups, Kernel, Next, Recorder, Stage};

/// A merge searches every run that it joins, so its work grows with their number. Eight suit long lists. One merge of up
/// to 32 is still less than the barrier before a second.
const FAN_BITS: u32 = 3;
const WIDEST_FAN_BITS: u32 = 5;

pub(super) struct ChunkSort {
    sort: Arc<Kernel>,
    merge: Arc<Kernel>,
}

/// The lists of one frame.
#[derive(Clone, Copy)]
pub(super) struct Lists {
    pub merging: Merging,
    merges: u32,
}

impl Lists {
    /// Of at most `longest` pairs each, in memory with two halves of `capacity`.
    pub fn new(longest: u32, capacity: u32) -> Self {
        let bits = longest.div_ceil(BITONIC_BLOCK).next_power_of_two().ilog2();
        let fan_bits = if bits <= WIDEST_FAN_BITS { WIDEST_FAN_BITS } else { FAN_BITS };
        Self { merging: Merging { capacity, fan_bits }, merges: bits.div_ceil(fan_bits) }
    }
}

impl ChunkSort {
    /// `whose` names the shaders' variant.
    pub fn new(context: &Context, constants: &Constants, whose: &str) -> Result<Self> {
        Ok(Self {
            sort: context.compute(&format!("sort_chunks.{whose}.comp"), constants)?,
            merge: context.compute(&format!("merge_chunks.{whose}.comp"), constants)?,
        })
    }

    /// Sorts the `Lists` of `bindings`, whose chunks take these workgroups, and flushes them to `next`.
    pub fn record(
        &self,
        recorder: &mut Recorder,
        job: &Job,
        bindings: &Bindings,
        lists: Lists,
        chunks: Groups,
        next: Next,
    ) -> Result<()> {
        let Lists { merging, merges } = lists;
        let sort = self.sort.bind(bindings)?;
        let merge = self.merge.bind(bindings)?;
        let push = SortChunksPush { merging, corners: job.plan.merged_corners() };
        recorder.enter(Stage::Sort);
        // It may have written the counters.
        recorder
            .pass("bitonic in chunks")
            .dispatch(&sort, &push, chunks)
            .flush(next | Next::COMPUTE | Next::INDIRECT | Next::COPY);
        for index in 0..merges {
            let offset = offset_of!(ViewCounters, merges) + index as usize * size_of::<[u32; 4]>();
            recorder
                .pass(format_args!("merge chunks to {}", BITONIC_BLOCK << (merging.fan_bits * (index + 1))))
                .dispatch(
                    &merge,
                    &MergeChunksPush { merging, merge: index },
                    Groups::Indirect(job.counters, offset as u64),
                )
                .flush_later(if index + 1 < merges { Next::COMPUTE } else { next });
        }
        Ok(())
    }
}
