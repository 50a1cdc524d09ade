use std::io;
use std::path::Path;

use super::fields::{self, VfContents};
use super::{Bitmap, Grid, Mesh, gltf, images, obj};
use crate::EffectError;
use crate::error::invalid;

/// What a file that an effect names can hold.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Asset {
    /// A `.fga` file or a `.vf` file of vectors. A `.fga` file also has its lowest and highest corner.
    Vectors(Grid<[f32; 3]>, Option<[[f32; 3]; 2]>),
    /// A `.vf` file of single values: distances, or the density of a volume sprite.
    Distances(Grid<f32>),
    /// An image file, or a raw height map.
    Image(Bitmap),
    /// A glTF or OBJ file.
    Mesh(Mesh),
}

const UNREAD_MESHES: [&str; 3] = ["fbx", "ply", "stl"];

fn extension_of(name: &Path) -> String {
    name.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Asset {
    /// Decodes a file. Its kind is taken from its first bytes, and failing that from its name.
    pub fn decode(name: &Path, bytes: &[u8]) -> Result<Self, EffectError> {
        Self::decode_with(name, bytes, &|_| Err(io::Error::other("only the file itself was given")))
    }

    /// Decodes a file that may name others beside it, as a `.gltf` does its `.bin`. `read` is given their paths.
    pub fn decode_with(
        name: &Path,
        bytes: &[u8],
        read: &dyn Fn(&Path) -> io::Result<Vec<u8>>,
    ) -> Result<Self, EffectError> {
        let decoded = match extension_of(name).as_str() {
            extension if extension == "vf" || bytes.starts_with(b"VF_") => {
                fields::decode_vf(bytes).map(|contents| match contents {
                    VfContents::Vectors(grid) => Self::Vectors(grid, None),
                    VfContents::Distances(grid) => Self::Distances(grid),
                })
            }
            extension if extension == "gltf" || extension == "glb" || bytes.starts_with(b"glTF") => {
                gltf::decode(bytes, &|beside| read(&name.with_file_name(beside))).map(Self::Mesh)
            }
            "fga" => fields::decode_fga(bytes).map(|(grid, corners)| Self::Vectors(grid, Some(corners))),
            "obj" => obj::decode(bytes).map(Self::Mesh),
            extension if UNREAD_MESHES.contains(&extension) => {
                Err(invalid("meshes of this format are not read; export it as .glb or .obj"))
            }
            extension => images::decode(extension, bytes).map(Self::Image),
        };
        decoded.map_err(|error| EffectError { file: Some(name.to_owned()), ..error })
    }

    /// Whether a file is a field, an image or a mesh of some known format, even one that is not read.
    pub fn recognizes(name: &Path, bytes: &[u8]) -> bool {
        let extension = extension_of(name);
        bytes.starts_with(b"VF_")
            || bytes.starts_with(b"glTF")
            || ["vf", "fga", "obj", "gltf", "glb"]
                .iter()
                .chain(&UNREAD_MESHES)
                .any(|known| *known == extension)
            || images::is_image(&extension, bytes)
    }
}
