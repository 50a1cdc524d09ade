//! What makes an emitter's `from` wrong: its own keys, those beside it, and the line that it stands in.

use super::at::{At, Checked};
use crate::effect::{Effect, Emitter, GENERATIONS, Parent, Rate, Trigger, departs_from_one};

pub(super) fn check_child(at: &At, emitter: &Emitter) -> Checked {
    let Some(parent) = &emitter.from else { return Ok(()) };
    check_parent(&at.key("from"), parent)?;
    let timed = [
        ("rate", emitter.rate != Rate::PerSecond(0.0)),
        ("rate_per_metre", emitter.rate_per_metre != 0.0),
        ("bursts", !emitter.bursts.is_empty()),
        ("delay", emitter.delay != 0.0),
        ("duration", emitter.duration.is_some()),
        ("loop", emitter.loop_period.is_some()),
        ("rate_over_time", departs_from_one(&emitter.rate_over_time)),
    ];
    for (key, is_used) in timed {
        let message =
            format_args!("with `from`, its `count` and `every` say how many are born, and {key} has no say");
        at.ensure(key, !is_used, message)?;
    }
    at.ensure(
        "inherit_velocity",
        emitter.inherit_velocity == 0.0,
        "with `from`, a child inherits from its parent: put inherit_velocity inside `from`",
    )
}

fn check_parent(at: &At, parent: &Parent) -> Checked {
    at.in_order("count", parent.count, parent.most())?;
    let on = parent.on;
    match on {
        Trigger::Time => {
            at.ensure("every", parent.every.is_some(), "on = \"time\" needs `every`, in seconds")
        }
        Trigger::Distance => {
            at.ensure("every", parent.every.is_some(), "on = \"distance\" needs `every`, in metres")
        }
        _ => at.ensure(
            "every",
            parent.every.is_none(),
            format_args!("needs on = \"time\" or \"distance\", not on = \"{on}\""),
        ),
    }
}

/// `names` are those of the effect's emitters.
pub(super) fn check_lines(at: &At, effect: &Effect, names: &[String]) -> Checked {
    let at = |index: usize| at.key("emitter").key(index).key("from");
    let chain = |line: &[usize]| {
        line.iter().map(|&index| format!("{:?}", names[index])).collect::<Vec<_>>().join(" from ")
    };
    let lines: Vec<Vec<usize>> =
        (0..names.len()).map(|index| effect.line_of(index).take(names.len() + 1).collect()).collect();
    for (index, line) in lines.iter().enumerate() {
        if let Some(Parent { emitter: wanted, .. }) = &effect.emitters[index].from {
            let message = format_args!("no emitter is called {wanted:?}; there are {names:?}");
            at(index).ensure("emitter", line.len() > 1, message)?;
        }
        if let Some(steps) = line[1..].iter().position(|&ancestor| ancestor == index) {
            let message = format_args!("these emitters form a circle: {}", chain(&line[..steps + 2]));
            return at(index).ensure("emitter", false, message);
        }
    }
    for (index, line) in lines.iter().enumerate() {
        let message =
            format_args!("children go to {GENERATIONS} generations, and this is more: {}", chain(line));
        at(index).ensure("emitter", line.len() <= GENERATIONS + 1, message)?;
    }
    Ok(())
}
