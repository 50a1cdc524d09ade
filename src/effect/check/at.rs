//! Checks of single values, whose errors name the key.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::limits::{ANY, MAX_LIST, TINY};
use crate::EffectError;
use crate::effect::{Between, Keyframe};

pub(super) type Checked = Result<(), EffectError>;

/// The path of the table that is being checked, as in `emitter.0`. It is empty at the top of a file.
pub(super) struct At(pub String);

impl At {
    pub fn key(&self, key: impl Display) -> At {
        At(if self.0.is_empty() { key.to_string() } else { format!("{}.{key}", self.0) })
    }

    pub fn ensure(&self, key: &str, holds: bool, message: impl Display) -> Checked {
        if holds { Ok(()) } else { Err(EffectError::new(self.key(key).0, message.to_string())) }
    }

    pub fn number(&self, key: &str, value: f32, range: RangeInclusive<f32>) -> Checked {
        let low = range.start();
        let high = range.end();
        self.ensure(key, value.is_finite(), format_args!("must be a finite number, not {value}"))?;
        self.ensure(key, value >= *low, format_args!("must be at least {low}, not {value}"))?;
        self.ensure(key, value <= *high, format_args!("must be at most {high}, not {value}"))
    }

    pub fn numbers(&self, key: &str, values: &[f32], range: RangeInclusive<f32>) -> Checked {
        for &value in values {
            self.number(key, value, range.clone())?;
        }
        Ok(())
    }

    pub fn between(&self, key: &str, Between { min, max }: Between, range: RangeInclusive<f32>) -> Checked {
        self.numbers(key, &[min, max], range)?;
        self.ensure(key, min <= max, format_args!("the range is reversed; write [{max}, {min}]"))
    }

    pub fn direction(&self, key: &str, vector: [f32; 3]) -> Checked {
        self.numbers(key, &vector, ANY)?;
        self.ensure(key, vector.iter().any(|part| part.abs() > 1e-12), "must not be zero")
    }

    /// A box from `min` to `max` that is not flat along the given axes.
    pub fn corners(&self, min: [f32; 3], max: [f32; 3], solid_axes: [bool; 3]) -> Checked {
        self.numbers("min", &min, ANY)?;
        self.numbers("max", &max, ANY)?;
        let is_open = |axis: usize| max[axis] - min[axis] >= if solid_axes[axis] { TINY } else { 0.0 };
        self.ensure(
            "max",
            (0..3).all(is_open),
            format_args!("must be above min on every axis, but {max:?} is not above {min:?}"),
        )
    }

    pub fn each<T>(&self, key: &str, items: &[T], check: impl Fn(&At, &T) -> Checked) -> Checked {
        let count = items.len();
        self.ensure(
            key,
            count <= MAX_LIST,
            format_args!("has {count} entries, and the limit is {MAX_LIST}"),
        )?;
        for (index, item) in items.iter().enumerate() {
            check(&self.key(key).key(index), item)?;
        }
        Ok(())
    }

    pub fn curve<T>(
        &self,
        key: &str,
        keys: &[Keyframe<T>],
        check: impl Fn(&At, &str, &T) -> Checked,
    ) -> Checked {
        self.ensure(key, !keys.is_empty(), "needs at least one keyframe")?;
        self.each(key, keys, |at, keyframe| {
            at.number("at", keyframe.at, 0.0..=1.0)?;
            // A file writes a constant as a bare value, so the error names the curve's own key.
            if keys.len() == 1 {
                check(self, key, &keyframe.value)
            } else {
                check(at, "value", &keyframe.value)
            }
        })?;
        self.ensure(key, keys.is_sorted_by_key(|keyframe| keyframe.at), "keyframes must be in order of `at`")
    }
}
