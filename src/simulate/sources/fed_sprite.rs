//! What a host feeds.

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
    /// Added to the number of the sheet's cell that the emitter would show.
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
