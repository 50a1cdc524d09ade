//! Height maps as terrain tools export them: a square of 16-bit, little-endian values, with no header.

use super::Decoded;
use crate::assets::Bitmap;
use crate::error::invalid;

pub(super) fn side_of(bytes: &[u8]) -> Option<usize> {
    Some((bytes.len() / 2).isqrt()).filter(|side| 2 * side * side == bytes.len())
}

pub(super) fn decode(bytes: &[u8]) -> Decoded {
    let Some(side) = side_of(bytes) else {
        return Err(invalid(format!(
            "a raw height map must be a square of 16-bit values, which {} bytes are not",
            bytes.len()
        )));
    };
    let size = [side as u32; 2];
    Bitmap::check_size(size)?;
    let heights = bytes.as_chunks().0.iter().map(|&height| u16::from_le_bytes(height));
    Bitmap::checked(size, heights.map(|height| [height, height, height, u16::MAX]).collect())
}
