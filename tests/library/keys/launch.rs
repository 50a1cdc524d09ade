//! Which way particles leave.

use super::*;

#[test]
fn outward_and_tangent_follow_the_shape_and_lean_toward_up() {
    for mut yard in Yard::all() {
        let tolerance = yard.tolerance(1e-4, 6e-3);
        let mut check = |keys: &str, direction: &dyn Fn(DVec3) -> DVec3| {
            yard.births(&format!("speed = 2; {keys}"), |births, what| {
                // Near a centre, rounding decides the direction.
                for birth in births.iter().filter(|birth| birth.position.x.hypot(birth.position.z) > 0.3) {
                    assert_close(
                        birth.velocity / 2.0,
                        direction(birth.position).normalize(),
                        tolerance,
                        what,
                    );
                }
            })
        };
        let level = |p: DVec3| p.with_y(0.0).normalize();
        for shape in [
            "'sphere', radius = 1",
            "'hemisphere', radius = 1",
            "'box', size = [1, 2, 3]",
            "'sphere', radius = 1, scale = [2, 1, 1]",
        ] {
            check(&format!("launch = 'outward'; shape = {{ type = {shape} }}"), &|p| p);
        }
        for shape in
            ["'disc', radius = 1", "'cylinder', radius = 1, height = 2", "'torus', radius = 1, thickness = 1"]
        {
            check(&format!("launch = 'outward'; shape = {{ type = {shape} }}"), &level);
        }
        for shape in ["'ring', radius = 1", "'sphere', radius = 1", "'box', size = [2, 2, 2]"] {
            check(&format!("launch = 'tangent'; shape = {{ type = {shape} }}"), &|p| DVec3::Y.cross(p));
        }
        let ring = "shape = { type = 'ring', radius = 1 }";
        let rise = 30_f64.to_radians().tan();
        check(&format!("launch = 'outward'; tilt = 30; {ring}"), &|p| level(p) + DVec3::Y * rise);
        check(&format!("launch = 'tangent'; tilt = -30; {ring}"), &|p| {
            DVec3::Y.cross(level(p)) - DVec3::Y * rise
        });
        check(&format!("launch = 'outward'; tilt = 120; {ring}"), &|_| DVec3::Y);
        check(&format!("launch = 'tangent'; direction = [0, 0, 1]; {ring}"), &|p| DVec3::Z.cross(p));
        check("rotation = [0, 0, -90]; position = [1, 0, 0]", &|_| DVec3::X);

        yard.births("launch = 'outward'; speed = 1", |births, what| {
            assert_even(births, what, |birth| [turn_of(birth.velocity), 0.5 + birth.velocity.y / 2.0]);
        });
        // The cone opens about each particle's own axis.
        yard.births(&format!("launch = 'outward'; speed = 1; spread = 120; {ring}"), |births, what| {
            assert_even(births, what, |birth| [2.0 - 2.0 * birth.velocity.dot(birth.position)]);
        });
    }
}

#[test]
fn flatten_makes_an_even_fan_of_the_same_speed() {
    for mut yard in Yard::all() {
        for spread in [90.0, 270.0, 360.0] {
            yard.births(&format!("speed = 2; spread = {spread}; flatten = 1"), |births, what| {
                assert_even(births, what, |birth| {
                    [0.5 + birth.velocity.x.atan2(birth.velocity.y).to_degrees() / spread]
                });
                for Birth { velocity, .. } in births {
                    assert!(
                        velocity.z.abs() < 1e-4 && (velocity.length() - 2.0).abs() < 4e-3,
                        "{what}: {velocity}"
                    );
                }
            });
        }
        yard.births("speed = 1; spread = 60; flatten = 0.5; direction = [1, 0, 0]", |births, what| {
            let most =
                |axis: usize| births.iter().map(|birth| birth.velocity[axis].abs()).fold(0.0, f64::max);
            assert_near(most(1), 0.5, 0.01, what);
            assert_near(most(2), 0.25, 0.01, what);
            assert!(
                births
                    .iter()
                    .all(|birth| birth.velocity.x > 0.865 && (birth.velocity.length() - 1.0).abs() < 2e-3),
                "{what}"
            );
        });
    }
}

#[test]
fn random_velocity_is_drawn_for_each_axis_and_added() {
    for mut yard in Yard::all() {
        yard.births(
            "speed = 3; random_velocity = { min = [-1, 0, 2], max = [1, 0.5, 6] }",
            |births, what| {
                assert_even(births, what, |birth| {
                    let share = (birth.velocity - DVec3::new(-1.0, 3.0, 2.0)) / DVec3::new(2.0, 0.5, 4.0);
                    // The last is even only if the axes are drawn apart.
                    [
                        share.x,
                        share.y,
                        share.z,
                        (share.x + share.z).fract(),
                        (1.0 + share.x - share.y).fract(),
                    ]
                });
            },
        );
    }
}

#[test]
fn a_plain_emitter_gives_the_same_particles_beside_one_with_a_style() {
    for source in ["system.source=pool", "system.source=stateless"] {
        let plain = emitter(
            "name = 'plain'; rate = 900; spread = 90; speed = [1, 2]; shape = { type = 'sphere', radius = 1 }",
        );
        let styled = emitter("rate = 900; launch = 'outward'; follow = 1");
        let mut yard = Yard::new(&[source, "system.capacity=2000"]);
        let [alone, beside] = [plain.clone(), plain + &styled].map(|text| {
            let particles = yard.play(&text).run(0.25, 24.0).particles();
            let mut states: Vec<_> =
                particles.iter().filter(|particle| &*particle.emitter == "plain").map(state).collect();
            states.sort();
            states
        });
        assert!(alone.len() > 100 && alone == beside, "{source}");
    }
}
