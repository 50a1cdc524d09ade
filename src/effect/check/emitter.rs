//! What makes an emitter wrong.

use super::at::{At, Checked};
use super::limits::{ABOVE_ZERO, ANY, BRIGHTEST, MAX_LIST, POSITIVE};
use crate::effect::{
    Blend, Draw, Emitter, Frame, Lighting, Picture, Rate, Shape, Sheet, Sort, Source, Sprite, SystemDesc,
};

pub(super) fn check_emitter(at: &At, emitter: &Emitter, source: Source) -> Checked {
    at.numbers("position", &emitter.position, ANY)?;
    at.numbers("velocity", &emitter.velocity, ANY)?;
    at.numbers("angular_velocity", &emitter.angular_velocity, ANY)?;
    at.number("inherit_velocity", emitter.inherit_velocity, -1e3..=1e3)?;
    at.between("mass", emitter.mass, ABOVE_ZERO)?;
    at.number("collision_radius", emitter.collision_radius, POSITIVE)?;
    match emitter.shape {
        Shape::Point => {}
        Shape::Sphere(radius) | Shape::SphereSurface(radius) | Shape::Disc(radius) => {
            at.number("shape.radius", radius, POSITIVE)?;
        }
        Shape::Box(size) => at.numbers("shape.size", &size, POSITIVE)?,
        Shape::Line(to) => at.numbers("shape.to", &to, ANY)?,
    }
    match emitter.rate {
        Rate::PerSecond(rate) => at.number("rate", rate, POSITIVE)?,
        Rate::Fill => {
            let message =
                format_args!("rate = \"fill\" needs source = \"stream\", not source = \"{source}\"");
            at.ensure("rate", source == Source::Stream, message)?;
        }
    }
    at.each("bursts", &emitter.bursts, |at, burst| {
        at.number("time", burst.time, POSITIVE)?;
        at.numbers("every", burst.every.as_slice(), ABOVE_ZERO)?;
        at.ensure(
            "times",
            burst.times.is_none() || burst.every.is_some(),
            "needs `every`, the seconds between the bursts",
        )
    })?;
    at.numbers("direction", &emitter.direction, ANY)?;
    at.number("spread", emitter.spread, 0.0..=360.0)?;
    at.between("speed", emitter.speed, ANY)?;
    at.between("life", emitter.life, POSITIVE)?;
    at.between("size", emitter.size, POSITIVE)?;
    check_looks(at, emitter)
}

/// Refuses an emitter that the system's `draw` or `fused` setting cannot show.
pub(super) fn check_path(at: &At, emitter: &Emitter, system: &SystemDesc) -> Checked {
    let blend = emitter.blend;
    at.ensure(
        "blend",
        system.draw != Draw::Splat || blend != Blend::Alpha,
        "draw = \"splat\" keeps no order, which blend = \"alpha\" needs",
    )?;
    if system.fused {
        at.ensure("rate", emitter.rate == Rate::Fill, "fused needs rate = \"fill\"")?;
        at.ensure("blend", blend != Blend::Multiply, "fused takes no blend = \"multiply\"")?;
        at.ensure(
            "blend",
            blend != Blend::Alpha || system.sort == Sort::None,
            "fused cannot sort, so blend = \"alpha\" needs sort = \"none\"",
        )?;
    }
    Ok(())
}

fn check_looks(at: &At, emitter: &Emitter) -> Checked {
    at.between("angle", emitter.angle, ANY)?;
    at.between("spin", emitter.spin, ANY)?;
    at.number("spin_damping", emitter.spin_damping, POSITIVE)?;
    at.number("stretch", emitter.stretch, POSITIVE)?;
    at.number("soft", emitter.soft, POSITIVE)?;
    if let Some(fade) = emitter.near_fade {
        at.between("near_fade", fade.into(), POSITIVE)?;
    }
    let mut has_normal_map = false;
    if let Sprite::Sheet(sheet) = &emitter.sprite {
        check_sheet(&at.key("sprite"), sheet)?;
        has_normal_map = sheet.normal_map.is_some();
    }
    at.ensure(
        "lighting",
        has_normal_map || emitter.lighting != Lighting::NormalMap,
        "lighting = \"normal-map\" needs a sprite with a normal_map",
    )?;
    at.curve("opacity", &emitter.opacity, |at, key, &opacity| at.number(key, opacity, 0.0..=1.0))?;
    at.curve("size_over_life", &emitter.size_over_life, |at, key, &growth| at.number(key, growth, POSITIVE))?;
    at.curve("emissive", &emitter.emissive, |at, key, color| at.numbers(key, color, 0.0..=BRIGHTEST))?;
    at.curve("color", &emitter.color, |at, key, color| {
        at.numbers(key, color, 0.0..=BRIGHTEST)?;
        at.ensure(key, color[3] <= 1.0, format_args!("alpha must be at most 1, not {}", color[3]))
    })
}

fn check_sheet(at: &At, sheet: &Sheet) -> Checked {
    // A cell needs at least one pixel of each image.
    let mut most = [MAX_LIST as u32; 2];
    let mut limit_to = |size: [u32; 2]| most = [most[0].min(size[0]), most[1].min(size[1])];
    if let Picture::Bitmap(bitmap) = &sheet.picture {
        limit_to(bitmap.size());
    }
    if let Some(normal_map) = &sheet.normal_map {
        limit_to(normal_map.size());
    }
    at.number("columns", sheet.columns as f32, 1.0..=most[0] as f32)?;
    at.number("rows", sheet.rows as f32, 1.0..=most[1] as f32)?;
    if let Frame::Cell(cell) = sheet.frame {
        at.number("frame", cell as f32, 0.0..=(sheet.columns * sheet.rows - 1) as f32)?;
    }
    let is_own = matches!(sheet.picture, Picture::Bitmap(_));
    at.ensure(
        "fit",
        is_own || !sheet.fit,
        "needs a sprite from a file, since the host's image cannot be read",
    )?;
    at.ensure(
        "normal_map",
        is_own || sheet.normal_map.is_none(),
        "needs a sprite from a file, and not the host's image",
    )
}
