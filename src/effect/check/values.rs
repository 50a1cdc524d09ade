//! How each type of value is held against the limits of its key.

use super::at::{At, Check, Checked};
use crate::assets::{Bitmap, Grid, Mesh};
use crate::effect::keys::limits::{Limits, POSITIVE, SHARE};
use crate::effect::{
    Aspect, Between, Blend, Draw, EventKind, Facing, FieldMode, Filter, Frame, Handedness, Integrator,
    Keyframe, Launch, Lighting, Picture, Rate, Sort, SortBy, SortPasses, Source, Sprite, Trigger, Up,
    Vectors,
};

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
without_limits!(Blend, Draw, Facing, FieldMode, Filter, Integrator, Launch, Lighting, Sort, SortBy, Source);
without_limits!(EventKind, Handedness, Trigger, Up);
#[cfg(feature = "toml")]
without_limits!(crate::effect::ColorFormat);

impl Check for f32 {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        at.number(key, *self, limits.range())
    }
}

impl Check for u32 {
    fn check(&self, at: &At, key: &str, limits: &Limits) -> Checked {
        let Limits::Count(range) = limits else { return Ok(()) };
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
            within.number(
                "at",
                keyframe.at,
                if matches!(limits, Limits::BySpeed) { POSITIVE } else { SHARE },
            )?;
            // A file writes a constant as a bare value, so the error names the curve's own key.
            match self.len() {
                1 => keyframe.value.check(at, key, limits),
                _ => keyframe.value.check(within, "value", limits),
            }
        })?;
        at.ensure(key, self.is_sorted_by_key(|keyframe| keyframe.at), "keyframes must be in order of `at`")
    }
}
