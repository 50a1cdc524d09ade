//! What a particle can be drawn as, besides a sprite: a trail, a point of a ribbon, or a mesh.

use super::keys::limits::{HUGE, Limits, POSITIVE};
use super::keys::{Blank, table};
use super::{Keyframe, Sprite, SystemDesc};
use crate::assets::Mesh;

table! {
    /// A strip behind each particle, along the way that it has come.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Trail {
        /// How far back in time it reaches.
        seconds: f32, 1e-3..=HUGE;
        /// The positions that it remembers. They are taken at even times of the particle's life, whatever the frame
        /// rate.
        points: u32 = 16, 2..=64;
        /// Its full width in metres. The curve runs from head to tail. By default, the particle's size.
        width: Option<Vec<Keyframe<f32>>> = None, POSITIVE;
        /// Its colour, in place of the particle's `color` and `emissive`. The curve runs from head to tail.
        color: Option<Vec<Keyframe<[f32; 4]>>> = None, Limits::Color;
        /// Its picture, with the top at the head. By default it is `"square"` if the particle is one, and otherwise
        /// `"disc"`, which gives soft sides.
        sprite: Option<Sprite> = None;
    }

    /// Triangles that each particle is drawn as: an emitter's `mesh`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Model {
        /// An `.obj`, `.gltf` or `.glb` file, in metres at a `size` of 1, with +Y up and +Z forward.
        mesh as "file": Mesh;
        /// Whether it writes depth, in the host's opaque pass. If not, it takes the emitter's `blend`, and is drawn
        /// before the sprites.
        opaque: bool = true;
    }
}

impl Trail {
    /// A trail that reaches back so many seconds.
    pub fn new(seconds: f32) -> Self {
        Self { seconds, ..Self::blank() }
    }

    /// The seconds between two of its points.
    pub(crate) fn interval(&self) -> f32 {
        self.seconds / (self.points - 1) as f32
    }

    /// With one more for the joint at its head. A view that interpolates draws it as it was up to a step ago.
    pub(crate) fn stored_points(&self, system: &SystemDesc) -> u32 {
        let step = system.fixed_step.filter(|_| system.interpolate).unwrap_or(0.0);
        self.points + 1 + ((step / self.interval()) as u32).min(60)
    }
}

impl Model {
    /// An opaque mesh.
    pub fn new(mesh: Mesh) -> Self {
        Self { mesh, ..Self::blank() }
    }
}

impl Blank for Mesh {
    fn blank() -> Self {
        Self::new(&[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], &[], &[[0, 1, 2]]).expect("it is a triangle")
    }
}
