//! Repeatable randomness, and smooth noise made from it.

use glam::{IVec3, Vec3};

/// Three numbers from −1 to 1 for each point of a lattice.
pub fn random(cell: IVec3) -> Vec3 {
    let stir = |state: u32, part: i32| {
        let state = (state ^ part as u32).wrapping_mul(0x9e37_79b1);
        let state = (state ^ state >> 15).wrapping_mul(0x85eb_ca77);
        state ^ state >> 13
    };
    let hash = cell.to_array().into_iter().fold(1, stir);
    [1, 2, 3].map(|axis| (stir(hash, axis) >> 8) as f32 / (1 << 23) as f32 - 1.0).into()
}

/// Gradient noise, from about −1 to 1, with features one unit apart.
pub fn noise(at: Vec3) -> f32 {
    let (cell, f) = (at.floor().as_ivec3(), at - at.floor());
    let blend = f * f * f * (f * (f * 6.0 - 15.0) + 10.0);
    let corner = |index: i32| {
        let side = IVec3::new(index, index >> 1, index >> 2) & 1;
        let weight = (1.0 - side.as_vec3() - blend).abs().element_product();
        weight * random(cell + side).dot(f - side.as_vec3())
    };
    1.5 * (0..8).map(corner).sum::<f32>()
}

/// Octaves of noise, each twice as fine and half as strong as the last.
pub fn fractal(at: Vec3, octaves: i32) -> f32 {
    (0..octaves).map(|octave| noise(at * 2f32.powi(octave) + 7.3 * octave as f32) / 2f32.powi(octave)).sum()
}

/// Rises smoothly from 0 at `from` to 1 at `to`, which may be the lower.
pub fn ramp(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}
