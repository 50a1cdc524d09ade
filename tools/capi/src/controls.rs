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

/// Sets an instance's layer mask, from the next step. All 32 bits start set. A view shows the instance if this shares a
/// bit with the view's mask.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_layers(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    layers: u32,
) -> SpindriftStatus {
    with(system, |system| system.set_layers(InstanceId::from_bits(instance), layers))
}

/// Gives an instance a bounding sphere, for culling. `radius` is in the host's unit, and is multiplied by the
/// instance's scale. From the next step, a view whose frustum misses the sphere skips its sprites. An infinite radius,
/// the default, turns that off.
///
/// With `sleeps_unseen`, the instance is paused after a frame in which no view saw it, and goes on once one does. It
/// never sleeps if it is due to stop (`spindrift_stop`, `stop_at` or `once`), nor until the particles of a
/// `spindrift_burst` have died.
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
