//! Speed over life, brakes, limits, orbits, and forces that change with age or between particles.

use std::f64::consts::PI;

use spindrift::{Placement, Playback};

use super::*;

/// One particle with a life of 1 s, which is born in the middle of a step.
fn one(keys: &str) -> String {
    emitter(&format!("bursts = [{{ time = 0.01, count = 1 }}]; {keys}"))
}

/// Its age at the end of these tests.
const T: f64 = 0.49;

impl Yard {
    /// `tolerance` is the pool's.
    fn expect(&mut self, text: &str, position: [f64; 3], velocity: [f64; 3], tolerance: f64) {
        let tolerance = self.tolerance(tolerance, tolerance + 0.015);
        self.at_each_rate(text, 0.5, |particles, what| {
            assert_close(vector(particles[0].position), position.into(), tolerance, what);
            assert_close(vector(particles[0].velocity), velocity.into(), tolerance, what);
        });
    }
}

#[test]
fn speed_over_life_multiplies_the_distance_moved() {
    for mut yard in Yard::each() {
        let slowing = format!("speed = 4; speed_over_life = {}", ramp(1.0, 0.0));
        yard.expect(&one(&slowing), [0.0, 4.0 * (T - T * T / 2.0), 0.0], [0.0, 4.0, 0.0], 1e-5);
        let fallen = G * (T * T / 2.0 - T.powi(3) / 3.0);
        let thrown = one(&format!("{slowing}; direction = [1, 0, 0]")) + GRAVITY;
        yard.expect(&thrown, [4.0 * (T - T * T / 2.0), -fallen, 0.0], [4.0, -G * T, 0.0], 1e-3);
        // A jump in the curve is met at its moment within the step.
        let halt = "speed = 4; speed_over_life = [{ at = 0.123, value = 2 }, { at = 0.123, value = 0 }]";
        yard.expect(&one(halt), [0.0, 8.0 * 0.123, 0.0], [0.0, 4.0, 0.0], 1e-5);
    }
}

#[test]
fn a_brake_slows_to_rest_and_a_limit_holds_the_speed() {
    for mut yard in Yard::each() {
        let thrown = one("speed = 4; mass = 7; direction = [0.6, 0.8, 0]");
        let along = |length: f64| [0.6 * length, 0.8 * length, 0.0];
        let braked = |by: f64| format!("{thrown}{}", force("brake", &format!("deceleration = {by}")));
        yard.expect(&braked(3.0), along(4.0 * T - 1.5 * T * T), along(4.0 - 3.0 * T), 1e-5);
        yard.expect(&braked(13.0), along(16.0 / 26.0), [0.0; 3], 1e-5);
        // It holds against a weaker gravity, and takes its share from a stronger one.
        let held = |by: f64| one("") + GRAVITY + &force("brake", &format!("deceleration = {by}"));
        yard.expect(&held(10.0), [0.0; 3], [0.0; 3], 0.0);
        yard.expect(&held(4.0), [0.0, (4.0 - G) * T * T / 2.0, 0.0], [0.0, (4.0 - G) * T, 0.0], 1e-5);

        let limit = force("limit", "speed = 2");
        yard.expect(&format!("{thrown}{limit}"), along(2.0 * T), along(2.0), 1e-5);
        yard.expect(&(one("") + GRAVITY + &limit), [0.0, 2.0 / G - 2.0 * T, 0.0], [0.0, -2.0, 0.0], 3e-3);
        let closing = force("limit", &format!("speed = 2; over_life = {}", ramp(1.0, 0.0)));
        yard.expect(&format!("{thrown}{closing}"), along(2.0 * T - T * T), along(2.0 - 2.0 * T), 1e-4);
    }
}

#[test]
fn an_orbit_carries_positions_counterclockwise_at_a_steady_radius() {
    for mut yard in Yard::each() {
        let rising = one("position = [2, 0, 0]; speed = 1; mass = 5");
        let (sine, cosine) = (2.0 * PI * T).sin_cos();
        let orbit = force("orbit", "rate = 360; position = [0.5, 9, 0]");
        yard.expect(&format!("{rising}{orbit}"), [0.5 + 1.5 * cosine, T, -1.5 * sine], [0.0, 1.0, 0.0], 1e-4);

        let (sine, cosine) = (2.0 * PI * T * T).sin_cos();
        let quickening =
            force("orbit", &format!("rate = 360; axis = [0, 0, 3]; over_life = {}", ramp(0.0, 2.0)));
        yard.expect(&(one("position = [1, 0, 0]") + &quickening), [cosine, sine, 0.0], [0.0; 3], 1e-4);

        // With a velocity across the axis, it circles the point where the two cancel.
        let (sine, cosine) = (PI * T).sin_cos();
        let across = one("speed = 1; direction = [1, 0, 0]") + &force("orbit", "rate = 180");
        yard.expect(&across, [sine / PI, 0.0, (cosine - 1.0) / PI], [1.0, 0.0, 0.0], 1e-3);
    }
}

