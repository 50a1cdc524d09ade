//! What makes a force or a collider wrong.

use super::at::{At, Checked};
use super::limits::{ABOVE_ZERO, ANY, POSITIVE};
use crate::effect::{Attractor, Collider, FieldMode, Force, Solid, Vortex};

pub(super) fn check_force(at: &At, force: &Force) -> Checked {
    match *force {
        Force::Gravity(acceleration) => at.numbers("acceleration", &acceleration, ANY),
        Force::Drag(coefficient) => at.number("coefficient", coefficient, ANY),
        Force::Wind { velocity, coefficient } => {
            at.numbers("velocity", &velocity, ANY)?;
            at.number("coefficient", coefficient, ANY)
        }
        Force::Attractor(Attractor { position, strength, radius, softening }) => {
            at.numbers("position", &position, ANY)?;
            at.number("strength", strength, ANY)?;
            at.numbers("radius", radius.as_slice(), ABOVE_ZERO)?;
            at.number("softening", softening, POSITIVE)
        }
        Force::Vortex(Vortex { position, axis, strength, pull, radius }) => {
            at.numbers("position", &position, ANY)?;
            at.direction("axis", axis)?;
            at.number("strength", strength, ANY)?;
            at.number("pull", pull, ANY)?;
            at.numbers("radius", radius.as_slice(), ABOVE_ZERO)
        }
        Force::Field(ref field) => {
            at.number(
                "strength",
                field.strength,
                if field.mode == FieldMode::Flow { POSITIVE } else { ANY },
            )?;
            at.number("scale", field.scale, ANY)?;
            at.corners(field.min, field.max, [true; 3])?;
            at.number("resolution", field.resolution as f32, 2.0..=128.0)?;
            at.numbers("rotation", &field.rotation, ANY)?;
            at.numbers("scroll", &field.scroll, ANY)?;
            at.numbers("sway", &field.sway, ANY)?;
            at.numbers("sway_rate", &field.sway_rate, ANY)
        }
        Force::Qualified(ref qualified) => {
            let is_nested = matches!(qualified.force, Force::Qualified(_));
            at.ensure("type", !is_nested, "a qualified force cannot hold another")?;
            check_force(at, &qualified.force)
        }
    }
}

/// Those that a force or a collider names must be among the effect's.
pub(super) fn check_emitters(at: &At, named: Option<&[String]>, names: &[String]) -> Checked {
    at.each("emitters", named.unwrap_or_default(), |_, name| {
        let message = format_args!("no emitter of this effect is called {name:?}; there are {names:?}");
        at.ensure("emitters", names.contains(name), message)
    })
}

pub(super) fn check_collider(at: &At, collider: &Collider) -> Checked {
    at.numbers("rotation", &collider.rotation, ANY)?;
    at.numbers("velocity", &collider.velocity, ANY)?;
    at.numbers("angular_velocity", &collider.angular_velocity, ANY)?;
    at.number("bounce", collider.bounce, 0.0..=1.0)?;
    at.number("friction", collider.friction, 0.0..=1.0)?;
    check_solid(at, &collider.solid)
}

pub(super) fn check_solid(at: &At, solid: &Solid) -> Checked {
    match *solid {
        Solid::Plane { point, normal } => {
            at.numbers("point", &point, ANY)?;
            at.direction("normal", normal)
        }
        Solid::Sphere { center, radius } => {
            at.numbers("center", &center, ANY)?;
            at.number("radius", radius, POSITIVE)
        }
        Solid::Box { center, size } => {
            at.numbers("center", &center, ANY)?;
            at.numbers("size", &size, POSITIVE)
        }
        Solid::Heightfield { ref heights, min, max } => {
            at.ensure("file", heights.size()[1] == 1, "heights must be one layer, with a size of 1 along Y")?;
            at.corners(min, max, [true, false, true])
        }
        Solid::Sdf { min, max, .. } => at.corners(min, max, [true; 3]),
        Solid::Depth { thickness } => at.number("thickness", thickness, ABOVE_ZERO),
    }
}
