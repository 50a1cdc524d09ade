//! Children, events, strips and meshes: against closed forms at three frame rates, and against the CPU's rays.

mod children;
mod events;
mod limits;
mod mesh_files;
pub mod meshes;
mod refusals;
mod ribbons;
mod trails;

use glam::DVec3;
use spindrift::Particle;
use spindrift_host::{Picture, Work};

pub use crate::keys::{emitter, force, ramp, table};
use crate::support::*;
use crate::yard::Yard;

pub const HERTZ: [f64; 3] = [7.0, 60.0, 240.0];
pub const ONCE: &str = "bursts = [{ count = 1 }]";
pub const SIZE: [u32; 2] = [128, 96];
/// Eight metres across, at 16 pixels each.
pub const FLAT_VIEW: &str = "preview={ eye = [0, 0, 10], ortho_height = 6, color_format = 'rgba32f' }";

pub const CUBE: &str = "v -.5 -.5 -.5\nv .5 -.5 -.5\nv .5 .5 -.5\nv -.5 .5 -.5\nv -.5 -.5 .5\nv .5 -.5 .5\nv .5 .5 .5\nv -.5 .5 .5\n\
    f 1 4 3 2\nf 5 6 7 8\nf 1 2 6 5\nf 3 4 8 7\nf 2 3 7 6\nf 1 5 8 4\n";

/// A pool that draws at [`SIZE`].
pub fn studio(changes: &[&str]) -> Yard {
    let mut yard = Yard::new(changes);
    yard.scene = yard.scene.resized(SIZE);
    yard
}

/// The particles of one emitter, oldest first.
pub fn named(particles: &[Particle], emitter: &str) -> Vec<Particle> {
    let mut found: Vec<_> =
        particles.iter().filter(|particle| *particle.emitter == *emitter).cloned().collect();
    found.sort_by(|a, b| b.age.total_cmp(&a.age));
    found
}

/// The position and the velocity of a throw from the origin, under gravity and drag.
pub fn thrown(velocity: DVec3, drag: f64, seconds: f64) -> [DVec3; 2] {
    let gravity = DVec3::NEG_Y * G;
    if drag == 0.0 {
        return [velocity * seconds + gravity * seconds * seconds / 2.0, velocity + gravity * seconds];
    }
    let terminal = gravity / drag;
    let decay = (-drag * seconds).exp();
    [
        terminal * seconds + (velocity - terminal) * (1.0 - decay) / drag,
        terminal + (velocity - terminal) * decay,
    ]
}

impl Scene {
    /// The picture as things stand.
    pub fn still(&mut self) -> Picture {
        self.frame(0.0, Work::Draw).unwrap();
        self.picture().unwrap()
    }
}

/// The pixel at a point of [`FLAT_VIEW`].
pub fn at(picture: &Picture, x: f64, y: f64) -> [f32; 4] {
    picture.pixels[((3.0 - y) * 16.0) as usize * SIZE[0] as usize + ((x + 4.0) * 16.0) as usize]
}

pub fn largest_difference(a: &Picture, b: &Picture) -> f32 {
    a.pixels
        .as_flattened()
        .iter()
        .zip(b.pixels.as_flattened())
        .map(|(a, b)| (a - b).abs())
        .fold(0.0, f32::max)
}
