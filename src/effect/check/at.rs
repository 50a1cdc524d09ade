//! Checks of single values, whose errors name the key.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::EffectError;
use crate::effect::keys::limits::{Limits, MAX_LIST, TINY};

pub(crate) type Checked = Result<(), EffectError>;

/// The path of the table that is being checked, as in `emitter.0`. It is empty at the top of a file.
pub(crate) struct At(pub String);

/// A value that can be held against the limits of its key.
pub(crate) trait Check {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked;
}

impl At {
    /// An empty key stays here.
    pub fn key(&self, key: impl Display) -> At {
        At(format!("{}.{key}", self.0).trim_matches('.').to_owned())
    }

    /// The table under a key. What stands under `type` has its keys in this one.
    pub fn table(&self, key: &str) -> At {
        self.key(if key == "type" { "" } else { key })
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
