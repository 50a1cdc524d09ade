//! Loading effects on other threads.

use spindrift::{EffectId, Loader, PreparedEffect};

use crate::arguments::{borrow, create, destroy, pointer};
use crate::*;

/// Does the slow part of loading effects for one system. Any threads may share it, while that system runs.
pub struct SpindriftLoader(Loader);

/// An effect with the slow part of loading done, for the system whose loader made it.
pub struct SpindriftPrepared(PreparedEffect);

/// Makes a loader for a system.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_loader_create(
    system: *mut SpindriftSystem,
    loader: *mut *mut SpindriftLoader,
) -> SpindriftStatus {
    create(loader, "loader", || Ok(SpindriftLoader(borrow(system, "system")?.0.loader())))
}

/// Destroys a loader, which may be null. Like a system, it must go before the device.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_loader_destroy(loader: *mut SpindriftLoader) {
    destroy(loader);
}

/// Cuts a file's images into cells and mip levels, and compiles the pipelines that the system and its views lack for
/// it. The memory callbacks and the pipeline cache are used on this thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_prepare_effect(
    loader: *const SpindriftLoader,
    file: *const SpindriftFile,
    prepared: *mut *mut SpindriftPrepared,
) -> SpindriftStatus {
    create(prepared, "prepared", || {
        borrow(loader, "loader")?.0.prepare(borrow(file, "file")?.effect()).map(SpindriftPrepared)
    })
}

/// Destroys a prepared effect, which may be null. Its images keep their memory until then, so do this once the system
/// has taken it in, and in any case before the device goes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_prepared_destroy(prepared: *mut SpindriftPrepared) {
    destroy(prepared);
}

/// Adds a prepared effect. It compiles nothing, and the next frame records the upload of the effect's own images.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_add_prepared(
    system: *mut SpindriftSystem,
    prepared: *const SpindriftPrepared,
    effect: *mut SpindriftEffect,
) -> SpindriftStatus {
    with(system, |system| {
        let out = pointer(effect, "effect")?;
        out.write(system.add_prepared(&borrow(prepared, "prepared")?.0)?.to_bits());
        Ok(())
    })
}

/// As `spindrift_replace_effect`, with a prepared effect.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_replace_prepared(
    system: *mut SpindriftSystem,
    effect: SpindriftEffect,
    prepared: *const SpindriftPrepared,
) -> SpindriftStatus {
    with(system, |system| {
        system.replace_prepared(EffectId::from_bits(effect), &borrow(prepared, "prepared")?.0)
    })
}
