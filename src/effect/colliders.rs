use crate::assets::Grid;

/// What particles hit. It keeps their centres out, by their emitter's `collision_radius`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Collider {
    /// Its shape.
    pub solid: Solid,
    /// Turns it about its centre: degrees about X, then Y, then Z.
    pub rotation: [f32; 3],
    /// Moves it as the effect's clock runs.
    pub velocity: [f32; 3],
    /// Turns it as the effect's clock runs: an axis times degrees a second.
    pub angular_velocity: [f32; 3],
    /// The share of speed along the normal that a bounce keeps.
    pub bounce: f32,
    /// The share of speed along the surface that a bounce loses, and in lasting contact Coulomb's
    /// coefficient.
    pub friction: f32,
    /// Whether a touch kills.
    pub kill: bool,
    /// The names of the effect's emitters that it acts on. With `None`, it acts on all.
    pub emitters: Option<Vec<String>>,
}

impl Collider {
    /// A collider that stands still, with a bounce of 0.5 and no friction.
    pub fn new(solid: Solid) -> Self {
        let zero = [0.0; 3];
        Self {
            solid,
            rotation: zero,
            velocity: zero,
            angular_velocity: zero,
            bounce: 0.5,
            friction: 0.0,
            kill: false,
            emitters: None,
        }
    }
}

/// The shape of a collider.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Solid {
    /// Everything behind a plane.
    Plane {
        /// Any point of the plane.
        point: [f32; 3],
        /// The side that is open.
        normal: [f32; 3],
    },
    /// A ball.
    Sphere {
        /// Its centre.
        center: [f32; 3],
        /// Its radius.
        radius: f32,
    },
    /// A box.
    Box {
        /// Its centre.
        center: [f32; 3],
        /// Its width, height and depth.
        size: [f32; 3],
    },
    /// Everything below a landscape.
    Heightfield {
        /// One layer of heights, from 0 for `min`'s Y to 1 for `max`'s. The outer ones lie on the edges.
        heights: Grid<f32>,
        /// The lowest corner.
        min: [f32; 3],
        /// The highest.
        max: [f32; 3],
    },
    /// Where a signed distance field is negative.
    Sdf {
        /// The distances at the centres of the cells, in any unit.
        distances: Grid<f32>,
        /// The lowest corner.
        min: [f32; 3],
        /// The highest.
        max: [f32; 3],
    },
    /// What the depth buffer in the [`Step`](crate::Step) shows. Without one, nothing.
    Depth {
        /// How far behind a surface, along the view axis, is still inside it.
        thickness: f32,
    },
}

impl Solid {
    /// Its `type` in an effect file.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Plane { .. } => "plane",
            Self::Sphere { .. } => "sphere",
            Self::Box { .. } => "box",
            Self::Heightfield { .. } => "heightfield",
            Self::Sdf { .. } => "sdf",
            Self::Depth { .. } => "depth",
        }
    }
}
