//! Unreal's `.fga` and Unity's `.vf`. Axes and units are taken as they stand.

use super::{Grid, text};
use crate::EffectError;
use crate::error::invalid;

/// The lowest and the highest.
type Corners = [[f32; 3]; 2];

pub(super) enum VfContents {
    Vectors(Grid<[f32; 3]>),
    Distances(Grid<f32>),
}

/// Text: three sizes, the lowest corner, the highest corner, then a vector for each cell.
pub(super) fn decode_fga(bytes: &[u8]) -> Result<(Grid<[f32; 3]>, Corners), EffectError> {
    let at = |line, message| EffectError { line: Some(line), ..invalid(message) };
    let text = text::decode(bytes).map_err(|(line, message)| at(line, message))?;
    // Real files end their lines with or without commas.
    let words = (1..)
        .zip(text.lines())
        .flat_map(|(line, text)| text.split([',', ' ', '\t']).map(move |word| (line, word.trim())));
    let parse = |(line, word): (usize, &str)| match word.parse::<f32>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ => Err(at(line, format!("{:?} is not a finite number", word.chars().take(30).collect::<String>()))),
    };
    let numbers: Vec<f32> =
        words.filter(|(_, word)| !word.is_empty()).map(parse).collect::<Result<_, _>>()?;

    let (triples, rest) = numbers.as_chunks::<3>();
    let [size, min, max, vectors @ ..] = triples else {
        return Err(invalid("the file ends within its header of three sizes and two corners"));
    };
    if size.iter().any(|side| side.fract() != 0.0 || *side < 1.0) {
        return Err(at(1, format!("the first three numbers must be the size in whole cells, not {size:?}")));
    }
    let grid = Grid::of_vectors(size.map(|side| side as u32), vectors.to_vec())?;
    match rest {
        [] => Ok((grid, [*min, *max])),
        _ => Err(invalid("the file ends within a vector")),
    }
}

/// Binary, little-endian: `VF_V` or `VF_F`, three u16 sizes, then three or one f32 for each cell.
pub(super) fn decode_vf(bytes: &[u8]) -> Result<VfContents, EffectError> {
    let Some((&[b'V', b'F', b'_', kind @ (b'V' | b'F'), x0, x1, y0, y1, z0, z1], body)) =
        bytes.split_first_chunk()
    else {
        return Err(invalid("a .vf file starts with VF_V or VF_F and three sizes"));
    };
    let size = [[x0, x1], [y0, y1], [z0, z1]].map(|side| u16::from_le_bytes(side).into());
    let wanted = Grid::<f32>::cell_count(size)? * if kind == b'V' { 12 } else { 4 };
    if body.len() != wanted {
        return Err(invalid(format!(
            "the size {size:?} calls for {wanted} bytes of cells, and there are {}",
            body.len()
        )));
    }
    let values: Vec<f32> = body.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
    match kind {
        b'V' => Grid::of_vectors(size, values.as_chunks().0.to_vec()).map(VfContents::Vectors),
        _ => Grid::of_values(size, values).map(VfContents::Distances),
    }
}
