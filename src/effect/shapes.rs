use super::keys::limits::POSITIVE;
use super::keys::{Blank, table, types};
use crate::assets::Mesh;

types! {
    /// The region that births fill evenly. Round shapes lie about the emitter's direction, and are centred on it.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Shape {
        /// The emitter's position.
        Point = "point",
        /// The inside of a sphere.
        Sphere = "sphere" (
            /// The sphere's radius.
            radius: f32, POSITIVE;
        ),
        /// The surface of a sphere. A file writes `surface = true`.
        SphereSurface = "sphere" (
            /// The sphere's radius.
            radius: f32, POSITIVE;
        ),
        /// A box that is centred on the emitter.
        Box = "box" (
            /// The box's width, height and depth.
            size: [f32; 3], POSITIVE;
        ),
        /// A disc that faces the emitter's direction.
        Disc = "disc" (
            /// The disc's radius.
            radius: f32, POSITIVE;
        ),
        /// A line from the emitter's position.
        Line = "line" (
            /// The point of the instance at which the line ends.
            to: [f32; 3];
        ),
        /// A circle, or the flat band between two.
        Ring = "ring" {
            /// The outer radius.
            radius: f32, POSITIVE;
            /// The inner one. By default it is the same.
            inner_radius: Option<f32> = None, POSITIVE;
        },
        /// The half of a sphere that is toward the emitter's direction.
        Hemisphere = "hemisphere" {
            /// The sphere's radius.
            radius: f32, POSITIVE;
            /// Whether births are only on the dome.
            surface: bool = false;
        },
        /// A cylinder.
        Cylinder = "cylinder" {
            /// The cylinder's radius.
            radius: f32, POSITIVE;
            /// Its length along the emitter's direction.
            height: f32, POSITIVE;
            /// Whether births are only on its curved side.
            surface: bool = false;
        },
        /// The inside of a tube that is bent into a circle.
        Torus = "torus" {
            /// From the centre to the middle of the tube.
            radius: f32, POSITIVE;
            /// The tube's full width.
            thickness: f32, POSITIVE;
        },
        /// The surface of [`Shaping::mesh`], by area.
        Mesh = "mesh",
        /// One of [`Shaping::points`].
        Points = "points",
    }
}

table! {
    /// The keys of a shape that [`Shape`] does not hold.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Shaping {
        /// Stretches the shape along the emitter's X, Y and Z.
        scale: [f32; 3] = [1.0; 3], POSITIVE;
        /// The degrees of a round shape that give birth, counterclockwise from the emitter's X.
        arc: f32 = 360.0, 0.0..=360.0;
        /// Whether the births of a burst are evenly spaced around or along the shape, not drawn at random.
        even: bool = false;
        /// The triangles of a mesh.
        mesh as "file": Option<Mesh> = None;
        /// The places of `points`, from the emitter's position.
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
