//! Particles that are born inside colliders, or pressed into them.

use super::*;

const THIN_FLOOR: &str = "center = [0, -0.025, 0]; size = [40, 0.05, 40]; bounce = 0";

#[test]
fn a_rolling_ball_pushes_particles_along_the_floor_and_not_through_it() {
    for mut yard in Yard::each() {
        for (height, spin) in [(0.4, 0.0), (0.49, -573.0), (0.1, 0.0)] {
            let ball = format!(
                "radius = 0.5; center = [-2, {height}, 0]; velocity = [5, 0, 0]; angular_velocity = [0, 0, {spin}]; bounce = 0"
            );
            let text = burst(5, "position = [0, 0.001, 0]")
                + GRAVITY
                + &collider("box", THIN_FLOOR)
                + &collider("sphere", &ball);
            yard.check(&text, 1.0, |position, velocity, what| {
                assert!(position.y >= 0.0 && position.x > 3.0 && velocity.x >= 4.99, "{what}");
            });
        }
    }
}

#[test]
fn what_is_crushed_stays_above_the_floor_and_leaves_the_press() {
    let presses = [
        ("box", "size = [1, 1, 1]; center = [0, 1, 0]; velocity = [0, -1, 0]"),
        (
            "box",
            "size = [1, 1, 1]; center = [0, 1, 0]; velocity = [0, -1, 0]; rotation = [0, 0, 1]; friction = 0.5",
        ),
        ("sphere", "radius = 0.5; center = [0, 1, 0]; velocity = [0, -1, 0]"),
        ("sphere", "radius = 0.5; center = [-2, 0.5, 0]; velocity = [2.5, 0, 0]; friction = 0.5"),
    ];
    for mut yard in Yard::each() {
        for (kind, keys) in presses {
            for shape in ["{ type = 'point' }", "{ type = 'box', size = [0.9, 0, 0.9] }"] {
                let lying = burst(100, &format!("position = [0, 0.001, 0]; shape = {shape}"));
                let text = lying + GRAVITY + &collider(kind, keys) + &collider("box", THIN_FLOOR);
                let center = if keys.contains("2.5") { 0.5 * DVec3::Y } else { 0.2 * DVec3::Y };
                yard.check(&text, 0.8, |position, velocity, what| {
                    let from_center = position - center;
                    let reach =
                        if kind == "box" { from_center.abs().max_element() } else { from_center.length() };
                    assert!(position.y >= 0.0 && reach > 0.49 && velocity.length() < 60.0, "{what}");
                });
            }
        }
    }
}

#[test]
fn particles_born_inside_leave_by_a_face_that_is_open() {
    let crate_at = |x: f64| collider("box", &format!("center = [{x}, 0.5, 0]; size = [1, 1, 1]"));
    let ball_at = |x: f64| collider("sphere", &format!("center = [{x}, 0.3, 0]; radius = 0.7"));
    let crates: fn(DVec3) -> f64 = |p| ((p - 0.5 * DVec3::Y).abs() - DVec3::new(1.5, 0.5, 0.5)).max_element();
    let balls: fn(DVec3) -> f64 = |p| p.with_x(p.x.abs()).distance(DVec3::new(0.4, 0.3, 0.0)) - 0.7;
    let cases =
        [([-1.0, 0.0, 1.0].map(crate_at).concat(), crates), ([-0.4, 0.4].map(ball_at).concat(), balls)];
    for mut yard in Yard::each() {
        for (solids, clearance) in &cases {
            for floor in [collider("box", THIN_FLOOR), collider("plane", "")] {
                let born =
                    burst(500, "position = [0, 0.3, 0]; shape = { type = 'box', size = [2, 0.6, 0.9] }");
                yard.check(&(born + solids + &floor), 0.05, |position, velocity, what| {
                    assert!(position.y >= 0.0 && (0.0..0.5).contains(&clearance(position)), "{what}");
                    assert_eq!(velocity, DVec3::ZERO, "{what}");
                });
            }
        }
    }
}

#[test]
fn particles_born_under_the_ground_come_up_through_what_stands_on_it() {
    let born = burst(200, "position = [0, -0.2, 0]; shape = { type = 'box', size = [0.9, 0.2, 0.9] }");
    let crate_ = collider("box", "center = [0, 0.5, 0]; size = [1, 1, 1]");
    for mut yard in Yard::each() {
        yard.check(
            &format!("{born}{GRAVITY}{crate_}{}", collider("plane", "")),
            0.05,
            |position, _, what| {
                assert!(
                    position.y >= 0.0 && (position - 0.5 * DVec3::Y).abs().max_element() >= 0.4999,
                    "{what}"
                );
            },
        );
    }
}
