//! What a source cannot do, for lack of storage or of a closed form. A pool does everything.

use super::at::{At, Checked};
use crate::effect::keys::Typed;
use crate::effect::{Effect, Emitter, Rate, SortBy, Source, SystemDesc, Timetable, departs_from_one};

pub(super) fn check_source(at: &At, effect: &Effect, system: &SystemDesc) -> Checked {
    let source = system.source;
    at.each("emitter", &effect.emitters, |at, emitter| {
        let message = format_args!("rate = \"fill\" needs source = \"stream\", not source = \"{source}\"");
        at.ensure("rate", emitter.rate != Rate::Fill || source == Source::Stream, message)?;
        emitter.pool_key().map_or(Ok(()), |key| check_pool_key(at, key, system))
    })?;
    match source {
        Source::Pool => Ok(()),
        Source::Stream => {
            at.each("emitter", &effect.emitters, |at, emitter| check_stream(at, emitter, system))?;
            let message = "source = \"stream\" takes one emitter; use source = \"pool\" for more";
            at.ensure("emitter.1", effect.emitters.len() <= 1, message)
        }
        Source::Stateless => check_closed_form(at, effect),
        Source::Host => {
            let message = "host-fed sprites are moved by the host alone";
            at.ensure("force", effect.forces.is_empty(), message)?;
            at.ensure("collider", effect.colliders.is_empty(), message)
        }
    }
}

fn check_pool_key(at: &At, key: &str, system: &SystemDesc) -> Checked {
    let source = system.source;
    at.ensure(
        key,
        source == Source::Pool,
        format_args!("{key} needs source = \"pool\", not source = \"{source}\""),
    )?;
    let message = format_args!("{key} needs particles to keep their slots, and takes no sort_by = \"cell\"");
    at.ensure(key, key == "mesh" || system.sort_by != SortBy::Cell, message)
}

fn check_stream(at: &At, emitter: &Emitter, system: &SystemDesc) -> Checked {
    let timed = [
        ("delay", emitter.delay != 0.0),
        ("duration", emitter.duration.is_some()),
        ("loop", emitter.loop_period.is_some()),
        ("rate_over_time", departs_from_one(&emitter.rate_over_time)),
        ("rate_per_metre", emitter.rate_per_metre != 0.0),
        ("at_least_one_frame", emitter.at_least_one_frame),
        ("shape.even", emitter.shaping.even),
    ];
    for (key, is_used) in timed {
        let message =
            format_args!("rate = \"fill\" gives birth whenever a particle dies, and takes no {key}");
        at.ensure(key, !is_used || emitter.rate != Rate::Fill, message)?;
    }
    at.ensure(
        "at_least_one_frame",
        !emitter.at_least_one_frame || (system.fixed_step.is_none() && system.settle == 0.0),
        "on source = \"stream\" a birth cannot wait for the frame, so at_least_one_frame takes no fixed_step or settle",
    )?;
    at.ensure(
        "follow",
        emitter.follow == 0.0 || system.settle == 0.0,
        "follow takes no settle, since a particle that is skipped would be left behind",
    )
}

/// A stateless source computes each particle from its age, which rules out colliders and most forces.
fn check_closed_form(at: &At, effect: &Effect) -> Checked {
    let message = |what: &str| format!("{what} has no closed form, which source = \"stateless\" needs");
    at.each("emitter", &effect.emitters, |at, emitter| {
        at.ensure(
            "speed_over_life",
            !departs_from_one(&emitter.speed_over_life),
            message("speed_over_life"),
        )?;
        at.ensure("at_least_one_frame", !emitter.at_least_one_frame, message("at_least_one_frame"))?;
        let longest = Timetable::MOST_RUNS / Timetable::of(emitter).runs_a_second;
        let message = format_args!(
            "source = \"stateless\" keeps a record for each `loop` and each random `count` within a life; {longest:.1} s would fit"
        );
        at.ensure("life", f64::from(emitter.life.max) <= longest, message)
    })?;
    at.each("force", &effect.forces, |at, force| {
        at.ensure("type", force.is_uniform(), message(&format!("a force of type \"{}\"", force.name())))?;
        at.ensure("over_life", force.curve().is_none(), message("over_life"))
    })?;
    at.each("collider", &effect.colliders, |at, collider| {
        at.ensure("type", false, message(&format!("a collider of type \"{}\"", collider.solid.type_name())))
    })
}
