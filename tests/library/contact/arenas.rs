//! Random closed rooms, with random things in them. `SPINDRIFT_SEEDS` sets how many are tried.

use fastrand::Rng;
use glam::{DQuat, EulerRot};

use super::*;

/// Half the width of a room.
const ROOM: f64 = 2.0;

struct Arena {
    random: Rng,
    moves: bool,
    text: String,
    /// The open side of each wall, as its normal and its distance from the centre, before it has turned.
    walls: Vec<(DVec3, f64)>,
    /// Of the whole room, in degrees a second.
    spin: DVec3,
}

impl Arena {
    fn new(seed: u64, moves: bool, is_stream: bool) -> Self {
        let mut arena = Self {
            random: Rng::with_seed(seed),
            moves,
            text: String::new(),
            walls: Vec::new(),
            spin: DVec3::ZERO,
        };
        let radius = arena.pick([0.0, 0.0, 0.03]);
        arena.text = burst(
            200,
            &format!(
                "shape = {{ type = 'sphere', radius = 0.15 }}; spread = 360; speed = [0, 12]; collision_radius = {radius}"
            ),
        );
        arena.text += GRAVITY;
        if moves && arena.random.bool() {
            arena.spin = arena.vector(90.0);
            arena.add_drum();
        } else {
            // A stream cannot tell the sides of a wall that is thinner than its positions are fine.
            let thickness = arena.pick([if is_stream { 0.01 } else { 0.0 }, 0.02, 1.0]);
            arena.add_walls(thickness);
        }
        for _ in 0..arena.random.u32(2..7) {
            arena.add_thing();
        }
        arena
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.random.f64()
    }

    fn vector(&mut self, most: f64) -> DVec3 {
        [(); 3].map(|()| self.between(-most, most)).into()
    }

    fn pick<const N: usize>(&mut self, choices: [f64; N]) -> f64 {
        choices[self.random.usize(..N)]
    }

    fn add(&mut self, kind: &str, keys: &str) {
        let (bounce, friction) = (self.pick([0.0, 0.5, 0.9, 1.0]), self.pick([0.0, 0.0, 0.2, 1.0]));
        self.text += &collider(kind, &format!("{keys}; bounce = {bounce}; friction = {friction}"));
    }

    /// Six walls that lean, each a plane or a box.
    fn add_walls(&mut self, thickness: f64) {
        for upright in [[0, 0, 0], [180, 0, 0], [90, 0, 0], [-90, 0, 0], [0, 0, 90], [0, 0, -90]] {
            let lean = self.pick([0.0, 15.0]);
            let angles = glam::IVec3::from(upright).as_dvec3() + self.vector(lean);
            let [x, y, z] = angles.to_array().map(f64::to_radians);
            let normal = DQuat::from_euler(EulerRot::ZYX, z, y, x) * DVec3::Y;
            self.walls.push((normal, ROOM));
            match self.random.u32(..3) {
                0 => self.add("plane", &format!("point = {}; normal = {normal}", -ROOM * normal)),
                _ => {
                    let center = -(ROOM + thickness / 2.0) * normal;
                    self.add(
                        "box",
                        &format!("center = {center}; size = [20, {thickness}, 20]; rotation = {angles}"),
                    );
                }
            }
        }
    }

    /// A cube that turns: six vast boxes about one centre would not do, so it is a distance field.
    fn add_drum(&mut self) {
        self.walls = DVec3::AXES.iter().flat_map(|&axis| [(axis, ROOM), (-axis, ROOM)]).collect();
        self.add(
            "sdf",
            &format!(
                "file = 'drum.vf'; min = [-4, -4, -4]; max = [4, 4, 4]; angular_velocity = {}",
                self.spin
            ),
        );
    }

    /// Anywhere but at the emitter. It may reach through the walls and the other things.
    fn add_thing(&mut self) {
        let center = self.vector(1.0).normalize() * self.between(1.3, 2.2);
        let mut motion = format!("rotation = {}", self.vector(180.0));
        if self.moves {
            motion += &format!(
                "; velocity = {}; angular_velocity = {}",
                self.vector(1.0) - center,
                self.vector(300.0)
            );
        }
        let half = self.vector(0.6).abs();
        let corners = format!("min = {}; max = {}", center - half - 0.02, center + half + 0.02);
        match self.random.u32(..5) {
            0 | 1 => self.add("box", &format!("center = {center}; size = {}; {motion}", 2.0 * half)),
            2 => self.add("sphere", &format!("center = {center}; radius = {}; {motion}", 0.1 + 1.5 * half.x)),
            3 => self.add("sdf", &format!("file = 'lump.vf'; {corners}; {motion}")),
            _ if self.spin != DVec3::ZERO => {}
            _ => self.add("heightfield", "file = 'hills.png'; min = [-5, -2.4, -5]; max = [5, -1.2, 5]"),
        }
    }

    /// How far a point is inside the room at a time.
    fn clearance(&self, point: DVec3, seconds: f64) -> f64 {
        let point = DQuat::from_scaled_axis(-self.spin * seconds.to_radians()) * point;
        self.walls.iter().map(|(normal, distance)| normal.dot(point) + distance).fold(f64::MAX, f64::min)
    }
}

/// Calls `check` four times a second, with the particles as they were at their birth or the last call, and as they are.
fn throw(moves: bool, check: impl Fn(&Yard, &[Particle], &[Particle], &str)) {
    let seeds = std::env::var("SPINDRIFT_SEEDS").map_or(12, |seeds| seeds.parse().unwrap());
    for mut yard in Yard::each() {
        yard.put("drum.vf", vf_file(32, |point| [0.999 - point.abs().max_element()]));
        yard.put(
            "lump.vf",
            vf_file(24, |point| [point.length() - 1.6 + 0.3 * (2.0 * point.x).sin() * (2.0 * point.y).cos()]),
        );
        yard.put("hills.png", height_map([41, 41], |u, v| 0.5 + 0.5 * (25.0 * u).sin() * (19.0 * v).cos()));
        for seed in 0..seeds {
            let arena = Arena::new(seed, moves, yard.is_stream);
            let hertz = RATES[seed as usize % 3];
            let mut before = yard.play(&arena.text).run(1e-6, 1e6).particles();
            for quarter in 1..=12 {
                let seconds = f64::from(quarter) / 4.0;
                let what = format!("seed {seed} on a {} at {hertz} Hz, after {seconds} s", yard.source());
                let after = yard.scene.run(0.25, hertz).particles();
                assert_eq!(after.len(), 200, "{what}");
                for particle in &after {
                    let clearance = arena.clearance(vector(particle.position), seconds);
                    assert!(
                        clearance > -yard.tolerance(1e-5, 0.003),
                        "{what}: {particle:?} is {clearance} m in\n{}",
                        arena.text
                    );
                }
                check(&yard, &before, &after, &format!("{what}\n{}", arena.text));
                before = after;
            }
        }
    }
}

#[test]
fn none_escapes_a_still_room_or_gains_energy_in_it() {
    throw(false, |yard, before, after, what| {
        for (a, b) in before.iter().zip(after) {
            let [was, is] = [a, b]
                .map(|particle| head(vector(particle.position), vector(particle.velocity)) + 2.0 * ROOM);
            assert!(
                is - was <= yard.tolerance(2e-4, 0.01) * was,
                "from {was} to {is} m: {a:?}, {b:?}, {what}"
            );
        }
    });
}

#[test]
fn none_escapes_a_room_with_things_that_move() {
    throw(true, |_, _, after, what| {
        assert!(after.iter().all(|particle| vector(particle.velocity).length() < 1e4), "{what}");
    });
}
