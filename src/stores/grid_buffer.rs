//! Height maps, distance fields, the meshes and points of shapes, and curves of motion, end to end in one buffer.

use std::sync::Arc;

use ash::vk;

use super::store::{Backing, Former, spare_room};
use crate::Result;
use crate::gpu::{Buffer, Gpu, Next, Pass, Recorder};

const NAME: &str = "cells";
const CELL_BYTES: u64 = size_of::<f32>() as u64;

pub(crate) struct GridBuffer {
    pub buffer: Buffer,
}

fn region(from: u32, to: u32, cells: u32) -> [vk::BufferCopy; 1] {
    let [src_offset, dst_offset, size] = [from, to, cells].map(|cells| u64::from(cells) * CELL_BYTES);
    [vk::BufferCopy { src_offset, dst_offset, size }]
}

/// All of these count cells.
impl Backing for GridBuffer {
    type Shape = u32;
    type Place = u32;
    type Cursor = u32;
    type Size = u32;

    fn bulk(_: u32) -> u64 {
        0
    }

    fn size_for(gpu: &Gpu, grids: &[u32]) -> Result<u32> {
        let counts = grids.iter().copied().map(u64::from);
        let needed: u64 = counts.clone().sum();
        Buffer::bytes_for::<f32>(gpu, NAME, u32::try_from(needed).unwrap_or(u32::MAX))?;
        Ok((needed + spare_room(counts)).min(u64::from(gpu.limits.max_storage_buffer_range) / CELL_BYTES)
            as u32)
    }

    fn texels_in(size: u32) -> u64 {
        size.into()
    }

    fn place(size: u32, end: &mut u32, cells: u32) -> Option<u32> {
        (cells <= size - *end).then(|| std::mem::replace(end, *end + cells))
    }

    fn new(gpu: &Arc<Gpu>, size: u32) -> Result<Self> {
        Ok(Self { buffer: Buffer::of::<f32>(gpu, NAME, size)? })
    }

    fn bytes(&self) -> u64 {
        self.buffer.size
    }

    fn initialize(&self, _: &mut Recorder, _: Next) {}

    fn fill<'r, 'a>(&self, pass: Pass<'r, 'a>, from: &Buffer, cells: u32, first: u32) -> Pass<'r, 'a> {
        pass.copy_regions(from, &self.buffer, &region(0, first, cells))
    }

    fn take_over<'r, 'a>(
        &self,
        pass: Pass<'r, 'a>,
        from: &Former<Self>,
        cells: u32,
        first: u32,
    ) -> Pass<'r, 'a> {
        pass.copy_regions(&from.backing.buffer, &self.buffer, &region(from.place, first, cells))
    }
}
