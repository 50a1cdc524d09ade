//! Sprites that the host simulates itself, and hands over in batches.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::Result;
use crate::error::require;
use crate::gpu::{Buffer, Gpu, MemoryUse};
use crate::handle::EffectId;

/// One sprite of a host-fed system. Its batch's emitter gives the rest of its looks, as at birth. One
/// with a NaN or an infinity is not drawn.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct FedSprite {
    /// In world space.
    pub position: [f32; 3],
    /// Its full width, in place of the emitter's.
    pub size: f32,
    /// Linear, with straight alpha. It multiplies the emitter's colour.
    pub color: [f32; 4],
    /// Degrees counterclockwise, added to the emitter's angle.
    pub angle: f32,
    /// Cells on from the emitter's frame.
    pub frame: u32,
    _reserved: [u32; 2],
}

#[cfg(test)]
crate::gpu::layout::register_twin!(FedSprite: position size color angle frame);

impl FedSprite {
    /// A sprite with its emitter's frame.
    pub fn new(position: [f32; 3], size: f32, angle: f32, color: [f32; 4]) -> Self {
        Self { position, size, color, angle, frame: 0, _reserved: [0; 2] }
    }
}

/// Sprites that share the looks of one emitter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpriteBatch {
    /// An effect of the system.
    pub effect: EffectId,
    /// The index of one of its emitters.
    pub emitter: u32,
    /// How many sprites.
    pub count: u32,
}

impl SpriteBatch {
    /// Sprites that look like an effect's first emitter.
    pub fn new(effect: EffectId, count: u32) -> Self {
        Self { effect, emitter: 0, count }
    }
}

/// Mapped buffers that the GPU reads in place, one for each frame in flight.
pub(super) struct Fed {
    capacity: u32,
    /// What the last step shows.
    pub shown: Buffer,
    pub count: u32,
    /// What the host has filled since.
    waiting: Option<Buffer>,
    /// Each with the last frame that may read it.
    retired: VecDeque<(u64, Buffer)>,
}

impl Fed {
    pub fn new(gpu: &Arc<Gpu>, capacity: u32) -> Result<Self> {
        Ok(Self {
            capacity,
            shown: buffer(gpu, capacity)?,
            count: 0,
            waiting: None,
            retired: VecDeque::new(),
        })
    }

    pub fn spare_bytes(&self) -> u64 {
        self.shown.size * (self.retired.len() + usize::from(self.waiting.is_some())) as u64
    }

    pub fn lend(&mut self, gpu: &Arc<Gpu>, batches: &[SpriteBatch]) -> Result<Vec<&mut [FedSprite]>> {
        let total: u64 = batches.iter().map(|batch| u64::from(batch.count)).sum();
        require!(
            total <= self.capacity.into(),
            "{total} sprites are more than the system's capacity of {}",
            self.capacity
        );
        if self.waiting.is_none() && self.retired.front().is_some_and(|(frame, _)| gpu.has_finished(*frame)) {
            self.waiting = self.retired.pop_front().map(|(_, buffer)| buffer);
        }
        let waiting = self.waiting.take().map_or_else(|| buffer(gpu, self.capacity), Ok)?;
        let mut rest: &mut [FedSprite] = bytemuck::cast_slice_mut(self.waiting.insert(waiting).mapped_mut());
        Ok(batches.iter().filter_map(|batch| rest.split_off_mut(..batch.count as usize)).collect())
    }

    pub fn show_waiting(&mut self, frame: u64) {
        if let Some(waiting) = self.waiting.take() {
            self.retired.push_back((frame, std::mem::replace(&mut self.shown, waiting)));
        }
    }
}

fn buffer(gpu: &Arc<Gpu>, capacity: u32) -> Result<Buffer> {
    Buffer::new(
        gpu,
        "fed sprites",
        Buffer::bytes_for::<FedSprite>(gpu, "fed sprites", capacity)?,
        MemoryUse::Upload,
    )
}
