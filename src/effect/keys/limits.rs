//! The ranges that an effect's numbers and lists must keep to.

use std::ops::RangeInclusive;

/// The most emitters, forces, colliders, bursts or keyframes in one list. Shaders loop over most of these.
pub(crate) const MAX_LIST: usize = 256;
/// The largest size of any number. It keeps every product in the shaders finite.
pub(crate) const HUGE: f32 = 1e9;
/// The smallest value of a number that must not be zero.
pub(crate) const TINY: f32 = 1e-6;
pub(crate) const ABOVE_ZERO: RangeInclusive<f32> = TINY..=HUGE;
pub(crate) const ANY: RangeInclusive<f32> = -HUGE..=HUGE;
/// Zero is allowed.
pub(crate) const POSITIVE: RangeInclusive<f32> = 0.0..=HUGE;
pub(crate) const SHARE: RangeInclusive<f32> = 0.0..=1.0;
/// Up to the largest number of half precision, in which sprites carry their colour.
const LIGHT: RangeInclusive<f32> = 0.0..=65504.0;

/// What every number of a key's value must keep to.
#[derive(Clone, Default)]
pub(crate) enum Limits {
    /// Any whole number, or any other within [`HUGE`].
    #[default]
    None,
    Range(RangeInclusive<f32>),
    Count(RangeInclusive<u32>),
    /// A vector that is not zero.
    Direction,
    /// Three of [`LIGHT`], and any alpha. A file may write it in any of a colour's forms.
    Color,
    /// A [`POSITIVE`] curve over m/s, and not over a share.
    BySpeed,
}

impl Limits {
    pub fn range(&self) -> RangeInclusive<f32> {
        match self {
            Self::Range(range) => range.clone(),
            Self::Color => LIGHT,
            Self::BySpeed => POSITIVE,
            Self::None | Self::Count(_) | Self::Direction => ANY,
        }
    }

    /// For a whole number.
    pub fn count(&self) -> RangeInclusive<u32> {
        if let Self::Count(range) = self { range.clone() } else { 0..=u32::MAX }
    }

    /// For the `at` of a curve's keyframes.
    pub fn range_of_keyframes(&self) -> RangeInclusive<f32> {
        if let Self::BySpeed = self { POSITIVE } else { SHARE }
    }
}

impl From<RangeInclusive<f32>> for Limits {
    fn from(range: RangeInclusive<f32>) -> Self {
        Self::Range(range)
    }
}

impl From<RangeInclusive<u32>> for Limits {
    fn from(range: RangeInclusive<u32>) -> Self {
        Self::Count(range)
    }
}
