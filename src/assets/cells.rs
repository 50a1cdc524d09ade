//! The cells of a sprite sheet, each as a square with its mip levels.

use glam::{Vec2, Vec4};

use super::Bitmap;

/// A square of linear, premultiplied texels.
pub(crate) struct Cell {
    side: usize,
    texels: Vec<Vec4>,
}

fn to_linear(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn to_srgb(value: f32) -> f32 {
    if value <= 0.003_130_8 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}

/// For each of `to` samples, its weights on `from` samples: a tent as wide as the coarser spacing.
fn weights(from: usize, to: usize) -> Vec<Vec<(usize, f32)>> {
    let scale = from as f32 / to as f32;
    let taps = |index: usize| {
        let (center, reach) = ((index as f32 + 0.5) * scale - 0.5, scale.max(1.0));
        let near =
            (center - reach).ceil().max(0.0) as usize..((center + reach).floor() as usize + 1).min(from);
        let weight = |tap: usize| (1.0 - (tap as f32 - center).abs() / reach).max(0.0);
        let total: f32 = near.clone().map(weight).sum();
        near.map(|tap| (tap, weight(tap) / total)).collect()
    };
    (0..to).map(taps).collect()
}

impl Cell {
    /// Cuts out a cell, with no texel of its neighbours, and scales it to `side`. A normal map is data, and
    /// is neither sRGB nor premultiplied.
    pub fn cut(bitmap: &Bitmap, grid: [u32; 2], index: u32, side: u32, is_normal_map: bool) -> Self {
        let span = |axis: usize, cell: u32| {
            [cell, cell + 1].map(|edge| (edge * bitmap.size()[axis] / grid[axis]) as usize)
        };
        let ([left, right], [top, bottom]) = (span(0, index % grid[0]), span(1, index / grid[0]));
        let decode = |pixel: &[u16; 4]| {
            let value = Vec4::from(pixel.map(f32::from)) / 65535.0;
            if is_normal_map {
                value.with_w(1.0)
            } else {
                (value.truncate().map(to_linear) * value.w).extend(value.w)
            }
        };
        let side = side as usize;
        let (across, down) = (weights(right - left, side), weights(bottom - top, side));
        let mut rows = Vec::with_capacity((bottom - top) * side);
        for row in bitmap.pixels().chunks(bitmap.size()[0] as usize).take(bottom).skip(top) {
            let row: Vec<Vec4> = row[left..right].iter().map(decode).collect();
            rows.extend(
                across.iter().map(|taps| taps.iter().map(|&(x, weight)| row[x] * weight).sum::<Vec4>()),
            );
        }
        let texel = |index: usize| {
            down[index / side].iter().map(|&(y, weight)| rows[y * side + index % side] * weight).sum()
        };
        Self { side, texels: (0..side * side).map(texel).collect() }
    }

    /// Each mip level as RGBA8 with sRGB colour, largest first.
    pub fn levels(self) -> impl Iterator<Item = Vec<[u8; 4]>> {
        let encode = |texel: &Vec4| {
            texel
                .truncate()
                .map(to_srgb)
                .extend(texel.w)
                .to_array()
                .map(|value| (value * 255.0).round() as u8)
        };
        std::iter::successors(Some(self), Self::halved)
            .map(move |level| level.texels.iter().map(encode).collect())
    }

    fn halved(&self) -> Option<Self> {
        let side = self.side / 2;
        let mean = |index: usize| {
            let first = index / side * 2 * self.side + index % side * 2;
            [0, 1, self.side, self.side + 1].iter().map(|offset| self.texels[first + offset]).sum::<Vec4>()
                / 4.0
        };
        (side > 0).then(|| Self { side, texels: (0..side * side).map(mean).collect() })
    }

    /// Widens an octagon, as `Look` in `shaders/draw/sprite.glsl` describes it, to hold all that shows.
    pub fn enclose(&self, [sides, corners]: &mut [Vec4; 2]) {
        // Filtering spreads a texel as far as the centres of its neighbours.
        let spread = 2.0 / self.side as f32;
        for (index, _) in self.texels.iter().enumerate().filter(|(_, texel)| texel.w * 255.0 >= 0.5) {
            let Vec2 { x, y } =
                ((Vec2::new((index % self.side) as f32, (index / self.side) as f32) + 0.5) * spread - 1.0)
                    * Vec2::new(1.0, -1.0);
            *sides = sides.max(Vec4::new(x, y, -x, -y) + spread);
            *corners = corners.max(Vec4::new(x + y, y - x, -x - y, x - y) + 2.0 * spread);
        }
    }
}
