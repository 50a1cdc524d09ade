//! What a particle can be drawn as, besides a sprite: a trail, a point of a ribbon, or a mesh.

use super::keys::limits::{HUGE, Limits, POSITIVE};
use super::keys::{Blank, table};
use super::{Keyframe, Sprite, SystemDesc};
use crate::assets::Mesh;

table! {
    /// A strip behind each particle, along the way that it has come.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Trail {
        /// How far back it reaches.
        seconds: f32, 1e-3..=HUGE;
        /// The places that it remembers, evenly in time.
        points: u32 = 16, 2..=64;
        /// Its full width in metres, from head to tail. By default the particle's size.
        width: Option<Vec<Keyframe<f32>>> = None, POSITIVE;
        /// From head to tail, in place of the particle's `color` and `emissive`.
        color: Option<Vec<Keyframe<[f32; 4]>>> = None, Limits::Color;
        /// Its picture, with the top at the head. By default a square for a square particle, and otherwise a disc.
        sprite: Option<Sprite> = None;
    }

    /// Triangles that each particle is drawn as: an emitter's `mesh`.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Model {
        /// In metres at a `size` of 1, with +Y up and +Z forward.
        mesh as "file": Mesh;
        /// Whether it hides what is behind it, and writes depth. If not, it takes the emitter's `blend`.
        opaque: bool = true;
    }
}

impl Trail {
    /// One that reaches back so many seconds.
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
    /// An opaque one.
    pub fn new(mesh: Mesh) -> Self {
        Self { mesh, ..Self::blank() }
    }
}

impl Blank for Mesh {
    fn blank() -> Self {
        Self::new(&[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], &[], &[[0, 1, 2]]).expect("it is a triangle")
    }
}
