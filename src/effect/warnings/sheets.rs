//! A sheet of cells that is shown as one picture, or of which only the first cell is.

use crate::assets::Bitmap;
use crate::effect::Emitter;

const MOST_CELLS_A_SIDE: usize = 16;
const SMALLEST_CELL: usize = 8;
/// A row or column of pixels is a gap if it has under this share of the fullest one's ink.
const GAP: f32 = 0.02;
/// Of a larger image, only every so-manyth pixel of each line is looked at.
const SAMPLES: usize = 128;

/// `names_frame` says whether the file writes the sheet's `frame`.
pub(super) fn warn(emitter: &Emitter, names_frame: bool) -> Option<String> {
    let sheet = emitter.sprite.sheet()?;
    let cells = sheet.columns * sheet.rows;
    if cells > 1 {
        let is_still = !names_frame && sheet.fps.is_none() && !sheet.random_start;
        return (is_still && sheet.first == 0 && sheet.count.is_none()).then(|| {
            format!(
                "only the first of its {cells} cells is shown; add frame = \"life\", frame = \"random\" or an `fps`, \
                 or frame = 0 if that is meant"
            )
        });
    }
    let bitmap = sheet.bitmap()?;
    let [columns, rows] = [0, 1].map(|axis| cells_along(&ink_along(bitmap, axis)));
    // Two blobs side by side may well be one picture.
    (columns * rows > 2).then(|| {
        format!(
            "the image looks like a sheet of {columns} × {rows} cells, and each particle shows all of it; \
             add columns = {columns}, rows = {rows} and frame = \"life\" or \"random\""
        )
    })
}

/// How much shows in each column of pixels (axis 0) or in each row. Black counts as empty if all is opaque.
fn ink_along(bitmap: &Bitmap, axis: usize) -> Vec<f32> {
    let size = bitmap.size().map(|side| side as usize);
    let strides = [1, size[0]];
    let pixels = bitmap.pixels();
    let is_opaque =
        pixels.iter().step_by(pixels.len().div_ceil(SAMPLES * SAMPLES)).all(|pixel| pixel[3] == u16::MAX);
    let ink = |[red, green, blue, alpha]: [u16; 4]| {
        f32::from(if is_opaque { red.max(green).max(blue) } else { alpha })
    };
    let across = || (0..size[1 - axis]).step_by(size[1 - axis].div_ceil(SAMPLES));
    let line =
        |line: usize| across().map(|at| ink(pixels[line * strides[axis] + at * strides[1 - axis]])).sum();
    (0..size[axis]).map(line).collect()
}

/// The most equal parts that have gaps between them, and ink in each.
fn cells_along(ink: &[f32]) -> usize {
    let fullest = |lines: &[f32]| lines.iter().copied().fold(0.0, f32::max);
    let gap = GAP * fullest(ink);
    let divides = |&count: &usize| {
        let borders: Vec<usize> = (0..=count).map(|cell| cell * ink.len() / count).collect();
        borders[1..count].iter().all(|&border| ink[border - 1].min(ink[border]) <= gap)
            && borders.array_windows().all(|&[start, end]| fullest(&ink[start..end]) > gap)
    };
    (2..=MOST_CELLS_A_SIDE.min(ink.len() / SMALLEST_CELL)).rfind(divides).unwrap_or(1)
}
