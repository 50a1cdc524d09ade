//! Vector fields, distance fields and images, as plain data. Nothing here knows about Vulkan.

mod bitmap;
mod cells;
mod fields;
mod grid;
pub(crate) mod text;

pub use bitmap::Bitmap;
pub(crate) use cells::Cell;
pub use grid::Grid;

use crate::EffectError;

/// What a file that an effect names can hold.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Asset {
    /// A `.fga` file or a `.vf` file of vectors. A `.fga` file also has its lowest and highest corner.
    Vectors(Grid<[f32; 3]>, Option<[[f32; 3]; 2]>),
    /// A `.vf` file of single values.
    Distances(Grid<f32>),
    /// A PNG, JPEG, TGA or BMP file.
    Image(Bitmap),
}

impl Asset {
    /// Decodes a file. Its kind is taken from its first bytes, and failing that from its name.
    pub fn decode(name: &std::path::Path, bytes: &[u8]) -> Result<Self, EffectError> {
        let has_extension =
            |wanted| name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
        let decoded = if bytes.starts_with(b"VF_") || has_extension("vf") {
            fields::decode_vf(bytes)
        } else if has_extension("fga") {
            fields::decode_fga(bytes)
        } else {
            Bitmap::decode(name, bytes).map(Self::Image)
        };
        decoded.map_err(|error| EffectError { file: Some(name.to_owned()), ..error })
    }
}

fn invalid(message: impl Into<String>) -> EffectError {
    EffectError::new("", message)
}
