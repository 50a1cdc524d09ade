//! Wavefront OBJ files. All their objects become one mesh; materials, points and lines are left out.

use super::Mesh;
use crate::EffectError;
use crate::error::invalid;

#[cfg(feature = "obj")]
pub(super) fn decode(bytes: &[u8]) -> Result<Mesh, EffectError> {
    // Exporters write names and comments in any code page, and only the numbers matter here.
    let text = super::text::decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned());
    let options =
        tobj::LoadOptions { triangulate: true, ignore_points: true, ignore_lines: true, single_index: true };
    let (models, _) = tobj::load_obj_buf(&mut text.as_bytes(), &options, |_| Ok(Default::default()))
        .map_err(|error| invalid(format!("cannot decode the OBJ file: {error}")))?;

    let mut positions: Vec<[f32; 3]> = Vec::new();
    let mut normals: Vec<[f32; 3]> = Vec::new();
    let mut triangles: Vec<[u32; 3]> = Vec::new();
    for tobj::Model { mesh, .. } in models {
        let first = positions.len() as u32;
        triangles.extend(mesh.indices.as_chunks().0.iter().map(|indices| indices.map(|index| first + index)));
        positions.extend(mesh.positions.as_chunks().0);
        // If only some of an object's faces have normals, there is no telling whose they are.
        if mesh.normals.len() == mesh.positions.len() {
            normals.extend(mesh.normals.as_chunks().0);
        }
        normals.resize(positions.len(), [0.0; 3]);
    }
    Mesh::new(&positions, &normals, &triangles)
}

#[cfg(not(feature = "obj"))]
pub(super) fn decode(_: &[u8]) -> Result<Mesh, EffectError> {
    Err(invalid("reading an OBJ file needs the crate's feature `obj`"))
}
