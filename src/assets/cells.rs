//! The cells of a sprite sheet, each as a square with its mip levels.

use glam::{Vec2, Vec4};

use super::{Bitmap, Grid, density, resample, srgb};

/// A cell that must be resampled gets at least this side, so that filtering it twice does not show.
const SMALLEST_RESAMPLED: u32 = 64;

/// All that a sheet's texels are made from.
#[derive(PartialEq)]
pub(crate) enum Artwork {
    /// `grid` is columns and rows. A sharp one is for `filter = "nearest"`.
    Sheet {
        picture: Bitmap,
        normal_map: Option<Bitmap>,
        grid: [u32; 2],
        is_sharp: bool,
    },
    Volume(Grid<f32>),
}

/// A sheet's cells, and the size that they are stored at.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct SheetLayout {
    /// Columns and rows.
    pub grid: [u32; 2],
    /// A power of two.
    pub side: u32,
    /// The number of cells: the picture's, and then any of its normal map.
    pub count: u32,
}

/// An octagon, as `LookRecord` in `shaders/draw/look_record.glsl` describes it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Outline {
    pub sides: Vec4,
    pub corners: Vec4,
}

impl Outline {
    pub const WHOLE_QUAD: Self = Self { sides: Vec4::ONE, corners: Vec4::splat(2.0) };

    /// Widens it to hold all that shows of a cell.
    fn enclose(&mut self, texels: &[Vec4], side: usize) {
        // Filtering spreads a texel as far as the centres of its neighbours.
        let spread = 2.0 / side as f32;
        // Whatever is not stored as 0. Linear light can show where it has no alpha, and sRGB keeps more of
        // the faintest.
        let codes = Vec4::new(12.92, 12.92, 12.92, 1.0) * 255.0;
        let shows = |texel: &Vec4| (texel * codes).max_element() >= 0.5;
        for (row, texels) in texels.chunks(side).enumerate() {
            for column in
                [texels.iter().position(shows), texels.iter().rposition(shows)].into_iter().flatten()
            {
                let Vec2 { x, y } =
                    ((Vec2::new(column as f32, row as f32) + 0.5) * spread - 1.0) * Vec2::new(1.0, -1.0);
                self.sides = self.sides.max(Vec4::new(x, y, -x, -y) + spread);
                self.corners = self.corners.max(Vec4::new(x + y, y - x, -x - y, x - y) + 2.0 * spread);
            }
        }
    }
}

impl SheetLayout {
    /// With no cell larger than `largest`.
    pub fn new(artwork: &Artwork, largest: u32) -> Self {
        let (cell, is_even, grid, layers) = match artwork {
            Artwork::Sheet { picture, normal_map, grid, .. } => {
                let cell = [0, 1].map(|axis| picture.size()[axis].div_ceil(grid[axis]));
                let is_even = picture.size() == [cell[0] * grid[0], cell[1] * grid[1]];
                (cell, is_even, *grid, 1 + u32::from(normal_map.is_some()))
            }
            Artwork::Volume(density) => {
                ([density.size()[0], density.size()[1]], true, [density::slab_count(density), 1], 1)
            }
        };
        let side = cell[0].max(cell[1]).next_power_of_two();
        let side = if is_even && cell == [side; 2] { side } else { side.max(SMALLEST_RESAMPLED) };
        Self { grid, side: side.min(largest), count: grid[0] * grid[1] * layers }
    }

    pub fn levels(&self) -> u32 {
        self.side.ilog2() + 1
    }

    /// Where a cell's mip level starts among all their texels, which go level by level, and then cell by cell.
    pub fn first_texel(&self, level: u32, cell: u32) -> u64 {
        let area = |level: u32| u64::from(self.side >> level).pow(2);
        (0..level).map(area).sum::<u64>() * u64::from(self.count) + area(level) * u64::from(cell)
    }

    pub fn texel_count(&self) -> u64 {
        self.first_texel(self.levels(), 0)
    }

    /// Writes all texels as premultiplied RGBA8 with sRGB colour, and returns the outline of what shows in any cell.
    pub fn cut(&self, artwork: &Artwork, out: &mut [[u8; 4]]) -> Outline {
        let side = self.side as usize;
        let mut outline = Outline::default();
        let mut texels = Vec::new();
        match *artwork {
            Artwork::Sheet { ref picture, ref normal_map, is_sharp, .. } => {
                let in_each = self.grid[0] * self.grid[1];
                for cell in 0..in_each {
                    self.cut_out(picture, cell, picture.colors(), is_sharp, &mut texels);
                    outline.enclose(&texels, side);
                    self.write_levels(cell, &mut texels, out);
                    if let Some(normal_map) = normal_map {
                        let numbers = normal_map.numbers();
                        self.cut_out(
                            normal_map,
                            cell,
                            |pixel| numbers(pixel).extend(1.0),
                            is_sharp,
                            &mut texels,
                        );
                        self.write_levels(in_each + cell, &mut texels, out);
                    }
                }
            }
            Artwork::Volume(ref density) => {
                let [width, height, _] = density.size().map(|side| side as usize);
                for (cell, slab) in (0..).zip(density::slabs(density)) {
                    let rows = slab.chunks(width).map(|row| row.iter().copied());
                    resample::to_square(rows, [width, height], side, false, &mut texels);
                    outline.enclose(&texels, side);
                    self.write_levels(cell, &mut texels, out);
                }
            }
        }
        outline
    }

    /// Takes a cell, with no texel of its neighbours. Where the cells do not divide the image, they differ by a pixel.
    fn cut_out(
        &self,
        bitmap: &Bitmap,
        cell: u32,
        decode: impl Fn([u16; 4]) -> Vec4,
        is_sharp: bool,
        texels: &mut Vec<Vec4>,
    ) {
        let span = |axis: usize, index: u32| {
            [index, index + 1].map(|edge| (edge * bitmap.size()[axis] / self.grid[axis]) as usize)
        };
        let [left, right] = span(0, cell % self.grid[0]);
        let [top, bottom] = span(1, cell / self.grid[0]);
        let rows = bitmap.pixels().chunks(bitmap.size()[0] as usize).take(bottom).skip(top);
        let rows = rows.map(|row| row[left..right].iter().map(|&pixel| decode(pixel)));
        resample::to_square(rows, [right - left, bottom - top], self.side as usize, is_sharp, texels);
    }

    /// Encodes each level of a cell, and halves `texels` in place for the next.
    fn write_levels(&self, cell: u32, texels: &mut [Vec4], out: &mut [[u8; 4]]) {
        let srgb = &**srgb::TO_BYTE;
        for level in 0..self.levels() {
            let side = (self.side >> level) as usize;
            let first = self.first_texel(level, cell) as usize;
            for (out, texel) in out[first..][..side * side].iter_mut().zip(&*texels) {
                let [red, green, blue, _] =
                    (texel * 65535.0 + 0.5).to_array().map(|value| srgb[usize::from(value as u16)]);
                *out = [red, green, blue, (texel.w * 255.0 + 0.5) as u8];
            }
            let half = side / 2;
            for y in 0..half {
                for x in 0..half {
                    let corner = 2 * (y * side + x);
                    let sum = texels[corner]
                        + texels[corner + 1]
                        + texels[corner + side]
                        + texels[corner + side + 1];
                    texels[y * half + x] = sum / 4.0;
                }
            }
        }
    }
}
