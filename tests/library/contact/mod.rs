//! Contact that can be trusted: each case at three frame rates, on both sources that have state.

mod arenas;
mod counts;
mod creases;
mod depth;
mod energy;
mod inside;
mod radius;
mod turning;

use glam::DVec3;
use spindrift::Particle;

use crate::support::*;
pub use crate::yard::Yard;

pub const RATES: [f64; 3] = [20.0, 60.0, 240.0];

impl Yard {
    /// Checks each particle of an effect after so many seconds, at each rate. `check` also gets words for a failure.
    pub fn check(&mut self, text: &str, seconds: f64, check: impl Fn(DVec3, DVec3, &str)) {
        for hertz in RATES {
            let what = format!("{} at {hertz} Hz:\n{text}\n", self.source());
            let particles = self.play(text).run(seconds, hertz).particles();
            assert!(!particles.is_empty(), "{what} has no particles");
            for Particle { position, velocity, .. } in particles {
                let (position, velocity) = (vector(position), vector(velocity));
                check(position, velocity, &format!("{what}at {position}, with {velocity}"));
            }
        }
    }
}

/// An emitter of so many particles that live long, with more keys on lines of their own.
pub fn burst(count: u32, keys: &str) -> String {
    format!("[[emitter]]\nbursts = [{{ count = {count} }}]\nlife = 100\n{}\n", keys.replace("; ", "\n"))
}

pub fn collider(kind: &str, keys: &str) -> String {
    format!("[[collider]]\ntype = '{kind}'\n{}\n", keys.replace("; ", "\n"))
}

/// A height map of 16 bits, from a function of the place in it. All run from 0 to 1.
pub fn height_map([columns, rows]: [u32; 2], height: impl Fn(f64, f64) -> f64) -> Vec<u8> {
    png_file(image::ImageBuffer::from_fn(columns, rows, |column, row| {
        let height = height(f64::from(column) / f64::from(columns - 1), f64::from(row) / f64::from(rows - 1));
        image::Luma([(height * 65535.0).round() as u16])
    }))
}

/// The height to which a particle's energy would lift it.
pub fn head(position: DVec3, velocity: DVec3) -> f64 {
    position.y + velocity.length_squared() / (2.0 * G)
}
