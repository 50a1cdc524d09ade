//! The sort of the tiles' lists, and of a view's pairs at a game's counts. `shaders/draw/order/chunks.glsl`
//! explains it.

use std::mem::offset_of;

use ash::vk;

use super::job::Job;
use super::records::{MergeChunksPush, Merging, SortChunksPush, ViewCounters};
use crate::gpu::constants::BITONIC_BLOCK;
use crate::gpu::{Bound, Groups, Next, Recorder, Stage};

/// The shader that sorts chunks and the one that merges them: for a single list, and for those of the tiles.
pub(super) const VIEW_SHADERS: [&str; 2] = ["sort_chunks.view.comp", "merge_chunks.view.comp"];
pub(super) const TILE_SHADERS: [&str; 2] = ["sort_chunks.tiles.comp", "merge_chunks.tiles.comp"];

/// A merge searches every run that it joins, so its work grows with their number. Eight suit long lists. One merge of
/// up to 32 is still less than the barrier before a second.
const FAN_BITS: u32 = 3;
const WIDEST_FAN_BITS: u32 = 5;

/// The lists of one frame.
#[derive(Clone, Copy)]
pub(super) struct Lists {
    pub merging: Merging,
    merges: u32,
    /// The view's counters, where the sort sizes its merges and the merged draw, of sprites with so many corners.
    counters: vk::Buffer,
    corners: u32,
}

impl Lists {
    /// Lists of at most `longest` pairs each, in memory with two halves of `capacity`.
    pub fn new(longest: u32, capacity: u32, counters: vk::Buffer) -> Self {
        let bits = longest.div_ceil(BITONIC_BLOCK).next_power_of_two().ilog2();
        let fan_bits = if bits <= WIDEST_FAN_BITS { WIDEST_FAN_BITS } else { FAN_BITS };
        Self {
            merging: Merging { capacity, fan_bits },
            merges: bits.div_ceil(fan_bits),
            counters,
            corners: 4,
        }
    }

    /// As `new`, for a frame's merged sprites.
    pub fn of_sprites(job: &Job, longest: u32, capacity: u32) -> Self {
        Self { corners: job.plan.merged_corners(), ..Self::new(longest, capacity, job.counters) }
    }
}

/// Sorts the `Lists` that the kernels are bound to, whose chunks take these workgroups, and flushes them to `next`.
pub(super) fn record(
    recorder: &mut Recorder,
    [sort, merge]: [&Bound; 2],
    lists: Lists,
    chunks: Groups,
    next: Next,
) {
    let Lists { merging, merges, counters, corners } = lists;
    recorder.enter(Stage::Sort);
    // It may have written the counters.
    recorder
        .pass("bitonic in chunks")
        .dispatch(sort, &SortChunksPush { merging, corners }, chunks)
        .flush(next | Next::COMPUTE | Next::INDIRECT | Next::COPY);
    for index in 0..merges {
        let offset = offset_of!(ViewCounters, merges) + index as usize * size_of::<[u32; 4]>();
        recorder
            .pass(format_args!("merge chunks to {}", BITONIC_BLOCK << (merging.fan_bits * (index + 1))))
            .dispatch(
                merge,
                &MergeChunksPush { merging, merge: index },
                Groups::Indirect(counters, offset as u64),
            )
            .flush_later(if index + 1 < merges { Next::COMPUTE } else { next });
    }
}
