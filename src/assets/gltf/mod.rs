//! glTF 2.0 files, as text or binary. The triangles of a scene become one mesh, each node's where it stands. Materials,
//! skins and morph targets are left out.

use std::io;

use super::Mesh;
use crate::EffectError;
use crate::error::invalid;

/// Reads a file that lies beside the one being decoded.
pub(super) type Beside<'a> = &'a dyn Fn(&str) -> io::Result<Vec<u8>>;

#[cfg(feature = "gltf")]
mod buffers;
#[cfg(feature = "gltf")]
mod scene;

#[cfg(feature = "gltf")]
pub(super) fn decode(bytes: &[u8], beside: Beside) -> Result<Mesh, EffectError> {
    let file = buffers::File::open(bytes, beside)
        .map_err(|why| invalid(format!("cannot decode the glTF file: {why}")))?;
    let soup = scene::gather(&file).map_err(|why| invalid(format!("cannot decode the glTF file: {why}")))?;
    Mesh::new(&soup.positions, &soup.normals, &soup.triangles)
}

#[cfg(not(feature = "gltf"))]
pub(super) fn decode(_: &[u8], _: Beside) -> Result<Mesh, EffectError> {
    Err(invalid("reading a glTF file needs the crate's feature `gltf`"))
}
