//! The cells of a sprite sheet, each as a square with its mip levels.

use std::sync::LazyLock;

use glam::{Vec2, Vec4};

use super::Bitmap;

/// A cell that must be resampled gets at least this side, so that filtering it twice does not show.
const SMALLEST_RESAMPLED: u32 = 64;

/// A sheet's cells, and the size that they are stored at.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Cells {
    /// Columns and rows.
    pub grid: [u32; 2],
    /// A power of two.
    pub side: u32,
    /// Those of the picture, and then any of its normal map.
    pub count: u32,
}

/// An octagon, as `Look` in `shaders/draw/sprite.glsl` describes it.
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
        let shows = |texel: &Vec4| texel.w * 255.0 >= 0.5;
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

impl Cells {
    /// For an image of `size`, with no cell larger than `largest`.
    pub fn new(size: [u32; 2], grid: [u32; 2], has_normal_map: bool, largest: u32) -> Self {
        let side = size[0].div_ceil(grid[0]).max(size[1].div_ceil(grid[1])).next_power_of_two();
        let is_exact = size == grid.map(|cells| cells * side);
        let side = if is_exact { side } else { side.max(SMALLEST_RESAMPLED) };
        Self { grid, side: side.min(largest), count: grid[0] * grid[1] * (1 + u32::from(has_normal_map)) }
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
    pub fn cut(&self, picture: &Bitmap, normal_map: Option<&Bitmap>, out: &mut [[u8; 4]]) -> Outline {
        let in_each = self.grid[0] * self.grid[1];
        let mut outline = Outline::default();
        let mut texels = Vec::new();
        let linear = &**LINEAR;
        let color = |[red, green, blue, alpha]: [u16; 4]| {
            let [red, green, blue] = [red, green, blue].map(|channel| linear[usize::from(channel)]);
            Vec4::new(red, green, blue, 1.0) * (f32::from(alpha) / 65535.0)
        };
        for cell in 0..in_each {
            self.resample(picture, cell, color, &mut texels);
            outline.enclose(&texels, self.side as usize);
            self.write_levels(cell, &mut texels, out);
            if let Some(normal_map) = normal_map {
                // A normal map is data, and is neither sRGB nor premultiplied.
                let vector = |pixel: [u16; 4]| (Vec4::from(pixel.map(f32::from)) / 65535.0).with_w(1.0);
                self.resample(normal_map, cell, vector, &mut texels);
                self.write_levels(in_each + cell, &mut texels, out);
            }
        }
        outline
    }

    /// Cuts out a cell, with no texel of its neighbours, and scales it to a square.
    fn resample(
        &self,
        bitmap: &Bitmap,
        cell: u32,
        decode: impl Fn([u16; 4]) -> Vec4,
        texels: &mut Vec<Vec4>,
    ) {
        let span = |axis: usize, index: u32| {
            [index, index + 1].map(|edge| (edge * bitmap.size()[axis] / self.grid[axis]) as usize)
        };
        let [left, right] = span(0, cell % self.grid[0]);
        let [top, bottom] = span(1, cell / self.grid[0]);
        let rows = bitmap.pixels().chunks(bitmap.size()[0] as usize).take(bottom).skip(top);
        let rows = rows.map(|row| row[left..right].iter().map(|&pixel| decode(pixel)));
        let side = self.side as usize;
        texels.clear();
        if [right - left, bottom - top] == [side; 2] {
            rows.for_each(|row| texels.extend(row));
            return;
        }

        let across = tents(right - left, side);
        let mut narrowed = Vec::with_capacity((bottom - top) * side);
        for row in rows {
            let row: Vec<Vec4> = row.collect();
            narrowed.extend(
                across.iter().map(|taps| taps.iter().map(|&(x, weight)| row[x] * weight).sum::<Vec4>()),
            );
        }
        texels.resize(side * side, Vec4::ZERO);
        for (row, taps) in texels.chunks_mut(side).zip(tents(bottom - top, side)) {
            for (y, weight) in taps {
                for (sum, texel) in row.iter_mut().zip(&narrowed[y * side..]) {
                    *sum += texel * weight;
                }
            }
        }
    }

    /// Encodes each level of a cell, and halves `texels` in place for the next.
    fn write_levels(&self, cell: u32, texels: &mut [Vec4], out: &mut [[u8; 4]]) {
        let srgb = &**SRGB;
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

/// The sRGB curve both ways, for every value of 16 bits. A power for each channel would be most of a load's time.
static LINEAR: LazyLock<Box<[f32]>> = LazyLock::new(|| {
    tabulate(|value| if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) })
});
static SRGB: LazyLock<Box<[u8]>> = LazyLock::new(|| {
    tabulate(|value| {
        let code = if value <= 0.003_130_8 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 };
        (code * 255.0).round() as u8
    })
});

fn tabulate<T>(curve: impl Fn(f32) -> T) -> Box<[T]> {
    (0..=u16::MAX).map(|value| curve(f32::from(value) / 65535.0)).collect()
}

/// For each of `to` samples, its weights on `from` samples: a tent as wide as the coarser spacing.
fn tents(from: usize, to: usize) -> Vec<Vec<(usize, f32)>> {
    let scale = from as f32 / to as f32;
    let reach = scale.max(1.0);
    let taps = |index: usize| {
        let center = (index as f32 + 0.5) * scale - 0.5;
        let near =
            (center - reach).ceil().max(0.0) as usize..((center + reach).floor() as usize + 1).min(from);
        let weight = |tap: usize| (1.0 - (tap as f32 - center).abs() / reach).max(0.0);
        let total: f32 = near.clone().map(weight).sum();
        near.map(|tap| (tap, weight(tap) / total)).collect()
    };
    (0..to).map(taps).collect()
}
