//! Scales a rectangle of texels to a square.

use glam::Vec4;

/// The samples that one is made from, and their weights.
type Taps = Vec<(usize, f32)>;

/// Puts `side` × `side` texels into `out`, from rows of this `size`. A `sharp` picture's texels stay apart as it grows.
pub(super) fn to_square(
    rows: impl Iterator<Item = impl Iterator<Item = Vec4>>,
    size: [usize; 2],
    side: usize,
    is_sharp: bool,
    out: &mut Vec<Vec4>,
) {
    out.clear();
    if size == [side; 2] {
        rows.for_each(|row| out.extend(row));
        return;
    }
    let [across, down] =
        size.map(|from| if is_sharp && from <= side { nearest(from, side) } else { tents(from, side) });
    let mut narrowed = Vec::with_capacity(size[1] * side);
    for row in rows {
        let row: Vec<Vec4> = row.collect();
        narrowed
            .extend(across.iter().map(|taps| taps.iter().map(|&(x, weight)| row[x] * weight).sum::<Vec4>()));
    }
    out.resize(side * side, Vec4::ZERO);
    for (row, taps) in out.chunks_mut(side).zip(down) {
        for (y, weight) in taps {
            for (sum, texel) in row.iter_mut().zip(&narrowed[y * side..]) {
                *sum += texel * weight;
            }
        }
    }
}

fn nearest(from: usize, to: usize) -> Vec<Taps> {
    (0..to).map(|index| vec![((2 * index + 1) * from / (2 * to), 1.0)]).collect()
}

/// For each of `to` samples, its weights on `from` samples: a tent as wide as the coarser spacing.
fn tents(from: usize, to: usize) -> Vec<Taps> {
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
