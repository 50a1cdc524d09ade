//! Colliders that turn, by their own keys or with their instance.

use glam::{DQuat, Quat};
use spindrift::Placement;

use super::*;

#[test]
fn a_smooth_ball_reflects_alike_however_it_spins() {
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(1e-3, 0.05);
        for spin in ["[0, 0, 360]", "[5000, 700, 0]"] {
            let ball = collider("sphere", &format!("radius = 1; bounce = 1; angular_velocity = {spin}"));
            let text = burst(5, "position = [0, 2.01, 0]; direction = [0, -1, 0]; speed = 10") + &ball;
            yard.check(&text, 0.5, |position, velocity, what| {
                assert_close(velocity, 10.0 * DVec3::Y, tolerance, what);
                assert_close(position, 4.99 * DVec3::Y, tolerance, what);
            });
        }
    }
}

#[test]
fn a_paddle_strikes_with_the_normal_and_speed_of_that_moment() {
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(2e-3, 0.02);
        for rate in [100.0_f64, 1900.0] {
            // A blade along X meets a particle 0.9 m from its hub after 70°, and throws it clear.
            let hit = DQuat::from_rotation_z(70_f64.to_radians());
            let (place, thrown) = (hit * DVec3::X * 0.9, hit * DVec3::Y * 2.0 * 0.9 * rate.to_radians());
            let blade = format!("size = [2, 0, 2]; bounce = 1; angular_velocity = [0, 0, {rate}]");
            let text = burst(5, &format!("position = {place}")) + &collider("box", &blade);
            let seconds = if rate < 1000.0 { 1.0 } else { 0.1 };
            yard.check(&text, seconds, |position, velocity, what| {
                assert_close(velocity, thrown, tolerance * thrown.length(), what);
                assert_close(position, place + thrown * (seconds - 70.0 / rate), 2.0 * tolerance, what);
            });
        }
    }
}

#[test]
fn a_turntable_carries_particles_round_and_round() {
    let tables = [("plane", ""), ("box", "center = [0, -0.5, 0]; size = [4, 1, 4]")];
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(2e-3, 0.04);
        for (kind, shape) in tables {
            let table = collider(kind, &format!("{shape}; friction = 1; angular_velocity = [0, 90, 0]"));
            let riding = burst(
                5,
                &format!("position = [1, 0, 0]; direction = [0, 0, -1]; speed = {}", 90_f64.to_radians()),
            );
            yard.check(&(riding + GRAVITY + &table), 9.0, |position, velocity, what| {
                assert_close(position, -DVec3::Z, tolerance, what);
                assert_close(velocity, -DVec3::X * 90_f64.to_radians(), 2.0 * tolerance, what);
            });
        }
    }
}

#[test]
fn a_smooth_blade_flings_a_particle_outward_as_cosh() {
    let rate = 90_f64.to_radians();
    let blade = collider("box", "size = [20, 0, 2]; bounce = 0; angular_velocity = [0, 0, 90]");
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(0.01, 0.03);
        yard.check(&(burst(5, "position = [1, 0.0001, 0]") + &blade), 1.0, |position, velocity, what| {
            assert_close(position, DVec3::Y * rate.cosh(), tolerance, what);
            assert_close(velocity, DVec3::new(-rate.cosh(), rate.sinh(), 0.0) * rate, 3.0 * tolerance, what);
        });
    }
}

#[test]
fn a_collider_off_the_axis_of_a_turning_instance_moves_along_an_arc() {
    let rate = 90_f64.to_radians();
    let platform = collider("box", "center = [2, -0.5, 0]; size = [0.2, 1, 0.2]; friction = 1");
    let riding = burst(5, &format!("position = [2, 0, 0]; direction = [0, 0, -1]; speed = {}", 2.0 * rate));
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(2e-3, 0.05);
        for hertz in RATES {
            let scene = yard.play(&format!("{riding}{GRAVITY}{platform}"));
            let instance = scene.instance;
            for frame in 1..=3 * hertz as u32 {
                let turn = Quat::from_rotation_y((rate * f64::from(frame) / hertz) as f32);
                scene.system.move_to(instance, Placement::default().rotated(turn.into())).unwrap();
                scene.run(1.0 / hertz, hertz);
            }
            let particle = &scene.particles()[0];
            assert_close(vector(particle.position), 2.0 * DVec3::Z, tolerance, hertz);
            assert_close(vector(particle.velocity), 2.0 * rate * DVec3::X, 2.0 * tolerance, hertz);
        }
    }
}
