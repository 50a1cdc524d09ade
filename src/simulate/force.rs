//! A force as the shaders take it.

use std::f64::consts::TAU;

use glam::{DVec3, Quat, Vec3};

use super::placement::Motion;
use super::records::{Force, Spawner};
use super::rotation::{euler, y_toward};
use crate::effect::{self, Field, FieldMode, Vectors};
use crate::gpu::constants::*;
use crate::kinds::Needs;
use crate::stores::FieldPlace;

/// The terms of dv/dt = gravity + (wind − drag × v) / mass, the one linear equation that the shader solves exactly.
#[derive(Default)]
struct Pull {
    gravity: Vec3,
    wind: Vec3,
    drag: f32,
}

impl Pull {
    fn of(force: &effect::Force) -> Self {
        match *force.plain() {
            effect::Force::Gravity(acceleration) => Self { gravity: acceleration.into(), ..Self::default() },
            effect::Force::Drag(drag) => Self { drag, ..Self::default() },
            effect::Force::Wind { velocity, coefficient } => {
                Self { gravity: Vec3::ZERO, wind: Vec3::from(velocity) * coefficient, drag: coefficient }
            }
            _ => Self::default(),
        }
    }
}

pub(super) fn add_steady_forces<'a>(spawner: &mut Spawner, forces: impl Iterator<Item = &'a effect::Force>) {
    for pull in forces.map(Pull::of) {
        spawner.gravity = (Vec3::from(spawner.gravity) + pull.gravity).into();
        spawner.wind = (Vec3::from(spawner.wind) + pull.wind).into();
        spawner.drag += pull.drag;
    }
}

/// A force that takes a row of the table. `clock` is the effect's at the end of `motion`. A scaled instance
/// pushes as much harder as it is larger, so that its paths keep their shape.
pub(super) fn describe(
    force: &effect::Force,
    motion: &Motion,
    clock: f64,
    place: Option<FieldPlace>,
) -> Force {
    let kind = Needs::force_kind(force);
    let scale = motion.to.scale;
    let placed = |position: Vec3, rotation: Quat, velocity: Vec3| Force {
        kind,
        rotation: (motion.to.rotation * rotation).into(),
        position: motion.to.point(position).into(),
        velocity: motion.velocity_of(position, velocity).into(),
        ..Force::default()
    };
    let unplaced = placed(Vec3::ZERO, Quat::IDENTITY, Vec3::ZERO);
    match force.plain() {
        effect::Force::Brake(strength) | effect::Force::Limit(strength) => {
            Force { strength: strength * scale, ..unplaced }
        }
        effect::Force::Orbit(orbit) => Force {
            scale: (motion.to.rotation * y_toward(orbit.axis) * Vec3::Y * orbit.rate.to_radians()).into(),
            ..placed(orbit.position.into(), Quat::IDENTITY, Vec3::ZERO)
        },
        effect::Force::Attractor(attractor) => Force {
            strength: attractor.strength * if attractor.radius.is_some() { scale } else { scale.powi(3) },
            radius: attractor.radius.unwrap_or(0.0) * scale,
            pull: (attractor.softening * scale).powi(2),
            ..placed(attractor.position.into(), Quat::IDENTITY, Vec3::ZERO)
        },
        effect::Force::Vortex(vortex) => Force {
            strength: vortex.strength * scale,
            radius: vortex.radius.unwrap_or(0.0) * scale,
            pull: vortex.pull * scale,
            ..placed(vortex.position.into(), y_toward(vortex.axis), Vec3::ZERO)
        },
        effect::Force::Field(field) => {
            let size = Vec3::from(field.max) - Vec3::from(field.min);
            let rotation = euler(field.rotation);
            let (offset, velocity) = field_drift(field, clock);
            let corner = Vec3::from(field.min) + size / 2.0 + rotation * (offset - size / 2.0);
            // Only a curl has no place, and its source is its seed.
            let FieldPlace { source, texels, unpacking } = place.unwrap_or(FieldPlace::plain(field.seed));
            let [unpack_scale, unpack_bias] =
                unpacking.map(|part| (Vec3::from(part) * field.scale * scale).into());
            Force {
                strength: field.strength,
                inverse_size: (size * scale).recip().into(),
                scale: unpack_scale,
                bias: unpack_bias,
                pull: field.resolution as f32,
                source,
                texels,
                flags: (u32::from(field.tile) * FIELD_TILES)
                    | (u32::from(field.mode == FieldMode::Flow) * FIELD_FLOWS),
                ..placed(corner, rotation, rotation * velocity)
            }
        }
        effect::Force::Gravity(_) | effect::Force::Drag(_) | effect::Force::Wind { .. } => {
            let Pull { gravity, wind, drag } = Pull::of(force);
            Force { scale: gravity.into(), bias: wind.into(), strength: drag, ..unplaced }
        }
        // `plain` has unwrapped it.
        effect::Force::Qualified(_) => unplaced,
    }
}

/// How far a field has scrolled and swayed, and how fast it moves.
fn field_drift(field: &Field, clock: f64) -> (Vec3, Vec3) {
    let wide = |parts: [f32; 3]| Vec3::from(parts).as_dvec3();
    let mut scrolled = wide(field.scroll) * clock;
    if field.tile {
        // Whole periods are taken off, so that the field keeps its precision for weeks.
        let boxes = if field.vectors == Vectors::Curl {
            f64::from(CURL_PERIOD) / f64::from(field.resolution)
        } else {
            1.0
        };
        scrolled %= (wide(field.max) - wide(field.min)) * boxes;
    }
    let rate = wide(field.sway_rate) * TAU;
    let phase: DVec3 = rate * clock;
    let velocity = wide(field.scroll) + wide(field.sway) * rate * phase.map(f64::cos);
    ((scrolled + wide(field.sway) * phase.map(f64::sin)).as_vec3(), velocity.as_vec3())
}
