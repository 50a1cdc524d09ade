//! A box of smoke as a sheet, after the closing proposal of Sylvan's thesis.
//!
//! The density is integrated along Z when it is loaded. Each cell of the sheet is a slab of the box, from the front
//! back, and holds the opacity that a ray has gathered where it enters the slab and where it leaves it. So one sample
//! tells how much of the smoke lies in front of any depth.

use glam::Vec4;

use super::Grid;

/// A deeper grid has several of its slices in each slab.
const MOST_SLABS: u32 = 64;

pub(crate) fn slab_count(density: &Grid<f32>) -> u32 {
    density.size()[2].min(MOST_SLABS)
}

/// The texels of each slab, row by row from the top left: the opacity at its front as colour, and at its back as alpha.
pub(super) fn slabs(density: &Grid<f32>) -> impl Iterator<Item = Vec<Vec4>> {
    let [width, height, depth] = density.size().map(|side| side as usize);
    let count = slab_count(density) as usize;
    let mut optical_depths = vec![0.0_f32; width * height];
    (0..count).map(move |slab| {
        // In slices, from the front, which is the grid's +Z.
        let [front, back] = [slab, slab + 1].map(|edge| (edge * depth) as f32 / count as f32);
        let opacity = |optical_depth: f32| 1.0 - (-optical_depth).exp();
        let mut texels: Vec<_> = optical_depths.iter().map(|&sum| Vec4::splat(opacity(sum))).collect();
        for slice in front as usize..back.ceil() as usize {
            let share = (back.min(slice as f32 + 1.0) - front.max(slice as f32)) / depth as f32;
            let cells = &density.cells()[(depth - 1 - slice) * width * height..][..width * height];
            for (sum, cell) in optical_depths.iter_mut().zip(cells.chunks(width).rev().flatten()) {
                *sum += cell * share;
            }
        }
        texels.iter_mut().zip(&optical_depths).for_each(|(texel, &sum)| texel.w = opacity(sum));
        texels
    })
}
