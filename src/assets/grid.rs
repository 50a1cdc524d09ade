use std::fmt;
use std::sync::Arc;

use crate::EffectError;
use crate::error::invalid;

/// 322³, or a height map of 5,792². As f32 they fill the 128 MiB that every device can bind.
const MAX_CELLS: u64 = 1 << 25;

/// Values in a box of cells. Clones share them.
#[derive(Clone)]
pub struct Grid<T> {
    size: [u32; 3],
    cells: Arc<[T]>,
}

impl<T: bytemuck::Pod> Grid<T> {
    /// The number of cells in a grid of this size, if it is allowed.
    pub(super) fn cell_count(size: [u32; 3]) -> Result<usize, EffectError> {
        let [x, y, z] = size;
        match size.iter().try_fold(1_u64, |count, &side| count.checked_mul(side.into())) {
            Some(count @ 1..=MAX_CELLS) => Ok(count as usize),
            _ => Err(invalid(format!("a size of {x}x{y}x{z} is not from 1 to {MAX_CELLS} cells"))),
        }
    }

    fn checked(size: [u32; 3], cells: Vec<T>) -> Result<Self, EffectError> {
        let wanted = Self::cell_count(size)?;
        let found = cells.len();
        if found != wanted {
            return Err(invalid(format!("the size calls for {wanted} cells, and there are {found}")));
        }
        let is_wild = |cell: &T| {
            bytemuck::cast_slice::<T, f32>(std::slice::from_ref(cell))
                .iter()
                .any(|value| !(-1e9..=1e9).contains(value))
        };
        match cells.iter().position(is_wild) {
            Some(index) => Err(invalid(format!("cell {index} is not a finite number within 1e9"))),
            None => Ok(Self { size, cells: cells.into() }),
        }
    }

    /// Cells along X, Y and Z.
    pub fn size(&self) -> [u32; 3] {
        self.size
    }

    /// The values, X fastest and Z slowest.
    pub fn cells(&self) -> &[T] {
        &self.cells
    }
}

impl Grid<f32> {
    /// Distances or heights, X fastest and Z slowest.
    pub fn of_values(size: [u32; 3], values: Vec<f32>) -> Result<Self, EffectError> {
        Self::checked(size, values)
    }
}

impl Grid<[f32; 3]> {
    /// Vectors, X fastest and Z slowest.
    pub fn of_vectors(size: [u32; 3], vectors: Vec<[f32; 3]>) -> Result<Self, EffectError> {
        Self::checked(size, vectors)
    }

    /// Random vectors within the unit cube, which sum to nothing, so that there is no drift.
    pub(crate) fn turbulence(side: u32, seed: u32) -> Self {
        let random = |index: u32| (crate::random::mix(seed, index) >> 8) as f32 / (1 << 23) as f32 - 1.0;
        let mut cells: Vec<glam::Vec3> =
            (0..side.pow(3)).map(|cell| [0, 1, 2].map(|axis| random(3 * cell + axis)).into()).collect();
        let drift = cells.iter().sum::<glam::Vec3>() / cells.len() as f32;
        cells.iter_mut().for_each(|cell| *cell -= drift);
        Self { size: [side; 3], cells: cells.into_iter().map(Into::into).collect() }
    }

    /// Packs each vector into 10 bits an axis, with 0 exact. Returns the texels, and the scale and bias
    /// that turn a sampled value back into a vector.
    pub(crate) fn pack(&self) -> (Vec<u32>, [[f32; 3]; 2]) {
        let most = self
            .cells
            .iter()
            .fold(glam::Vec3::splat(1e-30), |most, &cell| most.max(glam::Vec3::from(cell).abs()));
        let texel = |&cell: &[f32; 3]| {
            let code = (glam::Vec3::from(cell) / most * 511.0 + 511.0).round().as_uvec3();
            code.x | code.y << 10 | code.z << 20
        };
        (self.cells.iter().map(texel).collect(), [(most * 1023.0 / 511.0).into(), (-most).into()])
    }
}

impl<T: PartialEq> PartialEq for Grid<T> {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && (Arc::ptr_eq(&self.cells, &other.cells) || self.cells == other.cells)
    }
}

impl<T> fmt::Debug for Grid<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Grid({:?})", self.size)
    }
}
