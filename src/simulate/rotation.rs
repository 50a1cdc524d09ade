//! An effect's angles, axes and steady motions as rotations and vectors.

use glam::{DQuat, DVec3, EulerRot, Quat, Vec3};

/// Degrees about X, then Y, then Z.
pub(super) fn euler(degrees: [f32; 3]) -> Quat {
    let [x, y, z] = degrees.map(f32::to_radians);
    Quat::from_euler(EulerRot::ZYX, z, y, x)
}

/// As GLSL's `unpackSnorm2x16` takes it.
pub(super) fn packed(rotation: Quat) -> [i16; 4] {
    rotation.to_array().map(|part| (part * 32767.0 + 0.5_f32.copysign(part)) as i16)
}

/// Where steady motion has got to after `clock` seconds.
pub(super) fn travelled(velocity: [f32; 3], clock: f64) -> Vec3 {
    (Vec3::from(velocity).as_dvec3() * clock).as_vec3()
}

/// How far a steady spin has turned after `clock` seconds.
pub(super) fn turned(degrees_a_second: [f32; 3], clock: f64) -> Quat {
    DQuat::from_scaled_axis(Vec3::from(degrees_a_second).as_dvec3() * clock.to_radians()).as_quat()
}

pub(super) fn radians(degrees: [f32; 3]) -> Vec3 {
    degrees.map(f32::to_radians).into()
}

/// The shortest rotation that takes +Y to `direction`.
pub(super) fn y_toward(direction: [f32; 3]) -> Quat {
    DQuat::from_rotation_arc(DVec3::Y, Vec3::from(direction).as_dvec3().normalize()).as_quat()
}
