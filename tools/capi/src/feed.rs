//! Sprites that the host simulates itself.

use std::mem::offset_of;

use spindrift::{EffectId, FedSprite, SpriteBatch};

use crate::arguments::{array, pointer};
use crate::{SpindriftEffect, SpindriftStatus, SpindriftSystem, with};

/// One sprite of a host-fed system. Its batch's emitter gives the rest of its looks, as at birth.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct SpindriftSprite {
    /// In world space.
    pub position: [f32; 3],
    /// Its full width, in place of the emitter's size.
    pub width: f32,
    /// Linear, with straight alpha. It multiplies the emitter's colour.
    pub color: [f32; 4],
    /// Degrees counterclockwise, added to the emitter's angle.
    pub angle: f32,
    /// Added to the number of the sheet's cell that the emitter would show.
    pub frame: u32,
    /// Must be 0.
    pub reserved: [u32; 2],
}

const _: () = {
    assert!(size_of::<SpindriftSprite>() == size_of::<FedSprite>());
    assert!(offset_of!(SpindriftSprite, position) == offset_of!(FedSprite, position));
    assert!(offset_of!(SpindriftSprite, width) == offset_of!(FedSprite, size));
    assert!(offset_of!(SpindriftSprite, color) == offset_of!(FedSprite, color));
    assert!(offset_of!(SpindriftSprite, angle) == offset_of!(FedSprite, angle));
    assert!(offset_of!(SpindriftSprite, frame) == offset_of!(FedSprite, frame));
};

/// Sprites that share the looks of one emitter.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftBatch {
    /// An effect of the system.
    pub effect: SpindriftEffect,
    /// The index of one of its emitters.
    pub emitter: u32,
    /// How many sprites.
    pub count: u32,
}

/// On a host-fed system, replaces all sprites from the next `spindrift_cmd_simulate` on. `sprites` receives a
/// pointer for each of the `count` batches; both arrays may be null if there are none. Fill the sprites, from
/// any threads, before the next call on this system. Write every one and read none: they are the memory that
/// the GPU reads, and hold leftovers. Sprites at equal depth, or unsorted, are drawn in this order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_feed(
    system: *mut SpindriftSystem,
    batches: *const SpindriftBatch,
    count: u32,
    sprites: *mut *mut SpindriftSprite,
) -> SpindriftStatus {
    with(system, |system| {
        let convert = |given: &SpindriftBatch| {
            let mut batch = SpriteBatch::new(EffectId::from_bits(given.effect), given.count);
            batch.emitter = given.emitter;
            batch
        };
        let batches: Vec<_> = array(batches, count as usize, "batches")?.iter().map(convert).collect();
        if count > 0 {
            pointer(sprites, "sprites")?;
        }
        for (index, slice) in system.feed(&batches)?.into_iter().enumerate() {
            sprites.add(index).write(slice.as_mut_ptr().cast());
        }
        Ok(())
    })
}
