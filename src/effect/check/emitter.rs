//! Keys of an emitter that do not go together.

use super::at::{At, Checked};
use crate::effect::keys::Typed;
use crate::effect::{
    Blend, Burst, Draw, Emitter, Frame, Launch, Lighting, Picture, Rate, Shape, Shaping, Sheet, Sort, Sprite,
    SystemDesc,
};

pub(super) fn check_emitter(at: &At, emitter: &Emitter) -> Checked {
    check_times(at, emitter)?;
    check_shape(&at.key("shape"), emitter.shape, &emitter.shaping)?;
    at.ensure(
        "tilt",
        emitter.tilt == 0.0 || emitter.launch != Launch::Direction,
        "needs launch = \"outward\" or \"tangent\", not launch = \"direction\"",
    )?;
    if let Some(velocity) = emitter.random_velocity {
        at.key("random_velocity").corners(velocity.min, velocity.max, [false; 3])?;
    }
    check_looks(at, emitter)
}

fn check_times(at: &At, emitter: &Emitter) -> Checked {
    at.ensure(
        "rate_over_time",
        emitter.rate_over_time.len() == 1 || emitter.duration.is_some(),
        "needs `duration`, over which the curve runs",
    )?;
    if let (Some(duration), Some(period)) = (emitter.duration, emitter.loop_period) {
        at.ensure(
            "duration",
            duration <= period,
            format_args!("{duration} s is longer than loop = {period}"),
        )?;
    }
    at.each("bursts", &emitter.bursts, |at, burst| check_burst(at, burst, emitter.loop_period))
}

fn check_burst(at: &At, burst: &Burst, period: Option<f32>) -> Checked {
    at.in_order("count", burst.count, burst.max_count.unwrap_or(burst.count))?;
    at.ensure(
        "times",
        burst.times.is_none() || burst.every.is_some(),
        "needs `every`, the seconds between the bursts",
    )?;
    let Some(period) = period else { return Ok(()) };
    let time = burst.time;
    at.ensure("time", time < period, format_args!("{time} s is not within loop = {period}"))?;
    let last = time + burst.every.unwrap_or(0.0) * burst.times.unwrap_or(0).saturating_sub(1) as f32;
    at.ensure("times", last < period, format_args!("the last, at {last} s, is not within loop = {period}"))
}

fn check_shape(at: &At, shape: Shape, shaping: &Shaping) -> Checked {
    let name = shape.type_name();
    at.ensure(
        "arc",
        shaping.arc == 360.0 || shape.is_round(),
        format_args!("needs a round shape, not \"{name}\""),
    )?;
    for (key, owner, is_given) in
        [("file", Shape::Mesh, shaping.mesh.is_some()), ("list", Shape::Points, !shaping.points.is_empty())]
    {
        let needed = owner.type_name();
        at.ensure(
            key,
            !is_given || shape == owner,
            format_args!("needs type = \"{needed}\", not \"{name}\""),
        )?;
        at.ensure(
            key,
            is_given || shape != owner,
            format_args!("type = \"{needed}\" needs a `{key}` to give birth on"),
        )?;
    }
    match shape {
        Shape::Ring { radius, inner_radius: Some(inner) } => {
            at.ensure("inner_radius", inner <= radius, format_args!("{inner} is more than radius = {radius}"))
        }
        Shape::Torus { radius, thickness } => at.ensure(
            "thickness",
            thickness <= 2.0 * radius,
            format_args!(
                "{thickness} is more than twice radius = {radius}, so the tube would overlap itself"
            ),
        ),
        _ => Ok(()),
    }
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
    if let Some([start, end]) = emitter.near_fade {
        at.in_order("near_fade", start, end)?;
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
    )
}

fn check_sheet(at: &At, sheet: &Sheet) -> Checked {
    // A cell needs at least one pixel of each image.
    let mut most = [u32::MAX; 2];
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
