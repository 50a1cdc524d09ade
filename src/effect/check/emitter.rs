//! Keys of an emitter that do not go together.

use super::at::{At, Checked};
use crate::effect::keys::Typed;
use crate::effect::{Burst, Emitter, Launch, Shape, Shaping};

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
    Ok(())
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
