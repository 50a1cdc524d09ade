//! Records that the CPU keeps and the GPU reads. Only those that change are uploaded.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;
use bytemuck::Pod;

use super::{Buffer, Gpu, Pass, Staging};
use crate::Result;

/// Drivers copy what travels in a command buffer at least twice, so more than this goes through mapped memory.
const MOST_INLINE_BYTES: usize = 4096;

pub(crate) struct Table<T> {
    records: Vec<T>,
    /// Records that the buffer lacks, in any order.
    changed: Vec<Range<usize>>,
    /// It grows, and never shrinks, so an index that was good once stays in bounds.
    pub buffer: Buffer,
}

impl<T: Pod> Table<T> {
    pub fn new(gpu: &Arc<Gpu>, name: &'static str) -> Result<Self> {
        Ok(Self { records: Vec::new(), changed: Vec::new(), buffer: Buffer::of::<T>(gpu, name, 16)? })
    }

    pub fn records(&self) -> &[T] {
        &self.records
    }

    /// Makes room for `count` records.
    pub fn reserve(&mut self, count: usize) -> Result<()> {
        let size = self.buffer.size;
        self.buffer.reserve::<T>(u32::try_from(count.next_power_of_two()).unwrap_or(u32::MAX))?;
        if self.buffer.size != size {
            self.mark(0..self.records.len());
        }
        Ok(())
    }

    /// Moves to a new buffer, and leaves the old one as it is to the draws that are bound to it.
    pub fn renew(&mut self) -> Result<()> {
        self.buffer = self.buffer.twin()?;
        self.mark(0..self.records.len());
        Ok(())
    }

    /// Sets a record that there is room for. Any that lie unset before it are zero.
    pub fn set(&mut self, index: usize, record: T) {
        if index >= self.records.len() {
            self.mark(self.records.len()..index + 1);
            self.records.resize(index + 1, T::zeroed());
        } else if bytemuck::bytes_of(&self.records[index]) != bytemuck::bytes_of(&record) {
            self.mark(index..index + 1);
        }
        self.records[index] = record;
    }

    /// Sets records from `first` on.
    pub fn set_from(&mut self, first: usize, records: impl IntoIterator<Item = T>) {
        for (index, record) in (first..).zip(records) {
            self.set(index, record);
        }
    }

    /// Replaces all records, for a table that is new in every step.
    pub fn replace(&mut self, records: &[T]) {
        self.records.clear();
        self.records.extend_from_slice(records);
        self.changed.clear();
        self.mark(0..records.len());
    }

    fn mark(&mut self, range: Range<usize>) {
        // A table may change for a long time without an upload.
        if self.changed.len() > self.records.len() {
            self.merge_changes();
        }
        match self.changed.last_mut() {
            _ if range.is_empty() => {}
            Some(last) if last.end == range.start => last.end = range.end,
            _ => self.changed.push(range),
        }
    }

    fn merge_changes(&mut self) {
        self.changed.sort_unstable_by_key(|range| range.start);
        self.changed.dedup_by(|next, merged| {
            let touches = next.start <= merged.end;
            if touches {
                merged.end = merged.end.max(next.end);
            }
            touches
        });
    }

    /// Adds the upload of what has changed to a pass.
    pub fn upload<'r, 'a>(&mut self, mut pass: Pass<'r, 'a>, staging: &mut Staging) -> Pass<'r, 'a> {
        self.merge_changes();
        let size = size_of::<T>();
        let bytes = self.changed.iter().map(|range| range.len() * size).sum();
        // Without memory for staging, the command buffer still serves.
        let staged = (bytes > MOST_INLINE_BYTES).then(|| staging.take(bytes).ok()).flatten();
        let Some((from, mut offset)) = staged else {
            for range in self.changed.drain(..) {
                pass = pass.update(&self.buffer, range.start * size, &self.records[range]);
            }
            return pass;
        };
        let mut regions = Vec::with_capacity(self.changed.len());
        for range in self.changed.drain(..) {
            let dst_offset = (range.start * size) as u64;
            let bytes: &[u8] = bytemuck::cast_slice(&self.records[range]);
            from.mapped_mut()[offset..][..bytes.len()].copy_from_slice(bytes);
            regions.push(vk::BufferCopy { src_offset: offset as u64, dst_offset, size: bytes.len() as u64 });
            offset += bytes.len();
        }
        pass.copy_regions(from, &self.buffer, &regions)
    }
}
