//! Ranges and curves.

/// A number that each particle draws evenly from a range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Between {
    /// The lowest.
    pub min: f32,
    /// The highest.
    pub max: f32,
}

impl Between {
    pub(crate) fn min_and_span(self) -> [f32; 2] {
        [self.min, self.max - self.min]
    }
}

impl From<f32> for Between {
    fn from(value: f32) -> Self {
        Self { min: value, max: value }
    }
}

impl From<[f32; 2]> for Between {
    fn from([min, max]: [f32; 2]) -> Self {
        Self { min, max }
    }
}

/// A point of a curve. Curves are straight between keyframes, and flat outside them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Keyframe<T> {
    /// The share of life, or of whatever else the curve runs over, from 0 to 1. In `size_by_speed`, a speed.
    pub at: f32,
    /// The value then.
    pub value: T,
}

pub(super) type Curve<T> = Vec<Keyframe<T>>;

pub(super) fn constant<T>(value: T) -> Curve<T> {
    vec![Keyframe { at: 0.0, value }]
}

/// Whether multiplying by a curve changes anything.
pub(crate) fn departs_from_one(curve: &[Keyframe<f32>]) -> bool {
    curve.iter().any(|key| key.value != 1.0)
}
