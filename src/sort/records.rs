//! The twins of the structs in `shaders/sort`.

use crate::gpu::constants::{BITONIC_BLOCK, RADIX_BLOCK, RADIX_DIGITS, RADIX_SCAN_DIGITS};
use crate::gpu::shared_struct;

shared_struct! {
    struct Pair {
        key: u32,
        value: u32,
    }

    struct SortSize {
        bitonic_groups: [u32; 4],
        radix_groups: [[u32; 4]; 2],
        scan_groups: [u32; 4],
        counts: [u32; 2],
        _end: [u32; 2],
    }
}

impl SortSize {
    /// For a count that the CPU knows. The GPU twin is in `shaders/sort/size.glsl`.
    pub(super) fn of(count: u32) -> Self {
        Self {
            bitonic_groups: [count.div_ceil(BITONIC_BLOCK), 1, 1, 0],
            radix_groups: [[count.div_ceil(RADIX_BLOCK), 1, 1, 0]; 2],
            scan_groups: [RADIX_DIGITS / RADIX_SCAN_DIGITS, 1, 1, 0],
            counts: [count; 2],
            _end: [0; 2],
        }
    }
}
