//! The ranges that an effect's numbers and lists must keep to.

use std::ops::RangeInclusive;

/// The most emitters, forces, colliders, bursts or keyframes in one list. Shaders loop over most of these.
pub(in crate::effect) const MAX_LIST: usize = 256;
/// The largest size of any number. It keeps every product in the shaders finite.
pub(super) const HUGE: f32 = 1e9;
/// The smallest value of a number that must not be zero.
pub(super) const TINY: f32 = 1e-6;
pub(super) const ABOVE_ZERO: RangeInclusive<f32> = TINY..=HUGE;
pub(super) const ANY: RangeInclusive<f32> = -HUGE..=HUGE;
/// Zero is allowed.
pub(super) const POSITIVE: RangeInclusive<f32> = 0.0..=HUGE;
/// The largest number of half precision, in which sprites carry their colour.
pub(super) const BRIGHTEST: f32 = 65504.0;
