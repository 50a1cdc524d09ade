//! What makes an effect or its settings wrong, whether it came from a file or from code.

mod emitter;
mod settings;
mod surroundings;

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{Between, Effect, Keyframe, Solid, Source, SystemDesc};
use crate::EffectError;
use emitter::{check_emitter, check_path};
use surroundings::{check_collider, check_force};

type Checked = Result<(), EffectError>;

/// Of emitters, forces, colliders, bursts or keyframes. Shaders loop over most of these.
pub(super) const MAX_LIST: usize = 256;
/// Keeps every product in the shaders finite.
const HUGE: f32 = 1e9;
const TINY: f32 = 1e-6;
const ABOVE_ZERO: RangeInclusive<f32> = TINY..=HUGE;
const ANY: RangeInclusive<f32> = -HUGE..=HUGE;
const POSITIVE: RangeInclusive<f32> = 0.0..=HUGE;
/// Sprites carry colour in half precision.
const BRIGHTEST: f32 = 65504.0;

/// The path of a key, for error messages.
struct At(String);

impl At {
    fn key(&self, key: impl Display) -> At {
        At(if self.0.is_empty() { key.to_string() } else { format!("{}.{key}", self.0) })
    }

    fn ensure(&self, key: &str, holds: bool, message: impl Display) -> Checked {
        if holds { Ok(()) } else { Err(EffectError::new(self.key(key).0, message.to_string())) }
    }

    fn number(&self, key: &str, value: f32, range: RangeInclusive<f32>) -> Checked {
        let (low, high) = (range.start(), range.end());
        self.ensure(key, value.is_finite(), format_args!("must be a finite number, not {value}"))?;
        self.ensure(key, value >= *low, format_args!("must be at least {low}, not {value}"))?;
        self.ensure(key, value <= *high, format_args!("must be at most {high}, not {value}"))
    }

    fn numbers(&self, key: &str, values: &[f32], range: RangeInclusive<f32>) -> Checked {
        values.iter().try_for_each(|&value| self.number(key, value, range.clone()))
    }

    fn between(&self, key: &str, Between { min, max }: Between, range: RangeInclusive<f32>) -> Checked {
        self.numbers(key, &[min, max], range)?;
        self.ensure(key, min <= max, format_args!("the range is reversed; write [{max}, {min}]"))
    }

    fn direction(&self, key: &str, vector: [f32; 3]) -> Checked {
        self.numbers(key, &vector, ANY)?;
        self.ensure(key, vector.iter().any(|part| part.abs() > 1e-12), "must not be zero")
    }

    /// A box from `min` to `max` that is not flat along the given axes.
    fn corners(&self, min: [f32; 3], max: [f32; 3], solid_axes: [bool; 3]) -> Checked {
        self.numbers("min", &min, ANY)?;
        self.numbers("max", &max, ANY)?;
        let is_open = |axis: usize| max[axis] - min[axis] >= if solid_axes[axis] { TINY } else { 0.0 };
        self.ensure(
            "max",
            (0..3).all(is_open),
            format_args!("must be above min on every axis, but {max:?} is not above {min:?}"),
        )
    }

    fn each<T>(&self, key: &str, items: &[T], check: impl Fn(&At, &T) -> Checked) -> Checked {
        let count = items.len();
        self.ensure(
            key,
            count <= MAX_LIST,
            format_args!("has {count} entries, and the limit is {MAX_LIST}"),
        )?;
        items.iter().enumerate().try_for_each(|(index, item)| check(&self.key(key).key(index), item))
    }

    fn curve<T>(&self, key: &str, keys: &[Keyframe<T>], check: impl Fn(&At, &str, &T) -> Checked) -> Checked {
        self.ensure(key, !keys.is_empty(), "needs at least one keyframe")?;
        self.each(key, keys, |at, keyframe| {
            at.number("at", keyframe.at, 0.0..=1.0)?;
            if keys.len() == 1 {
                check(self, key, &keyframe.value)
            } else {
                check(at, "value", &keyframe.value)
            }
        })?;
        self.ensure(key, keys.is_sorted_by_key(|keyframe| keyframe.at), "keyframes must be in order of `at`")
    }
}

impl Effect {
    /// Finds values out of range, and what a system with these settings cannot play.
    pub fn check(&self, system: &SystemDesc) -> Result<(), EffectError> {
        let at = At(String::new());
        at.each("emitter", &self.emitters, |at, emitter| {
            check_emitter(at, emitter, system.source)?;
            check_path(at, emitter, system)
        })?;
        at.each("force", &self.forces, check_force)?;
        at.each("collider", &self.colliders, |at, collider| {
            let reads_depth = matches!(collider.solid, Solid::Depth { .. });
            at.ensure("type", !(reads_depth && system.fused), "fused takes no collider of type \"depth\"")?;
            check_collider(at, collider)
        })?;
        for (list, count) in [("force", self.forces.len()), ("collider", self.colliders.len())] {
            at.ensure(
                list,
                system.source != Source::Host || count == 0,
                "host-fed sprites are moved by the host alone",
            )?;
        }
        if system.source == Source::Stateless {
            let forces = self
                .forces
                .iter()
                .enumerate()
                .filter(|(_, force)| !force.is_steady())
                .map(|(index, force)| ("force", index, force.name()));
            let colliders = self
                .colliders
                .iter()
                .enumerate()
                .map(|(index, collider)| ("collider", index, collider.solid.name()));
            if let Some((list, index, name)) = forces.chain(colliders).next() {
                let message = format_args!(
                    "a {list} of type \"{name}\" has no closed form, which source = \"stateless\" needs"
                );
                at.key(list).key(index).ensure("type", false, message)?;
            }
        }

        let message = self.prewarm_problem(system, system.prewarm);
        at.ensure("system.prewarm", message.is_none(), message.unwrap_or_default())?;

        let names: Vec<_> =
            self.emitters.iter().enumerate().map(|(index, emitter)| emitter.name_at(index)).collect();
        for (index, name) in names.iter().enumerate() {
            let message = format_args!("an earlier emitter is also called {name:?}");
            at.key("emitter").key(index).ensure("name", !names[..index].contains(name), message)?;
        }
        at.ensure(
            "emitter.1",
            system.source != Source::Stream || self.emitters.len() <= 1,
            "source = \"stream\" takes one emitter; use source = \"pool\" for more",
        )
    }
}
