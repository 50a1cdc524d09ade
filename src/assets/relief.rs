//! How fast a grid's values change, which tells how far apart a path through it can be probed.

use glam::Vec3;

use super::Grid;

/// The cells that the usual rise is taken from.
const SAMPLES: u32 = 1 << 13;

/// All are in the grid's unit, from one cell to the next.
#[derive(Clone, Copy, Default)]
pub(crate) struct Relief {
    /// The largest rise along each axis.
    pub steepest: Vec3,
    /// The largest change of that rise from one cell to its neighbour.
    pub sharpest: Vec3,
    /// The median length of the gradient, where there is one.
    pub usual_rise: f32,
}

impl Relief {
    pub fn of(grid: &Grid<f32>) -> Self {
        let cells = grid.cells();
        let size = grid.size().map(|side| side as usize);
        let strides = [1, size[0], size[0] * size[1]];
        let mut relief = Self::default();
        for axis in 0..3 {
            let stride = strides[axis];
            // Within such a block, a cell's neighbour along the axis is `stride` further on.
            for block in cells.chunks(stride * size[axis]) {
                let rises = |from: usize| block.iter().zip(&block[stride..]).skip(from).map(|(a, b)| b - a);
                let largest = |most: f32, value: f32| most.max(value.abs());
                relief.steepest[axis] = rises(0).fold(relief.steepest[axis], largest);
                let bends = rises(0).zip(rises(stride)).map(|(a, b)| b - a);
                relief.sharpest[axis] = bends.fold(relief.sharpest[axis], largest);
            }
        }

        let gradient = |index: usize| {
            Vec3::from([0, 1, 2].map(|axis| match index / strides[axis] % size[axis] {
                0 if size[axis] == 1 => 0.0,
                0 => cells[index + strides[axis]] - cells[index],
                _ => cells[index] - cells[index - strides[axis]],
            }))
        };
        // Any regular step could keep to one face of the grid.
        let sampled = (0..SAMPLES).map(|sample| crate::random::mix(0, sample) as usize % cells.len());
        let mut rises: Vec<f32> =
            sampled.map(|index| gradient(index).length()).filter(|&rise| rise > 0.0).collect();
        rises.sort_by(f32::total_cmp);
        Self {
            usual_rise: rises.get(rises.len() / 2).copied().unwrap_or(relief.steepest.max_element()),
            ..relief
        }
    }
}
