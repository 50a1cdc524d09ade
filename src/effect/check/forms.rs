//! The keys that a trail, a ribbon or a mesh has no use for, and the settings that cannot draw them.

use super::at::{At, Checked};
use super::looks::check_sheet;
use crate::effect::{Blend, Draw, Emitter, Facing, Sort, Sprite, SystemDesc, departs_from_one};

pub(super) fn check_forms(at: &At, emitter: &Emitter, system: &SystemDesc) -> Checked {
    if let Some(trail) = &emitter.trail {
        check_strip(at, "trail", trail.sprite.as_ref(), system)?;
        if let Some(Sprite::Sheet(sheet)) = &trail.sprite {
            check_sheet(&at.key("trail.sprite"), sheet)?;
        }
    }
    if emitter.ribbon {
        check_strip(at, "ribbon", Some(&emitter.sprite), system)?;
        check_ribbon(at, emitter)?;
    }
    match &emitter.mesh {
        Some(model) => check_mesh(at, emitter, model.opaque),
        None => Ok(()),
    }
}

fn check_strip(at: &At, key: &str, sprite: Option<&Sprite>, system: &SystemDesc) -> Checked {
    at.ensure(
        key,
        system.draw != Draw::Points,
        format_args!("draw = \"points\" takes no {key}; use \"quads\""),
    )?;
    at.ensure(
        key,
        system.sort != Sort::OddEven,
        format_args!("sort = \"odd-even\" keeps an order of particles alone, and takes no {key}"),
    )?;
    at.ensure(
        key,
        !matches!(sprite, Some(Sprite::Volume(_))),
        format_args!("a {key} is flat, and takes no volume"),
    )
}

/// The first of these keys that is used is an error.
fn refuse(at: &At, owner: &str, keys: &[(&str, bool)]) -> Checked {
    keys.iter()
        .try_for_each(|&(key, is_used)| at.ensure(key, !is_used, format_args!("{owner} takes no {key}")))
}

fn check_ribbon(at: &At, emitter: &Emitter) -> Checked {
    let keys = [
        ("trail", emitter.trail.is_some()),
        ("mesh", emitter.mesh.is_some()),
        ("aspect", emitter.aspects() != 1.0.into()),
        ("aspect_over_life", departs_from_one(&emitter.aspect_over_life)),
        ("pivot", emitter.pivot != [0.0; 2]),
        ("flip", emitter.flip != [0.0; 2]),
        ("angle", emitter.angle != 0.0.into()),
        ("spin", emitter.spin != 0.0.into()),
        ("tumble", emitter.tumble != 0.0.into()),
        ("stretch", emitter.stretch != 0.0),
    ];
    refuse(at, "a ribbon", &keys)?;
    at.ensure("facing", emitter.facing != Facing::Velocity, "a ribbon takes no facing = \"velocity\"")
}

fn check_mesh(at: &At, emitter: &Emitter, is_opaque: bool) -> Checked {
    // Its trail may have a use for the rest.
    let alone = emitter.trail.is_none();
    let keys = [
        ("sprite", emitter.sprite != Sprite::Disc),
        ("pivot", emitter.pivot != [0.0; 2]),
        ("flip", emitter.flip != [0.0; 2]),
        ("stretch", emitter.stretch != 0.0),
        ("mask", alone && emitter.mask.is_some()),
        ("erosion", alone && emitter.erodes()),
        ("ramp", alone && emitter.ramp.is_some()),
        ("soft", alone && emitter.soft != 0.0),
        ("sort_offset", alone && emitter.sort_offset != 0.0),
        ("near_fade", alone && is_opaque && emitter.near_fade.is_some()),
    ];
    refuse(at, if is_opaque { "an opaque mesh" } else { "a mesh" }, &keys)?;
    let Emitter { facing, blend, .. } = *emitter;
    at.ensure(
        "facing",
        !matches!(facing, Facing::Eye | Facing::Axis),
        format_args!("a mesh stands upright or faces its velocity, and takes no facing = \"{facing}\""),
    )?;
    at.ensure(
        "blend",
        !(alone && is_opaque) || blend == Blend::Alpha,
        format_args!("blend = \"{blend}\" needs a mesh with opaque = false"),
    )
}
