//! The height map.

use image::{ImageBuffer, Luma};

use crate::noise::fractal;

const SIDE: u32 = 256;

/// Hills that fall toward the last row, with winding valleys for particles to gather in. They take 16 bits,
/// since particles would bounce off the terraces of 8.
pub fn hills() -> ImageBuffer<Luma<u16>, Vec<u16>> {
    ImageBuffer::from_fn(SIDE, SIDE, |column, row| {
        let at = glam::vec2(column as f32, row as f32) / (SIDE - 1) as f32;
        let valleys = fractal((at * glam::vec2(4.5, 2.6)).extend(2.4), 2).hypot(0.12);
        let height = 0.62 * (1.0 - at.y) + 0.36 * valleys + 0.025 * fractal((at * 9.0).extend(0.5), 3);
        Luma([(height * 65535.0).round() as u16])
    })
}
