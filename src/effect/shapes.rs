use super::keys::limits::POSITIVE;
use super::keys::{Blank, table, types};
use crate::assets::Mesh;

types! {
    /// The region that births fill evenly. Round shapes lie about the emitter's direction, and are centred on it.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Shape {
        /// At the emitter's position.
        Point = "point",
        /// Inside a sphere.
        Sphere = "sphere" (
            /// The sphere's radius.
            radius: f32, POSITIVE;
        ),
        /// The surface of a sphere. A file writes `surface = true`.
        SphereSurface = "sphere" (
            /// The sphere's radius.
            radius: f32, POSITIVE;
        ),
        /// Inside a box.
        Box = "box" (
            /// The box's width, height and depth.
            size: [f32; 3], POSITIVE;
        ),
        /// On a disc that faces the emitter's `direction`.
        Disc = "disc" (
            /// The disc's radius.
            radius: f32, POSITIVE;
        ),
        /// On a line that starts at the emitter's position.
        Line = "line" (
            /// The point of the instance at which the line ends.
            to: [f32; 3];
        ),
        /// On a circle, or on the flat band between two.
        Ring = "ring" {
            /// The outer radius.
            radius: f32, POSITIVE;
            /// The inner radius. By default it equals the outer.
            inner_radius: Option<f32> = None, POSITIVE;
        },
        /// Inside the half of a sphere that is toward the emitter's `direction`.
        Hemisphere = "hemisphere" {
            /// The sphere's radius.
            radius: f32, POSITIVE;
            /// Whether births are only on the dome.
            surface: bool = false;
        },
        /// Inside a cylinder.
        Cylinder = "cylinder" {
            /// The cylinder's radius.
            radius: f32, POSITIVE;
            /// Its length along the emitter's direction.
            height: f32, POSITIVE;
            /// Whether births are only on its curved side.
            surface: bool = false;
        },
        /// Inside a tube that is bent into a circle.
        Torus = "torus" {
            /// From the centre to the middle of the tube.
            radius: f32, POSITIVE;
            /// The tube's full width.
            thickness: f32, POSITIVE;
        },
        /// On a mesh's triangles, evenly by area. The file's normals serve if it has any.
        ///
        /// In Rust the mesh is [`Shaping::mesh`].
        Mesh = "mesh",
        /// At one of a list of points.
        ///
        /// In Rust the list is [`Shaping::points`].
        Points = "points",
    }
}

table! {
    /// The keys of a shape that [`Shape`] does not hold.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Shaping {
        /// Stretches the shape along the emitter's X, Y and Z. A curved surface gets sparser births where it is
        /// stretched; a mesh does not.
        scale: [f32; 3] = [1.0; 3], POSITIVE;
        /// On a round shape, the degrees that give birth, counterclockwise from the emitter's X.
        arc: f32 = 360.0, 0.0..=360.0;
        /// Spaces the births of a burst evenly around a round shape or along a line, with one at each open end.
        /// `points` are taken in turn.
        even: bool = false;
        /// An `.obj`, `.gltf` or `.glb` file.
        mesh as "file": Option<Mesh> = None;
        /// The points, relative to the emitter's position.
        points as "list": Vec<[f32; 3]> = Vec::new();
    }
}

impl Default for Shaping {
    fn default() -> Self {
        Self::blank()
    }
}

impl Shape {
    /// Whether the shaders' plain births can make it.
    pub(crate) fn is_basic(self) -> bool {
        use Shape::*;
        matches!(self, Point | Sphere(_) | SphereSurface(_) | Box(_) | Disc(_) | Line(_))
    }

    pub(crate) fn is_round(self) -> bool {
        !matches!(self, Self::Point | Self::Box(_) | Self::Line(_) | Self::Mesh | Self::Points)
    }
}
