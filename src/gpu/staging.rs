//! Mapped memory for the uploads of a frame, which is used again once that frame has finished.

use std::sync::Arc;

use super::{Buffer, Gpu, MemoryUse};
use crate::Result;

const SMALLEST_CHUNK: usize = 256 << 10;

pub(crate) struct Staging {
    gpu: Arc<Gpu>,
    chunks: Vec<Chunk>,
}

struct Chunk {
    buffer: Buffer,
    /// The frame that has taken its first `used` bytes.
    frame: u64,
    used: usize,
}

impl Staging {
    pub fn new(gpu: &Arc<Gpu>) -> Self {
        Self { gpu: gpu.clone(), chunks: Vec::new() }
    }

    pub fn bytes(&self) -> u64 {
        self.chunks.iter().map(|chunk| chunk.buffer.size).sum()
    }

    /// A buffer, and an offset from which so many of its bytes are this frame's.
    pub(super) fn take(&mut self, bytes: usize) -> Result<(&mut Buffer, usize)> {
        let frame = self.gpu.frame();
        let offset_in = |chunk: &Chunk| match chunk.frame {
            used_by if used_by == frame => Some(chunk.used),
            used_by => self.gpu.has_finished(used_by).then_some(0),
        };
        let fits = |chunk: &Chunk| {
            offset_in(chunk).is_some_and(|offset| (offset + bytes) as u64 <= chunk.buffer.size)
        };
        let index = match self.chunks.iter().position(fits) {
            Some(index) => index,
            None => {
                // Any that are idle are too small.
                self.chunks.retain(|chunk| !self.gpu.has_finished(chunk.frame));
                let size = bytes.next_power_of_two().max(SMALLEST_CHUNK);
                let buffer = Buffer::new(&self.gpu, "staged tables", size as u64, MemoryUse::Upload)?;
                self.chunks.push(Chunk { buffer, frame, used: 0 });
                self.chunks.len() - 1
            }
        };
        let chunk = &mut self.chunks[index];
        let offset = offset_in(chunk).unwrap_or(0);
        chunk.frame = frame;
        chunk.used = offset + bytes;
        Ok((&mut chunk.buffer, offset))
    }
}
