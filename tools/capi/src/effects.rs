//! The effects that a system makes of files.

use spindrift::EffectId;

use crate::arguments::{borrow, pointer};
use crate::*;

/// An effect that was added to a system. Never 0.
pub type SpindriftEffect = u64;

/// Adds a file's emitters, forces, colliders and own lights as an effect, and compiles any pipelines that it needs.
/// While frames are running, prefer `spindrift_prepare_effect` on another thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_add_effect(
    system: *mut SpindriftSystem,
    file: *const SpindriftFile,
    effect: *mut SpindriftEffect,
) -> SpindriftStatus {
    with(system, |system| {
        let out = pointer(effect, "effect")?;
        out.write(system.add_effect(borrow(file, "file")?.effect())?.to_bits());
        Ok(())
    })
}

/// Changes an effect into a file's while it plays, from the next step on. Live particles take on the new
/// forces, looks and life. Emitters are matched by their index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_replace_effect(
    system: *mut SpindriftSystem,
    effect: SpindriftEffect,
    file: *const SpindriftFile,
) -> SpindriftStatus {
    with(system, |system| system.replace_effect(EffectId::from_bits(effect), borrow(file, "file")?.effect()))
}

/// Removes an effect, with its instances and their particles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_remove_effect(
    system: *mut SpindriftSystem,
    effect: SpindriftEffect,
) -> SpindriftStatus {
    with(system, |system| system.remove_effect(EffectId::from_bits(effect)))
}
