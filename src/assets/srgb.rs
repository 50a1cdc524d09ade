//! The sRGB curve.

use std::sync::LazyLock;

pub(crate) fn to_linear(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn from_linear(value: f32) -> f32 {
    if value <= 0.003_130_8 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}

/// The curve both ways, for every value of 16 bits. A power for each channel would be most of a load's time.
pub(super) static TO_LINEAR: LazyLock<Box<[f32]>> = LazyLock::new(|| tabulate(to_linear));
pub(super) static TO_BYTE: LazyLock<Box<[u8]>> =
    LazyLock::new(|| tabulate(|value| (from_linear(value) * 255.0).round() as u8));

fn tabulate<T>(curve: impl Fn(f32) -> T) -> Box<[T]> {
    (0..=u16::MAX).map(|value| curve(f32::from(value) / 65535.0)).collect()
}