#[test]
fn over_life_multiplies_any_force() {
    let rising = format!("over_life = {}", ramp(0.0, 2.0));
    for mut yard in Yard::each() {
        let falling = one("") + &force("gravity", &rising);
        yard.expect(&falling, [0.0, -G * T.powi(3) / 3.0, 0.0], [0.0, -G * T * T, 0.0], 2e-3);

        // The speed is e^(−3t²), and the way its integral.
        let way: f64 = (0..1000)
            .map(|part| (-3.0 * (T * (f64::from(part) + 0.5) / 1000.0).powi(2)).exp() * T / 1000.0)
            .sum();
        let left = (-3.0 * T * T).exp();
        let dragged = one("speed = 1; mass = 2") + &force("drag", &format!("coefficient = 6; {rising}"));
        yard.expect(&dragged, [0.0, way, 0.0], [0.0, left, 0.0], 1e-3);
        let blown = one("") + &force("wind", &format!("velocity = [1, 0, 0]; coefficient = 3; {rising}"));
        yard.expect(&blown, [T - way, 0.0, 0.0], [1.0 - left, 0.0, 0.0], 1e-3);

        // Euler's method is of the first order in position.
        let pulled = one("") + &force("attractor", &format!("position = [9, 0, 0]; radius = 99; {rising}"));
        yard.expect(&pulled, [T.powi(3) / 3.0, 0.0, 0.0], [T * T, 0.0, 0.0], 6e-3);
    }
}

#[test]
fn variation_spreads_each_force_evenly_and_apart_from_the_others() {
    let crowd = emitter("bursts = [{ count = 4000 }]");
    let forces = force("gravity", "acceleration = [0, -4, 0]; variation = 0.5")
        + &force("gravity", "acceleration = [4, 0, 0]; variation = 1");
    for mut yard in Yard::all() {
        let tolerance = yard.tolerance(1e-5, 3e-3);
        yard.at_each_rate(&format!("{crowd}{forces}"), 0.25, |particles, what| {
            let births: Vec<_> = particles.iter().map(Birth::of).collect();
            assert_even(&births, what, |birth| {
                let shares = [-birth.velocity.y - 0.5, birth.velocity.x / 2.0];
                [shares[0], shares[1], (shares[0] - shares[1] + 2.0).fract()]
            });
            // A particle keeps its share for life.
            for particle in particles {
                assert_close(vector(particle.position), vector(particle.velocity) / 8.0, tolerance, what);
            }
        });
    }
}

#[test]
fn a_world_brakes_every_effect_and_a_scaled_instance_keeps_the_shape_of_its_paths() {
    let mut yard = Yard::new(&[]);
    let text = one("speed = 4") + &force("brake", "deceleration = 13") + &force("limit", "speed = 3");
    let large = yard.play_as(&text, Placement::default().scaled(2.0)).run(0.5, 24.0).particles();
    assert_near(large[0].position[1].into(), 2.0 * 9.0 / 26.0, 1e-5, "scaled");

    let scene = yard.play(&one("speed = 4"));
    let mut world = Playback::default();
    world.acts_on_all = true;
    scene.add_and_play(&parse(&force("brake", "deceleration = 13"), &[]).effect, world);
    assert_near(scene.run(0.5, 24.0).particles()[0].position[1].into(), 16.0 / 26.0, 1e-5, "in a world");
}

#[test]
fn guided_particles_bounce_and_come_to_rest_beside_plain_ones() {
    let floor = table(
        "collider",
        "type = 'box'; center = [0, -0.005, 0]; size = [99, 0.01, 99]; bounce = 0.5; friction = 0.5",
    );
    let dropped = "position = [0, 1, 0]; direction = [0, -1, 0]; speed = 2; life = 9";
    for mut yard in Yard::each() {
        // It lands at 0.25 s, and leaves with half its own speed.
        let fast = one(&format!("{dropped}; speed_over_life = 2")) + &floor;
        yard.expect(&fast, [0.0, 2.0 * (T - 0.25), 0.0], [0.0, 1.0, 0.0], 1e-4);
        let low = one("position = [0, 0.01, 0]; speed_over_life = 0.5; life = 9") + GRAVITY + &floor;
        yard.expect(&low, [0.0; 3], [0.0; 3], 1e-4);
    }
    // A pool has one queue for both.
    let both = one(&format!("{dropped}; name = 'plain'; speed = 4").replace("speed = 2; ", ""))
        + &one(&format!("{dropped}; speed_over_life = 2"))
        + &floor;
    Yard::new(&[]).at_each_rate(&both, 0.5, |particles, what| {
        assert_eq!(particles.len(), 2, "{what}");
        particles
            .iter()
            .for_each(|particle| assert_near(particle.position[1].into(), 2.0 * (T - 0.25), 1e-4, what));
    });
}
