//! How each type of value is held against the limits of its key.

use super::at::{At, Check, Checked};
use crate::assets::{Bitmap, Grid, Mesh};
use crate::effect::keys::Keyword;
use crate::effect::keys::limits::Limits;
use crate::effect::{Aspect, Between, Frame, Keyframe, Picture, Rate, SortPasses, Sprite, Vectors};

macro_rules! without_limits {
    ($($type:ty),*) => {$(
        impl Check for $type {
            fn check(&self, _: &At, _: &str, _: &Limits) -> Checked {
                Ok(())
            }
        }
    )*};
}

without_limits!(bool, String, Bitmap, Grid<f32>, Mesh, Picture, Vectors, Frame, SortPasses);

impl<T: Keyword> Check for T {
    fn check(&self, _: &At, _: &str, _: &Limits) -> Checked {
        Ok(())
    }
}

impl Check for f32 {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        at.number(key, *self, limits.range())
    }
}

impl Check for u32 {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        let range = limits.count();
        let message = format_args!("must be from {} to {}, not {self}", range.start(), range.end());
        at.ensure(key, range.contains(self), message)
    }
}

impl<const N: usize> Check for [f32; N] {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        self.iter().try_for_each(|part| part.check(at, key, limits))?;
        match (limits, self.get(3)) {
            (Limits::Direction, _) => {
                at.ensure(key, self.iter().any(|part| part.abs() > 1e-12), "must not be zero")
            }
            (Limits::Color, Some(&alpha)) => {
                at.ensure(key, alpha <= 1.0, format_args!("alpha must be at most 1, not {alpha}"))
            }
            _ => Ok(()),
        }
    }
}

impl Check for Between {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        [self.min, self.max].check(at, key, limits)?;
        at.in_order(key, self.min, self.max)
    }
}

impl Check for Rate {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        if let Self::PerSecond(rate) = self { rate.check(at, key, limits) } else { Ok(()) }
    }
}

impl Check for Aspect {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        if let Self::Ratio(ratio) = self { ratio.check(at, key, limits) } else { Ok(()) }
    }
}

impl Check for Sprite {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        if let Self::Sheet(sheet) = self { sheet.check(at, key, limits) } else { Ok(()) }
    }
}

impl<T: Check> Check for Option<T> {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        self.iter().try_for_each(|value| value.check(at, key, limits))
    }
}

impl<T: Check> Check for Vec<T> {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        at.each(key, self, |at, item| item.check(at, "", limits))
    }
}

impl<T: Check> Check for Vec<Keyframe<T>> {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        at.ensure(key, !self.is_empty(), "needs at least one keyframe")?;
        at.each(key, self, |within, keyframe| {
            within.number("at", keyframe.at, limits.range_of_keyframes())?;
            // A file writes a constant as a bare value, so the error names the curve's own key.
            match self.len() {
                1 => keyframe.value.check(at, key, limits),
                _ => keyframe.value.check(within, "value", limits),
            }
        })?;
        at.ensure(key, self.is_sorted_by_key(|keyframe| keyframe.at), "keyframes must be in order of `at`")
    }
}
