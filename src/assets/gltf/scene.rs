//! The triangles of a glTF file's scene.

use glam::{Mat3, Mat4, Quat, Vec3};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{self, Node};

use super::buffers::{Decoded, File};
use crate::assets::mesh::MAX_TRIANGLES;

#[derive(Default)]
pub(super) struct Soup {
    pub positions: Vec<[f32; 3]>,
    pub normals: Vec<[f32; 3]>,
    pub triangles: Vec<[u32; 3]>,
    /// Primitives that have been looked at. Nodes may name one mesh again and again.
    primitives: usize,
}

/// The triangles of the default scene, or else of the first. A file without scenes gives all its meshes as they are.
pub(super) fn gather(file: &File) -> Decoded<Soup> {
    let mut soup = Soup::default();
    let scene = file.root.scene.map(|scene| file.get("scene", scene)).transpose()?;
    let Some(scene) = scene.or(file.root.scenes.first()) else {
        file.root.meshes.iter().try_for_each(|mesh| soup.add_mesh(file, mesh, Mat4::IDENTITY))?;
        return Ok(soup);
    };
    let mut is_visited = vec![false; file.root.nodes.len()];
    let mut waiting: Vec<_> = scene.nodes.iter().rev().map(|&node| (node, Mat4::IDENTITY)).collect();
    while let Some((index, above)) = waiting.pop() {
        let node = file.get("node", index)?;
        if std::mem::replace(&mut is_visited[index.value()], true) {
            return Err(format!("node {index} has two parents, or is its own ancestor"));
        }
        let transform = above * transform_of(node);
        if let Some(mesh) = node.mesh {
            soup.add_mesh(file, file.get("mesh", mesh)?, transform)?;
        }
        waiting.extend(node.children.iter().flatten().rev().map(|&child| (child, transform)));
    }
    Ok(soup)
}

fn transform_of(node: &Node) -> Mat4 {
    let parts = || {
        let rotation =
            node.rotation.map_or(Quat::IDENTITY, |rotation| Quat::from_array(rotation.0).normalize());
        let [scale, translation] = [node.scale.unwrap_or([1.0; 3]), node.translation.unwrap_or_default()];
        Mat4::from_scale_rotation_translation(scale.into(), rotation, translation.into())
    };
    node.matrix.map_or_else(parts, |columns| Mat4::from_cols_array(&columns))
}

impl Soup {
    fn add_mesh(&mut self, file: &File, mesh: &json::Mesh, transform: Mat4) -> Decoded<()> {
        for primitive in &mesh.primitives {
            self.add_primitive(file, primitive, transform)?;
            self.primitives += 1;
            if self.triangles.len().max(self.primitives).max(self.positions.len() / 3) > MAX_TRIANGLES {
                return Err(format!(
                    "it has over {MAX_TRIANGLES} triangles, or three times as many vertices"
                ));
            }
        }
        Ok(())
    }

    /// Points and lines are left out.
    fn add_primitive(&mut self, file: &File, primitive: &Primitive, transform: Mat4) -> Decoded<()> {
        let Checked::Valid(mode @ (Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)) =
            primitive.mode
        else {
            return Ok(());
        };
        let attribute =
            |semantic| primitive.attributes.get(&Checked::Valid(semantic)).map(|&index| file.vectors(index));
        let positions = attribute(Semantic::Positions).ok_or("a primitive has no positions")??;
        let count = positions.len();
        let normals = attribute(Semantic::Normals).transpose()?.unwrap_or_else(|| vec![[0.0; 3]; count]);
        if normals.len() != count {
            return Err(format!("a primitive has {} normals for {count} positions", normals.len()));
        }
        let indices =
            primitive.indices.map_or_else(|| Ok((0..count as u32).collect()), |index| file.indices(index))?;
        if let Some(index) = indices.iter().find(|&&index| index as usize >= count) {
            return Err(format!("a triangle names position {index}, and there are {count}"));
        }

        let linear = Mat3::from_mat4(transform);
        let is_mirrored = linear.determinant() < 0.0;
        let Mat3 { x_axis, y_axis, z_axis } = linear;
        // The inverse's transpose, but for a factor. It exists also where a scale is 0.
        let for_normals = Mat3::from_cols(y_axis.cross(z_axis), z_axis.cross(x_axis), x_axis.cross(y_axis))
            * if is_mirrored { -1.0 } else { 1.0 };
        let first = self.positions.len() as u32;
        self.positions
            .extend(positions.iter().map(|&position| transform.transform_point3(position.into()).to_array()));
        self.normals.extend(
            normals.iter().map(|&normal| (for_normals * Vec3::from(normal)).normalize_or_zero().to_array()),
        );
        for [a, b, c] in triangles_of(mode, &indices) {
            self.triangles.push(if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|index| first + index));
        }
        Ok(())
    }
}

fn triangles_of(mode: Mode, indices: &[u32]) -> Vec<[u32; 3]> {
    let in_turn = indices.array_windows();
    match mode {
        Mode::TriangleStrip => in_turn
            .enumerate()
            .map(|(turn, &[a, b, c])| if turn % 2 == 0 { [a, b, c] } else { [a, c, b] })
            .collect(),
        Mode::TriangleFan => in_turn.map(|&[_, b, c]| [b, c, indices[0]]).collect(),
        _ => indices.as_chunks().0.to_vec(),
    }
}
