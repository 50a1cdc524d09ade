//! Triangles in the world, met by a ray through each pixel.

use glam::{DVec2, DVec3, DVec4, Vec4};
use spindrift::effect::PointLight;
use spindrift_host::Rig;

use super::Reference;
use super::quad::Lens;
use crate::support::vector;

#[derive(Clone, Copy)]
pub struct Face {
    pub corners: [DVec3; 3],
    /// With straight alpha.
    pub color: DVec4,
    pub emissive: DVec3,
}

/// Where a ray meets a face.
fn meet(face: &Face, [from, to]: [DVec3; 2]) -> Option<DVec3> {
    let [a, b, c] = face.corners;
    let normal = (b - a).cross(c - a);
    let point = from + (to - from) * (a - from).dot(normal) / (to - from).dot(normal);
    [[a, b], [b, c], [c, a]]
        .iter()
        .all(|&[p, q]| (q - p).cross(point - p).dot(normal) >= 0.0)
        .then_some(point)
}

/// Meshes as one camera sees them.
pub struct Solids<'a> {
    rig: &'a Rig,
    lens: Lens,
    faces: &'a [Face],
}

impl<'a> Solids<'a> {
    pub fn new(rig: &'a Rig, faces: &'a [Face]) -> Self {
        let extent = rig.canvas.desc.extent;
        Self {
            rig,
            lens: Lens::new(&rig.camera(), DVec2::new(extent.width.into(), extent.height.into())),
            faces,
        }
    }

    /// From far to near.
    fn hits(&self, pixel: DVec2) -> Vec<(f64, DVec4)> {
        let hit = |face: &Face| {
            meet(face, self.lens.ray(pixel)).map(|point| (self.lens.distance(point), self.shade(face, point)))
        };
        let mut hits: Vec<_> = self.faces.iter().filter_map(hit).collect();
        hits.sort_by(|a, b| b.0.total_cmp(&a.0));
        hits
    }

    fn shade(&self, face: &Face, point: DVec3) -> DVec4 {
        let [a, b, c] = face.corners;
        let normal = (b - a).cross(c - a).normalize();
        let normal = normal * normal.dot(self.lens.to_eye(point)).signum();
        let lights = &self.rig.file.lights;
        let facing = |toward: DVec3| normal.dot(toward.normalize()).max(0.0);
        let lamp = |lamp: &PointLight| {
            let offset = vector(lamp.position) - point;
            vector(lamp.color) * facing(offset) / (1.0 + offset.length_squared())
        };
        let light = vector(lights.ambient)
            + vector(lights.sun_color) * facing(vector(lights.sun_direction))
            + lights.points.iter().map(lamp).sum::<DVec3>();
        (face.color.truncate() * light + face.emissive).extend(1.0) * face.color.w
    }

    fn color(&self, pixel: DVec2) -> DVec4 {
        let background = Vec4::from(self.rig.canvas.desc.background).as_dvec4();
        self.hits(pixel).iter().fold(background, |under, (_, color)| under * (1.0 - color.w) + color)
    }

    /// Of the nearest opaque face, along the view axis.
    pub fn distance(&self, x: usize, y: usize) -> f64 {
        let hits = self.hits(DVec2::new(x as f64, y as f64) + 0.5);
        hits.iter().rfind(|(_, color)| color.w == 1.0).map_or(f64::INFINITY, |hit| hit.0)
    }

    /// A rasterizer rounds corners, so a pixel whose centre is within a hair of an edge may go either way.
    pub fn picture(&self) -> Reference {
        let width = self.lens.size.x as usize;
        let centers = (0..width * self.lens.size.y as usize)
            .map(|index| DVec2::new((index % width) as f64, (index / width) as f64) + 0.5);
        let pixel = |center: DVec2| {
            let color = self.color(center);
            let nearby = [DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y]
                .map(|way| (self.color(center + way * 0.02) - color).abs().max_element());
            (color.as_vec4().to_array(), nearby.into_iter().fold(0.0, f64::max) as f32)
        };
        let (pixels, unsure) = centers.map(pixel).unzip();
        Reference { pixels, unsure }
    }
}
