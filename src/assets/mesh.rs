use std::fmt;
use std::sync::Arc;

use glam::Vec3;

use crate::EffectError;
use crate::error::invalid;

/// As a shape, so many take 76 MiB of the 128 that every device can bind.
pub(super) const MAX_TRIANGLES: usize = 1 << 20;

/// Triangles. Clones share them.
#[derive(Clone, PartialEq)]
pub struct Mesh {
    triangles: Arc<[Triangle]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Triangle {
    pub corners: [Vec3; 3],
    /// Of unit length, or zero on a triangle without area.
    pub normals: [Vec3; 3],
}

impl Mesh {
    /// Each triangle is three indices into `positions`, counterclockwise as seen from its front. `normals` has one for
    /// each position, or is empty. A missing or zero normal is replaced by the face's.
    pub fn new(
        positions: &[[f32; 3]],
        normals: &[[f32; 3]],
        triangles: &[[u32; 3]],
    ) -> Result<Self, EffectError> {
        let count = triangles.len();
        if !(1..=MAX_TRIANGLES).contains(&count) {
            return Err(invalid(format!("a mesh has from 1 to {MAX_TRIANGLES} triangles, not {count}")));
        }
        if !normals.is_empty() && normals.len() != positions.len() {
            return Err(invalid(format!(
                "there are {} normals for {} positions",
                normals.len(),
                positions.len()
            )));
        }
        if let Some(index) = triangles.as_flattened().iter().find(|&&index| index as usize >= positions.len())
        {
            return Err(invalid(format!(
                "a triangle names position {index}, and there are {}",
                positions.len()
            )));
        }
        if let Some(wild) =
            positions.iter().chain(normals).flatten().find(|part| !(-1e9..=1e9).contains(*part))
        {
            return Err(invalid(format!("a vertex holds {wild}, which is not a finite number within 1e9")));
        }
        let triangle = |indices: &[u32; 3]| {
            let corners = indices.map(|index| Vec3::from(positions[index as usize]));
            let own = area_vector(corners).normalize_or_zero().as_vec3();
            let normal = |index: u32| {
                normals.get(index as usize).map_or(own, |&given| Vec3::from(given).normalize_or(own))
            };
            Triangle { corners, normals: indices.map(normal) }
        };
        let triangles: Arc<[Triangle]> = triangles.iter().map(triangle).collect();
        if triangles.iter().all(|triangle| triangle.area() == 0.0) {
            return Err(invalid("no triangle of the mesh has any area"));
        }
        Ok(Self { triangles })
    }

    /// How many triangles it has.
    pub fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    pub(crate) fn triangles(&self) -> &[Triangle] {
        &self.triangles
    }
}

impl Triangle {
    pub fn area(&self) -> f64 {
        area_vector(self.corners).length()
    }
}

fn area_vector(corners: [Vec3; 3]) -> glam::DVec3 {
    let [a, b, c] = corners.map(Vec3::as_dvec3);
    (b - a).cross(c - a) / 2.0
}

impl fmt::Debug for Mesh {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Mesh({} triangles)", self.triangles.len())
    }
}
