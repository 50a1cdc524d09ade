use super::fields::{self, Volume};
use super::{Bitmap, Grid, Mesh, obj};
use crate::EffectError;
use crate::error::invalid;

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
    /// An OBJ file.
    Mesh(Mesh),
}

impl Asset {
    /// Decodes a file. Its kind is taken from its first bytes, and failing that from its name.
    pub fn decode(name: &std::path::Path, bytes: &[u8]) -> Result<Self, EffectError> {
        let has_extension =
            |wanted| name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
        let decoded = if bytes.starts_with(b"VF_") || has_extension("vf") {
            fields::decode_vf(bytes).map(|volume| match volume {
                Volume::Vectors(grid) => Self::Vectors(grid, None),
                Volume::Distances(grid) => Self::Distances(grid),
            })
        } else if has_extension("fga") {
            fields::decode_fga(bytes).map(|(grid, corners)| Self::Vectors(grid, Some(corners)))
        } else if has_extension("obj") {
            obj::decode(bytes).map(Self::Mesh)
        } else if ["gltf", "glb", "fbx", "ply", "stl"].into_iter().any(has_extension) {
            Err(invalid("meshes of this format are not read; export it as .obj"))
        } else {
            Bitmap::decode(name, bytes).map(Self::Image)
        };
        decoded.map_err(|error| EffectError { file: Some(name.to_owned()), ..error })
    }
}
