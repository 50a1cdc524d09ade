//! The keys of time, birth and motion: each against a closed form or a distribution, at three frame rates.

mod follow;
mod launch;
mod motion;
mod refusals;
mod shapes;
mod time;

use glam::DVec3;
use spindrift::Particle;

use crate::support::*;
use crate::yard::Yard;

pub const HERTZ: [f64; 3] = [24.0, 60.0, 240.0];

/// A table of an effect file, with its keys on one line and a semicolon between them.
pub fn table(name: &str, keys: &str) -> String {
    format!("[[{name}]]\n{}\n", keys.replace("; ", "\n"))
}

pub fn emitter(keys: &str) -> String {
    table("emitter", keys)
}

pub fn force(kind: &str, keys: &str) -> String {
    table("force", &format!("type = '{kind}'; {keys}"))
}

/// A curve from one value to another.
pub fn ramp(from: f64, to: f64) -> String {
    format!("[{{ at = 0, value = {from} }}, {{ at = 1, value = {to} }}]")
}

/// Where and how fast a particle was born, if nothing has acted on it.
#[derive(Clone, Copy, Debug)]
pub struct Birth {
    pub position: DVec3,
    pub velocity: DVec3,
}

impl Birth {
    fn of(particle: &Particle) -> Self {
        let velocity = vector(particle.velocity);
        Self { position: vector(particle.position) - velocity * f64::from(particle.age), velocity }
    }
}

impl Yard {
    /// Gives `check` the particles of an effect after so many seconds at each rate, with words for a failure.
    pub fn at_each_rate(&mut self, text: &str, seconds: f64, mut check: impl FnMut(&[Particle], &str)) {
        for hertz in HERTZ {
            let what = format!("{} at {hertz} Hz: {}", self.source(), text.replace('\n', "; "));
            let particles = self.play(text).run(seconds, hertz).particles();
            assert!(!particles.is_empty(), "{what} has no particles");
            check(&particles, &what);
        }
    }

    /// The same for the births of an emitter with these keys, in a twelfth of a second.
    pub fn births(&mut self, keys: &str, check: impl Fn(&[Birth], &str)) {
        let flow = if keys.contains("bursts") { "" } else { "rate = 48000; duration = 0.0834; " };
        self.at_each_rate(&emitter(&format!("{flow}{keys}")), 1.0 / 12.0, |particles, what| {
            check(&particles.iter().map(Birth::of).collect::<Vec<_>>(), what)
        });
    }
}

/// Each of the numbers that a birth is turned into must be spread evenly from 0 to 1.
#[track_caller]
pub fn assert_even<const N: usize>(births: &[Birth], what: &str, shares: impl Fn(&Birth) -> [f64; N]) {
    for index in 0..N {
        let all = || births.iter().map(|birth| shares(birth)[index]);
        // Of 4,000 fair samples, one set in 100,000 is further off than this.
        assert!(unevenness(all()) < 0.04, "{what}: number {index} is off by {}", unevenness(all()));
        assert_eq!(all().find(|share| !(-0.02..1.02).contains(share)), None, "{what}: number {index}");
    }
}

/// How far round a vector is, counterclockwise about +Y from +X, from 0 to 1.
pub fn turn_of(vector: DVec3) -> f64 {
    ((-vector.z).atan2(vector.x) / std::f64::consts::TAU + 1.001).fract() - 0.001
}
