//! Playing effects.

use std::ffi::c_char;

use spindrift::{EffectId, InstanceId, Placement, Playback, Result};

use crate::arguments::{Growable, borrow, growable, pointer, string};
use crate::*;

/// One playing of an effect. Never 0.
pub type SpindriftInstance = u64;

/// Where an instance stands in the world.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftPlacement {
    /// Within 1e9 m of the origin.
    pub position: [f32; 3],
    /// A quaternion as x, y, z, w. Upright is 0, 0, 0, 1.
    pub rotation: [f32; 4],
    /// Scales the instance's distances, speeds and sprites: from 1e-6 to 1e6.
    pub scale: f32,
}

impl SpindriftPlacement {
    fn convert(&self) -> Placement {
        Placement::at(self.position).rotated(self.rotation).scaled(self.scale)
    }
}

/// How to play an effect.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftPlayback {
    /// The size of this struct.
    pub size: u32,
    /// Where it starts. By default at the origin, upright and at full size.
    pub placement: SpindriftPlacement,
    /// Whether `seed` counts. By default each instance gets its own, from the system's.
    pub has_seed: VkBool32,
    /// Equal seeds give equal particles.
    pub seed: u32,
    /// Whether `prewarm` counts. By default the system's does.
    pub has_prewarm: VkBool32,
    /// Seconds that it has already run when it is first seen.
    pub prewarm: f32,
    /// When to stop, in seconds on the effect's clock. Infinite by default.
    pub stop_at: f32,
    /// A `SpindriftPriority`.
    pub priority: u32,
    /// Scales the number of births, from 0 to the default of 1.
    pub detail: f32,
    /// Whether its forces and colliders act on all of the system's particles, and not only on its own.
    pub acts_on_all: VkBool32,
    /// Whether it stops by itself after its last burst and its last `duration`, and is removed when its particles have
    /// died. `play` fails if the effect never ends.
    pub once: VkBool32,
}
growable!(SpindriftPlayback, once: VkBool32);

impl Default for SpindriftPlayback {
    fn default() -> Self {
        let Playback { placement, priority, detail, acts_on_all, once, .. } = Playback::default();
        let Placement { position, rotation, scale, .. } = placement;
        Self {
            size: size_of::<Self>() as u32,
            placement: SpindriftPlacement { position, rotation, scale },
            has_seed: 0,
            seed: 0,
            has_prewarm: 0,
            prewarm: 0.0,
            stop_at: f32::INFINITY,
            priority: priority.number(),
            detail,
            acts_on_all: acts_on_all.into(),
            once: once.into(),
        }
    }
}

impl SpindriftPlayback {
    fn convert(&self) -> Result<Playback> {
        let mut playback = Playback::from(self.placement.convert());
        playback.seed = (self.has_seed != 0).then_some(self.seed);
        playback.prewarm = (self.has_prewarm != 0).then_some(self.prewarm);
        playback.stop_at = Some(self.stop_at).filter(|&time| time != f32::INFINITY);
        playback.priority = Choice::from_number(self.priority, "priority")?;
        playback.detail = self.detail;
        playback.acts_on_all = self.acts_on_all != 0;
        playback.once = self.once != 0;
        Ok(playback)
    }
}

/// Fills in the defaults. `size` is `sizeof *playback`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_playback_init(
    playback: *mut SpindriftPlayback,
    size: usize,
) -> SpindriftStatus {
    Growable::init(playback, size)
}

/// Starts an instance of an effect. To fire and forget, set the playback's `once`; `instance` may then be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_play(
    system: *mut SpindriftSystem,
    effect: SpindriftEffect,
    playback: *const SpindriftPlayback,
    instance: *mut SpindriftInstance,
) -> SpindriftStatus {
    with(system, |system| {
        let out = (!instance.is_null()).then(|| pointer(instance, "instance")).transpose()?;
        let id = system.play(EffectId::from_bits(effect), SpindriftPlayback::read(playback)?.convert()?)?;
        if let Some(out) = out {
            out.write(id.to_bits());
        }
        Ok(())
    })
}

/// Moves an instance during the next step, which spreads its births along the way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_move_to(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    placement: *const SpindriftPlacement,
) -> SpindriftStatus {
    with(system, |system| {
        system.move_to(InstanceId::from_bits(instance), borrow(placement, "placement")?.convert())
    })
}

/// Moves an instance at once, with no births along the way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_teleport(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    placement: *const SpindriftPlacement,
) -> SpindriftStatus {
    with(system, |system| {
        system.teleport(InstanceId::from_bits(instance), borrow(placement, "placement")?.convert())
    })
}

/// Gives `count` births at the start of the next step. `emitter` is a name, or for an emitter without one its
/// index, as in "0".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_burst(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    emitter: *const c_char,
    count: u32,
) -> SpindriftStatus {
    with(system, |system| system.burst(InstanceId::from_bits(instance), string(emitter, "emitter")?, count))
}

/// Changes the births a second, from 0 to 1e9, of one emitter, named as for `spindrift_burst`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_rate(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    emitter: *const c_char,
    rate: f32,
) -> SpindriftStatus {
    with(system, |system| system.set_rate(InstanceId::from_bits(instance), string(emitter, "emitter")?, rate))
}

/// Changes an instance's level of detail, which scales its births from 0 to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_set_detail(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    detail: f32,
) -> SpindriftStatus {
    with(system, |system| system.set_detail(InstanceId::from_bits(instance), detail))
}

/// Sets the clock of an instance on a stateless source, from 0 to 1e9 s. The next step goes on from there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_seek(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    time: f64,
) -> SpindriftStatus {
    with(system, |system| system.seek(InstanceId::from_bits(instance), time))
}

/// Ends an instance's births. It is removed once its last particle and its last child have died.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_stop(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
) -> SpindriftStatus {
    with(system, |system| system.stop(InstanceId::from_bits(instance)))
}

/// Removes an instance now, and its particles in the next step.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_kill(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
) -> SpindriftStatus {
    with(system, |system| system.kill(InstanceId::from_bits(instance)))
}

/// Says whether an instance has not been removed yet. `instance` may be any number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_is_alive(
    system: *mut SpindriftSystem,
    instance: SpindriftInstance,
    alive: *mut VkBool32,
) -> SpindriftStatus {
    with(system, |system| {
        pointer(alive, "alive")?.write(system.is_alive(InstanceId::from_bits(instance)).into());
        Ok(())
    })
}
