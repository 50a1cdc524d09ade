//! An instance's tint, size and time, and who sees it. Each shows from the next step.

use spindrift::InstanceId;

use crate::arguments::borrow;
use crate::*;

/// Multiplies the colour, the opacity and the emissive light of an instance's sprites. `tint` points at red, green and
/// blue from 0 to 65504, and alpha from 0 to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_tint(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    tint: *const f32,
) -> SpindriftStatus {
    with(system, |system| system.set_tint(InstanceId::from_bits(instance), *borrow(tint.cast(), "tint")?))
}

/// Multiplies the size of an instance's sprites, by 0 to 1e6. A placement's `scale` scales their paths as well.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_size(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    size: f32,
) -> SpindriftStatus {
    with(system, |system| system.set_size(InstanceId::from_bits(instance), size))
}

/// Sets how fast time passes for an instance, from 0 to 100 times the system's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_time_scale(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    scale: f32,
) -> SpindriftStatus {
    with(system, |system| system.set_time_scale(InstanceId::from_bits(instance), scale))
}

/// Stops an instance's time, or lets it go on. A paused instance is still drawn, and can be moved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_paused(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    paused: VkBool32,
) -> SpindriftStatus {
    with(system, |system| system.set_paused(InstanceId::from_bits(instance), paused != 0))
}

/// Puts an instance in some of 32 layers, a bit for each. It starts in all. A view shows it only if one of these is among
/// the view's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_layers(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    layers: u32,
) -> SpindriftStatus {
    with(system, |system| system.set_layers(InstanceId::from_bits(instance), layers))
}

/// Promises that an instance's sprites stay within `radius` of it, before its scale. A view that does not see that sphere
/// makes none of them. An infinite radius, the default, promises nothing.
///
/// With `sleeps_unseen`, it is paused after a frame in which no view saw it. It stays awake if it has been told when to
/// stop, and for a life after a `spindrift_burst`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_bounds(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    radius: f32,
    sleeps_unseen: VkBool32,
) -> SpindriftStatus {
    let radius = (radius != f32::INFINITY).then_some(radius);
    with(system, |system| system.set_bounds(InstanceId::from_bits(instance), radius, sleeps_unseen != 0))
}
