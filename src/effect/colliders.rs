use super::keys::limits::{ABOVE_ZERO, Limits, POSITIVE, SHARE};
use super::keys::{Blank, table, types};
use crate::assets::Grid;

table! {
    /// What particles hit. It keeps their centres out, by their emitter's `collision_radius`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Collider {
        /// Its shape.
        solid as "type": Solid;
        /// Turns it about its centre: degrees about X, then Y, then Z.
        rotation: [f32; 3] = [0.0; 3];
        /// Moves it as the effect plays, in m/s.
        velocity: [f32; 3] = [0.0; 3];
        /// Turns it as the effect plays: an axis times degrees a second.
        angular_velocity: [f32; 3] = [0.0; 3];
        /// The share of the speed along the normal that a bounce keeps.
        bounce: f32 = 0.5, SHARE;
        /// The share of the sliding speed that is lost in an impact above 0.25 m/s. In lasting contact it is
        /// Coulomb's coefficient.
        friction: f32 = 0.0, SHARE;
        /// Whether a particle dies when it touches.
        kill: bool = false;
        /// The names of the emitters that it acts on. By default it acts on all.
        emitters: Option<Vec<String>> = None;
    }
}

impl Collider {
    /// A collider that stands still, with a bounce of 0.5 and no friction.
    pub fn new(solid: Solid) -> Self {
        Self { solid, ..Self::blank() }
    }
}

types! {
    /// The shape of a collider.
    #[derive(Clone, Debug, PartialEq)]
    pub enum Solid {
        /// Everything behind a plane.
        Plane = "plane" {
            /// Any point of the plane.
            point: [f32; 3] = [0.0; 3];
            /// Points to the side that is open.
            normal: [f32; 3] = [0.0, 1.0, 0.0], Limits::Direction;
        },
        /// A ball.
        Sphere = "sphere" {
            /// The ball's centre.
            center: [f32; 3] = [0.0; 3];
            /// The ball's radius.
            radius: f32, POSITIVE;
        },
        /// A box.
        Box = "box" {
            /// The box's centre.
            center: [f32; 3] = [0.0; 3];
            /// The box's width, height and depth.
            size: [f32; 3], POSITIVE;
        },
        /// Everything below a landscape.
        Heightfield = "heightfield" {
            /// An image of heights: black is `min`'s Y, and white `max`'s. Its columns run along +X and its rows
            /// along +Z, and the outer pixels lie on the edges.
            ///
            /// In Rust it is a grid of one layer, from 0 to 1.
            heights as "file": Grid<f32>;
            /// The lowest corner.
            min: [f32; 3];
            /// The highest corner.
            max: [f32; 3];
        },
        /// Where a signed distance field is negative.
        Sdf = "sdf" {
            /// A `.vf` file of distances at the centres of its cells, negative inside, in any unit.
            distances as "file": Grid<f32>;
            /// The lowest corner.
            min: [f32; 3];
            /// The highest corner.
            max: [f32; 3];
        },
        /// Whatever the host's depth buffer shows. It does not turn or move.
        ///
        /// The buffer is given in the [`Step`](crate::Step). Without one, nothing collides.
        Depth = "depth" {
            /// How far behind a surface, along the view axis, is still inside it.
            thickness: f32 = 0.5, ABOVE_ZERO;
        },
    }
}
