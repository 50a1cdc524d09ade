//! The sorts, for a buffer of the caller's.

use std::sync::Arc;

use ash::vk;

use super::{Bitonic, Pair, Radix, SortSize, SortStep, sort_pairs};
use crate::error::require;
use crate::gpu::{Bindings, Buffer, Constants, Gpu, Kernel, Next, Recorder};
use crate::{Context, Result, Stage};

/// A run of `{ uint key; uint value; }` in a buffer with `STORAGE_BUFFER` usage.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PairBuffer {
    /// The buffer.
    pub buffer: vk::Buffer,
    /// Where the first pair is: a multiple of `minStorageBufferOffsetAlignment`.
    pub offset: vk::DeviceSize,
    /// The number of pairs.
    pub count: u32,
}

impl PairBuffer {
    /// Pairs from the start of a buffer.
    pub fn new(buffer: vk::Buffer, count: u32) -> Self {
        Self { buffer, offset: 0, count }
    }
}

/// Sorts a caller's key-value pairs in place, by rising key.
///
/// For each `cmd_` function, [`System`'s rules of recording](crate::System#recording) hold, and `cmd` must
/// be outside a render pass. The caller makes the pairs visible to compute shaders first. The sort ends
/// with a barrier to compute shaders; for any other reader, the caller adds one from them. It overwrites
/// the compute pipeline, all compute descriptor sets and the push constants.
pub struct Sorter {
    gpu: Arc<Gpu>,
    capacity: u32,
    odd_even: Arc<Kernel>,
    bitonic: Bitonic,
    radix: Radix,
    size: Buffer,
}

impl Sorter {
    /// Compiles the sorts, and allocates the radix sort's scratch memory for up to `capacity` pairs.
    pub fn new(context: &Context, capacity: u32) -> Result<Self> {
        let gpu = &context.gpu;
        let most = (gpu.limits.max_storage_buffer_range / size_of::<Pair>() as u32).min(16_000_000);
        require!(capacity <= most, "{capacity} pairs are too many to sort on this device; {most} would fit");
        let mut radix = Radix::new(context, false)?;
        radix.reserve(capacity)?;
        Ok(Self {
            gpu: gpu.clone(),
            capacity,
            odd_even: context.compute("odd_even.comp", &Constants::default())?,
            bitonic: Bitonic::new(context)?,
            radix,
            size: Buffer::of::<SortSize>(gpu, "sort size", 1)?,
        })
    }

    fn range(&self, pairs: &PairBuffer) -> Result<vk::DescriptorBufferInfo> {
        let &PairBuffer { buffer, offset, count } = pairs;
        let alignment = self.gpu.limits.min_storage_buffer_offset_alignment;
        require!(
            count <= self.capacity,
            "{count} pairs are more than the sorter's capacity of {}",
            self.capacity
        );
        require!(
            offset.is_multiple_of(alignment),
            "the pairs' offset must be a multiple of {alignment}, not {offset}"
        );
        let range = u64::from(count) * size_of::<Pair>() as u64;
        Ok(vk::DescriptorBufferInfo { buffer, offset, range })
    }

    /// Records the next `passes` passes of the odd-even network, or one whole sort if that is no more.
    /// Equal keys are ordered by value. `step` is resized to the number of pairs.
    ///
    /// # Safety
    /// See [`Sorter`]. `pairs` must lie within its buffer.
    pub unsafe fn cmd_odd_even(
        &mut self,
        cmd: vk::CommandBuffer,
        pairs: &PairBuffer,
        step: &mut SortStep,
        passes: u32,
    ) -> Result<()> {
        let bindings = Bindings::default().with_range("Pairs", self.range(pairs)?);
        step.resize(pairs.count);
        if pairs.count > 1 {
            let kernel = self.odd_even.bind(&bindings)?;
            let mut recorder = Recorder::new(&self.gpu, cmd, None).within(Stage::Sort);
            sort_pairs(&mut recorder, &kernel, step, passes, Next::COMPUTE);
        }
        Ok(())
    }

    /// Records a whole bitonic sort. Equal keys are ordered by value.
    ///
    /// # Safety
    /// See [`Sorter`]. `pairs` must lie within its buffer.
    pub unsafe fn cmd_bitonic(&mut self, cmd: vk::CommandBuffer, pairs: &PairBuffer) -> Result<()> {
        self.whole_sort(cmd, pairs, |recorder, range| {
            let bindings = Bindings::default().with_range("Pairs", range);
            self.bitonic.record(recorder, &bindings, &self.size, pairs.count, Next::COMPUTE)
        })
    }

    /// Records a whole radix sort, the fastest at large counts. Equal keys keep their order.
    ///
    /// # Safety
    /// See [`Sorter`]. `pairs` must lie within its buffer.
    pub unsafe fn cmd_radix(&mut self, cmd: vk::CommandBuffer, pairs: &PairBuffer) -> Result<()> {
        self.whole_sort(cmd, pairs, |recorder, range| {
            self.radix.record(recorder, range, &self.size, Next::COMPUTE)
        })
    }

    /// # Safety
    /// See [`Sorter`]. `pairs` must lie within its buffer.
    unsafe fn whole_sort(
        &self,
        cmd: vk::CommandBuffer,
        pairs: &PairBuffer,
        sort: impl FnOnce(&mut Recorder, vk::DescriptorBufferInfo) -> Result<()>,
    ) -> Result<()> {
        let range = self.range(pairs)?;
        if pairs.count < 2 {
            return Ok(());
        }
        let mut recorder = Recorder::new(&self.gpu, cmd, None).within(Stage::Sort);
        recorder.wait(Next::COMPUTE | Next::INDIRECT, Next::UPLOAD);
        recorder
            .pass("size the sort")
            .update(&self.size, 0, &[SortSize::of(pairs.count)])
            .flush(Next::COMPUTE | Next::INDIRECT);
        sort(&mut recorder, range)
    }
}
