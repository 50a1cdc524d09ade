//! Keys of a force or a collider that do not go together.

use super::at::{At, Checked};
use crate::effect::keys::limits::POSITIVE;
use crate::effect::{Field, FieldMode, Force, Solid};

pub(super) fn check_force(at: &At, force: &Force) -> Checked {
    let plain = force.plain();
    at.ensure("type", !matches!(plain, Force::Qualified(_)), "a qualified force cannot hold another")?;
    if matches!(plain, Force::Brake(_) | Force::Limit(_) | Force::Field(Field { mode: FieldMode::Flow, .. }))
    {
        force
            .curve()
            .unwrap_or_default()
            .iter()
            .try_for_each(|key| at.number("over_life", key.value, POSITIVE))?;
    }
    let Force::Field(field) = plain else { return Ok(()) };
    if field.mode == FieldMode::Flow {
        at.number("strength", field.strength, POSITIVE)?;
    }
    at.corners(field.min, field.max, [true; 3])
}

/// Those that a force or a collider names must be among the effect's.
pub(super) fn check_emitters(at: &At, named: Option<&[String]>, names: &[String]) -> Checked {
    at.each("emitters", named.unwrap_or_default(), |_, name| {
        let message = format_args!("no emitter of this effect is called {name:?}; there are {names:?}");
        at.ensure("emitters", names.contains(name), message)
    })
}

pub(super) fn check_solid(at: &At, solid: &Solid) -> Checked {
    match *solid {
        Solid::Heightfield { ref heights, min, max } => {
            at.ensure("file", heights.size()[1] == 1, "heights must be one layer, with a size of 1 along Y")?;
            at.corners(min, max, [true, false, true])
        }
        Solid::Sdf { min, max, .. } => at.corners(min, max, [true; 3]),
        _ => Ok(()),
    }
}
