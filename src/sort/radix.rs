//! A stable radix sort, eight bits at a time.

use std::mem::offset_of;
use std::sync::Arc;

use ash::vk;

use super::{Pair, SortSize};
use crate::Result;
use crate::gpu::constants::{RADIX_BLOCK, RADIX_DIGITS};
use crate::gpu::{Bindings, Buffer, Constants, Context, Groups, Kernel, Next, Recorder};

pub(crate) struct Radix {
    count: Arc<Kernel>,
    scan: Arc<Kernel>,
    scatter: Arc<Kernel>,
    scratch: Buffer,
    block_digits: Buffer,
    digit_totals: Buffer,
}

impl Radix {
    /// With `drop_unkeyed`, pairs whose key has all bits set are left out of the result.
    pub fn new(context: &Context, drop_unkeyed: bool) -> Result<Self> {
        let constants = Constants::default().with("DROP_UNKEYED", drop_unkeyed);
        let kernel = |name| context.compute(name, &constants);
        Ok(Self {
            count: kernel("radix_count.comp")?,
            scan: kernel("radix_scan.comp")?,
            scatter: kernel("radix_scatter.comp")?,
            scratch: Buffer::of::<Pair>(&context.gpu, "radix scratch", 0)?,
            block_digits: Buffer::of::<u32>(&context.gpu, "digits in each block", 0)?,
            digit_totals: Buffer::of::<u32>(&context.gpu, "digit totals", RADIX_DIGITS)?,
        })
    }

    /// Makes room to sort so many pairs.
    pub fn reserve(&mut self, capacity: u32) -> Result<()> {
        self.scratch.reserve::<Pair>(capacity)?;
        self.block_digits.reserve::<u32>(capacity.div_ceil(RADIX_BLOCK) * RADIX_DIGITS)
    }

    pub fn bytes(&self) -> u64 {
        self.scratch.size + self.block_digits.size + self.digit_totals.size
    }

    /// Sorts `pairs`, whose count is in `size`. Four passes leave them where they started.
    pub fn record(
        &self,
        recorder: &mut Recorder,
        pairs: vk::DescriptorBufferInfo,
        size: &Buffer,
        next: Next,
    ) -> Result<()> {
        let tables = Bindings::default()
            .with("SortSizeBuffer", size)
            .with("BlockDigits", &self.block_digits)
            .with("DigitTotals", &self.digit_totals);
        let there = tables.clone().with_range("Source", pairs).with("Destination", &self.scratch);
        let back = tables.clone().with("Source", &self.scratch).with_range("Destination", pairs);
        let count = [self.count.bind(&there)?, self.count.bind(&back)?];
        let scatter = [self.scatter.bind(&there)?, self.scatter.bind(&back)?];
        let scan = self.scan.bind(&tables)?;

        for digit in 0..4 {
            let shift = 8 * digit as u32;
            let number = digit + 1;
            let blocks =
                Groups::at(size, offset_of!(SortSize, radix_groups) + digit.min(1) * size_of::<[u32; 4]>());
            recorder
                .pass(format_args!("radix {number} of 4: count"))
                .dispatch(&count[digit % 2], &shift, blocks)
                .flush(Next::COMPUTE);
            recorder
                .pass(format_args!("radix {number} of 4: scan"))
                .dispatch(&scan, &shift, Groups::at(size, offset_of!(SortSize, scan_groups)))
                .flush(Next::COMPUTE);
            recorder
                .pass(format_args!("radix {number} of 4: scatter"))
                .dispatch(&scatter[digit % 2], &shift, blocks)
                .flush(if digit == 3 { next } else { Next::COMPUTE });
        }
        Ok(())
    }
}
