//! A collider as the shaders take it: a box with rounded edges, which moves steadily through the step.

use std::f32::consts::PI;

use glam::{Quat, Vec3};

use super::placement::Motion;
use super::records::Collider;
use super::rotation::{euler, radians, travelled, turned, y_toward};
use crate::assets::Relief;
use crate::effect::{self, Solid};
use crate::gpu::constants::*;
use crate::kinds::Needs;

/// Stands for no end, in metres. Its square is finite.
const VAST: f32 = 1e15;

/// A solid in its own frame, at a scale of 1.
struct RoundedBox {
    center: Vec3,
    rotation: Quat,
    low: Vec3,
    high: Vec3,
    rounding: f32,
}

impl RoundedBox {
    fn of(solid: &Solid) -> Self {
        let boxed = |center: Vec3, size: Vec3| Self {
            center,
            rotation: Quat::IDENTITY,
            low: size / -2.0,
            high: size / 2.0,
            rounding: 0.0,
        };
        let everywhere = Vec3::splat(2.0 * VAST);
        match *solid {
            Solid::Plane { point, normal } => {
                let space = boxed(point.into(), everywhere);
                Self { rotation: y_toward(normal), high: space.high.with_y(0.0), ..space }
            }
            Solid::Sphere { center, radius } => Self { rounding: radius, ..boxed(center.into(), Vec3::ZERO) },
            Solid::Box { center, size } => boxed(center.into(), size.into()),
            Solid::Heightfield { min, max, .. } | Solid::Sdf { min, max, .. } => {
                let [min, max] = [min, max].map(Vec3::from);
                boxed(min.midpoint(max), max - min)
            }
            Solid::Depth { .. } => boxed(Vec3::ZERO, everywhere),
        }
    }

    fn width(&self) -> f32 {
        (self.high - self.low).length() + 2.0 * self.rounding
    }
}

/// How a collider moves through a step: it turns about a pivot, which moves in a straight line.
struct Movement {
    /// In the instance, at the end of the step.
    pivot: Vec3,
    velocity: Vec3,
    spin: Vec3,
}

impl Movement {
    /// The step starts where the last one ended, however the collider's own motion and its instance's combine.
    fn of(collider: &effect::Collider, center: Vec3, motion: &Motion) -> Self {
        let Motion { from, to, seconds, .. } = *motion;
        let own_velocity = Vec3::from(collider.velocity) * motion.pace;
        let own_spin = radians(collider.angular_velocity) * motion.pace;
        if motion.spin == Vec3::ZERO {
            let velocity = motion.velocity_of(center, collider.velocity.into());
            return Self { pivot: center, velocity, spin: to.rotation * own_spin };
        }
        if own_spin == Vec3::ZERO {
            let velocity = motion.velocity + from.rotation * own_velocity * to.scale;
            return Self { pivot: Vec3::ZERO, velocity, spin: motion.spin };
        }
        let swing = to.rotation * center - from.rotation * (center - own_velocity * seconds);
        let summed = motion.spin + to.rotation * own_spin;
        let turn = to.rotation * Quat::from_scaled_axis(own_spin * seconds) * from.rotation.inverse();
        // A quaternion cannot tell how often it has gone round.
        let spin = if summed.length() * seconds < PI / 2.0 { Motion::spin_of(turn, seconds) } else { summed };
        Self { pivot: center, velocity: motion.velocity + swing * to.scale / seconds, spin }
    }
}

/// `clock` is the effect's at the end of `motion`. `relief` is that of the collider's grid, if it has one.
pub(super) fn describe(collider: &effect::Collider, relief: Relief, motion: &Motion, clock: f64) -> Collider {
    let shape = RoundedBox::of(&collider.solid);
    let record = Collider {
        traits: Needs::collider_kind(&collider.solid) | if collider.kill { COLLIDER_KILLS } else { 0 },
        bounce: collider.bounce,
        friction: collider.friction,
        ..Collider::default()
    };
    // The scene belongs to no instance.
    if let Solid::Depth { thickness } = collider.solid {
        let [low, high] = [shape.low, shape.high].map(Into::into);
        return Collider {
            rotation: Quat::IDENTITY.into(),
            low,
            high,
            detail: thickness,
            rank: VAST,
            ..record
        };
    }

    let scale = motion.to.scale;
    let center = shape.center + travelled(collider.velocity, clock);
    let movement = Movement::of(collider, center, motion);
    let moves = movement.velocity != Vec3::ZERO || movement.spin != Vec3::ZERO;
    let is_centred_ball = shape.rounding > 0.0 && movement.pivot == center;
    let turns = movement.spin != Vec3::ZERO && !is_centred_ball;
    let own_rotation = turned(collider.angular_velocity, clock) * euler(collider.rotation) * shape.rotation;
    let offset = own_rotation.inverse() * (center - movement.pivot);
    let placed =
        |corner: Vec3| ((corner + offset) * scale).clamp(Vec3::splat(-VAST), Vec3::splat(VAST)).into();
    let record = Collider {
        traits: record.traits
            | if moves { COLLIDER_MOVES } else { 0 }
            | if turns { COLLIDER_TURNS } else { 0 },
        rotation: (motion.to.rotation * own_rotation).normalize().into(),
        pivot: motion.to.point(movement.pivot).into(),
        low: placed(shape.low),
        high: placed(shape.high),
        rounding: shape.rounding * scale,
        // A small collider is the easier to get out of. Of two alike, the one that stands still holds.
        rank: shape.width() * scale * if moves { 0.5 } else { 1.0 },
        velocity: movement.velocity.into(),
        spin: movement.spin.into(),
        speed: movement.velocity.length(),
        turn_rate: if turns { movement.spin.length() } else { 0.0 },
        ..record
    };
    with_cells(record, &collider.solid, relief, (shape.high - shape.low) * scale)
}

fn with_cells(record: Collider, solid: &Solid, relief: Relief, size: Vec3) -> Collider {
    match solid {
        Solid::Heightfield { heights, .. } => {
            let cell = size / (glam::UVec3::from(heights.size()).as_vec3() - 1.0).max(Vec3::ONE);
            let density = cell.recip().with_y(size.y).into();
            let slopes = |rises: Vec3| (rises * size.y / cell).with_y(0.0).length();
            // As many cells as it takes the slope to change by a half.
            let flat_cells = (0.5 / slopes(relief.sharpest)).clamp(0.5, 64.0);
            let detail = cell.x.min(cell.z) * flat_cells;
            Collider {
                cells: heights.size(),
                density,
                detail,
                caution: slopes(relief.steepest).hypot(1.0).recip(),
                ..record
            }
        }
        Solid::Sdf { distances, .. } => {
            let cell = size / glam::UVec3::from(distances.size()).as_vec3();
            let slope = (relief.usual_rise / cell.element_product().cbrt()).max(1e-20);
            Collider {
                cells: distances.size(),
                density: cell.recip().into(),
                detail: cell.min_element(),
                caution: 0.5,
                slope,
                ..record
            }
        }
        _ => record,
    }
}
