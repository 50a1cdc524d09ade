//! Checks of single values, whose errors name the key.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::EffectError;
use crate::effect::keys::limits::{Limits, MAX_LIST, TINY};

pub(crate) type Checked = Result<(), EffectError>;

/// The table that is being checked.
#[derive(Default)]
pub(crate) struct At<'a> {
    /// As in `emitter.0`. It is empty at the top of a file.
    path: String,
    /// The paths of the keys that a review has already complained of. They pass every check.
    excused: &'a [String],
}

/// A value that can be held against the limits of its key.
pub(crate) trait Check {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked;
}

impl<'a> At<'a> {
    /// The top of a file.
    #[cfg(feature = "toml")]
    pub fn excusing(excused: &'a [String]) -> Self {
        Self { path: String::new(), excused }
    }

    /// An empty key stays here.
    pub fn key(&self, key: impl Display) -> Self {
        Self { path: format!("{}.{key}", self.path).trim_matches('.').to_owned(), excused: self.excused }
    }

    /// The table under a key. What stands under `type` has its keys in this one.
    pub fn table(&self, key: &str) -> Self {
        self.key(if key == "type" { "" } else { key })
    }

    pub fn ensure(&self, key: &str, holds: bool, message: impl Display) -> Checked {
        if holds {
            return Ok(());
        }
        let path = self.key(key).path;
        if self.excused.contains(&path) { Ok(()) } else { Err(EffectError::new(path, message.to_string())) }
    }

    pub fn number(&self, key: &str, value: f32, range: RangeInclusive<f32>) -> Checked {
        let low = range.start();
        let high = range.end();
        self.ensure(key, value.is_finite(), format_args!("must be a finite number, not {value}"))?;
        self.ensure(key, value >= *low, format_args!("must be at least {low}, not {value}"))?;
        self.ensure(key, value <= *high, format_args!("must be at most {high}, not {value}"))
    }

    pub fn in_order<T: PartialOrd + Display>(&self, key: &str, min: T, max: T) -> Checked {
        self.ensure(key, min <= max, format_args!("the range is reversed; write [{max}, {min}]"))
    }

    /// A box from `min` to `max` that is not flat along the given axes.
    pub fn corners(&self, min: [f32; 3], max: [f32; 3], solid_axes: [bool; 3]) -> Checked {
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
}
