//! Triangles for the shapes of colliders.

use std::f32::consts::{PI, TAU};

use glam::{Quat, UVec3, Vec3};
use spindrift::assets::Grid;
use spindrift::effect::Solid;

/// A position about the shape's centre, and a normal.
pub(crate) type Corner = (Vec3, Vec3);

/// Finer height fields are drawn with this many cells a side.
const MOST_CELLS: u32 = 512;

/// The shape's centre, and its triangles.
pub(crate) fn triangles(solid: &Solid) -> (Vec3, Vec<Corner>) {
    let middle = |min, max| (Vec3::from(min) + Vec3::from(max)) / 2.0;
    let size = |min, max| Vec3::from(max) - Vec3::from(min);
    match *solid {
        Solid::Plane { point, normal } => (point.into(), plane(Vec3::from(normal).normalize())),
        Solid::Sphere { center, radius } => (center.into(), sphere(radius)),
        Solid::Box { center, size } => (center.into(), cuboid(size.into())),
        Solid::Heightfield { ref heights, min, max } => {
            (middle(min, max), landscape(heights, size(min, max)))
        }
        Solid::Sdf { ref distances, min, max } => (middle(min, max), zero_set(distances, size(min, max))),
        _ => Default::default(),
    }
}

/// A sheet of quads, whose corners are given at shares of its two sides.
fn sheet([across, down]: [u32; 2], corner: impl Fn(f32, f32) -> Corner) -> Vec<Corner> {
    let quad = |cell: u32| {
        [(0, 0), (1, 0), (0, 1), (0, 1), (1, 0), (1, 1)].map(|(x, y)| (cell % across + x, cell / across + y))
    };
    (0..across * down)
        .flat_map(quad)
        .map(|(x, y)| corner(x as f32 / across as f32, y as f32 / down as f32))
        .collect()
}

/// Cells grow with distance, so that depth stays exact near the middle and the edge is out of sight.
fn plane(normal: Vec3) -> Vec<Corner> {
    let rotation = Quat::from_rotation_arc(Vec3::Y, normal);
    let reach = |share: f32| 4.0 * (14.0 * (share - 0.5)).sinh();
    sheet([14, 14], |u, v| (rotation * Vec3::new(reach(u), 0.0, reach(v)), normal))
}

fn sphere(radius: f32) -> Vec<Corner> {
    sheet([96, 48], |u, v| {
        let normal = Quat::from_rotation_y(u * TAU) * Quat::from_rotation_x(v * PI) * Vec3::Y;
        (normal * radius, normal)
    })
}

fn cuboid(size: Vec3) -> Vec<Corner> {
    let face = |face: usize| {
        let [normal, right, up] =
            [0, 1, 2].map(|turn| Vec3::AXES[(face + turn) % 3] * if face < 3 { 1.0 } else { -1.0 });
        sheet([1, 1], |u, v| ((normal / 2.0 + right * (u - 0.5) + up * (v - 0.5)) * size, normal))
    };
    (0..6).flat_map(face).collect()
}

fn value(grid: &Grid<f32>, cell: UVec3) -> f32 {
    let size = UVec3::from(grid.size());
    let cell = cell.min(size - 1);
    grid.cells()[(cell.x + size.x * (cell.y + size.y * cell.z)) as usize]
}

fn slope(grid: &Grid<f32>, cell: UVec3) -> Vec3 {
    UVec3::AXES.map(|axis| (value(grid, cell + axis) - value(grid, cell.saturating_sub(axis))) / 2.0).into()
}

fn landscape(heights: &Grid<f32>, size: Vec3) -> Vec<Corner> {
    let cells = (UVec3::from(heights.size()) - 1).max(UVec3::ONE);
    sheet([cells.x, cells.z].map(|cells| cells.min(MOST_CELLS)), |u, v| {
        let cell = (Vec3::new(u, 0.0, v) * cells.as_vec3()).round().as_uvec3();
        let slope = slope(heights, cell) * size.y * cells.as_vec3();
        let normal = Vec3::new(-slope.x / size.x, 1.0, -slope.z / size.z).normalize();
        ((Vec3::new(u, value(heights, cell), v) - 0.5) * size, normal)
    })
}

/// Surface nets: a quad across each edge whose ends differ in sign, with its corners moved onto the surface.
fn zero_set(distances: &Grid<f32>, size: Vec3) -> Vec<Corner> {
    let cells = UVec3::from(distances.size());
    let corner = |low: UVec3| {
        let around = (0..8).map(|bits| low + UVec3::new(bits & 1, bits >> 1 & 1, bits >> 2));
        let (mean, slope) = around.fold((0.0, Vec3::ZERO), |sums, cell| {
            (sums.0 + value(distances, cell) / 8.0, sums.1 + slope(distances, cell) / 8.0)
        });
        let step = (slope * -mean / slope.length_squared().max(1e-20)).clamp_length_max(1.0);
        (
            ((low.as_vec3() + 1.0 + step) / cells.as_vec3() - 0.5) * size,
            (slope * cells.as_vec3() / size).normalize_or(Vec3::Y),
        )
    };
    let mut corners = Vec::new();
    for index in 0..cells.element_product() {
        let cell = UVec3::new(index % cells.x, index / cells.x % cells.y, index / cells.x / cells.y);
        for axis in (0..3).filter(|&axis| {
            (value(distances, cell) < 0.0) != (value(distances, cell + UVec3::AXES[axis]) < 0.0)
        }) {
            let right = UVec3::AXES[(axis + 1) % 3];
            let up = UVec3::AXES[(axis + 2) % 3];
            corners
                .extend(sheet([1, 1], |u, v| corner(cell.saturating_sub(right * u as u32 + up * v as u32))));
        }
    }
    corners
}
