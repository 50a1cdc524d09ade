//! Curves, points and meshes as the runs of floats that `shaders/include/cells.glsl` searches.

use std::sync::Arc;

use glam::Vec3;

use super::sharing::Shared;
use crate::assets::{Mesh, Triangle};
use crate::effect::{Emitter, Keyframe, Shape};
use crate::stores::StagedCells;

/// Items that the shaders search, if there are any.
pub(crate) type Listed = Option<Arc<Shared<Items, StagedCells>>>;

/// So many items, as floats.
#[derive(PartialEq)]
pub(crate) struct Items {
    pub count: u32,
    pub floats: Vec<f32>,
}

impl Items {
    /// Each keyframe's `at`, and then each one's value. Flat ends are added, so that they reach from 0 to 1.
    pub(super) fn of_curve(curve: &[Keyframe<f32>]) -> Self {
        let start = Keyframe { at: 0.0, ..curve[0] };
        let end = Keyframe { at: 1.0, ..curve[curve.len() - 1] };
        let keys = [&[start], curve, &[end]].concat();
        let floats = keys.iter().map(|key| key.at).chain(keys.iter().map(|key| key.value)).collect();
        Self { count: keys.len() as u32, floats }
    }

    /// The same with three floats for each value.
    pub(super) fn of_colors(curve: &[Keyframe<[f32; 4]>]) -> Self {
        let keys = [curve, &curve[curve.len() - 1..]].concat();
        let colors = keys.iter().flat_map(|key| &key.value[..3]).copied();
        Self { count: keys.len() as u32, floats: keys.iter().map(|key| key.at).chain(colors).collect() }
    }

    /// The same for colours that are evenly spaced.
    pub(super) fn of_gradient(colors: &[[f32; 4]]) -> Self {
        let key = |(index, &value)| Keyframe { at: index as f32 / (colors.len() - 1) as f32, value };
        Self::of_colors(&colors.iter().enumerate().map(key).collect::<Vec<_>>())
    }

    /// The points or the triangles that an emitter gives birth on, if it has any.
    pub(super) fn of_places(emitter: &Emitter) -> Option<Self> {
        let shaping = &emitter.shaping;
        match emitter.shape {
            Shape::Points => Some(Self {
                count: shaping.points.len() as u32,
                floats: shaping.points.as_flattened().to_vec(),
            }),
            Shape::Mesh => shaping.mesh.as_ref().map(|mesh| Self::of_mesh(mesh, shaping.scale.into())),
            _ => None,
        }
    }

    /// The share of the area that comes before each triangle, and then each one's three corners and three normals.
    /// The scale is applied here, since it changes the areas.
    fn of_mesh(mesh: &Mesh, scale: Vec3) -> Self {
        let normal_scale = Vec3::new(scale.y * scale.z, scale.z * scale.x, scale.x * scale.y);
        let scaled = |triangle: &Triangle| Triangle {
            corners: triangle.corners.map(|corner| corner * scale),
            normals: triangle.normals.map(|normal| (normal * normal_scale).normalize_or(normal)),
        };
        let triangles: Vec<_> = mesh.triangles().iter().map(scaled).collect();
        // A scale may leave no area at all.
        let weighed = if triangles.iter().any(|triangle| triangle.area() > 0.0) {
            &triangles
        } else {
            mesh.triangles()
        };
        let whole: f64 = weighed.iter().map(Triangle::area).sum();
        let mut floats = Vec::with_capacity(19 * triangles.len());
        let mut before = 0.0;
        for triangle in weighed {
            floats.push((before / whole) as f32);
            before += triangle.area();
        }
        for Triangle { corners, normals } in &triangles {
            floats.extend(corners.iter().chain(normals).flat_map(Vec3::to_array));
        }
        Self { count: triangles.len() as u32, floats }
    }
}
