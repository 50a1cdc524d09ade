//! Several surfaces at once: creases, corners, slots, seams and ledges.

use super::*;

#[test]
fn a_gutter_of_any_angle_lets_particles_run_along_it() {
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(1e-4, 0.01);
        for (x, y) in [(0.866, 0.5), (0.2, 1.0), (1.0, 0.03)] {
            let walls = [x, -x].map(|x| collider("plane", &format!("normal = [{x}, {y}, 0]"))).concat();
            let text =
                burst(5, "position = [0, 0.01, 0]; direction = [0, 0, 1]; speed = 1") + GRAVITY + &walls;
            yard.check(&text, 2.0, |position, velocity, what| {
                assert_near(position.z, 2.0, tolerance, what);
                assert_near(velocity.z, 1.0, tolerance, what);
                assert!((0.0..0.011).contains(&position.y) && position.x.abs() < 1e-3, "{what}");
            });
        }
    }
}

#[test]
fn both_sides_of_a_gutter_rub() {
    // Each side of a 60° V bears the whole weight.
    let walls =
        [0.866, -0.866].map(|x| collider("plane", &format!("normal = [{x}, 0.5, 0]; friction = 0.1")));
    let text = burst(5, "direction = [0, 0, 1]; speed = 2") + GRAVITY + &walls.concat();
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(1e-3, 0.02);
        yard.check(&text, 2.0, |position, velocity, what| {
            assert_near(position.z, 4.0 / (2.0 * 0.2 * G), tolerance, what);
            assert_eq!(velocity, DVec3::ZERO, "{what}");
        });
    }
}

#[test]
fn a_funnel_of_any_number_of_sides_brings_particles_to_rest_at_its_tip() {
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(1e-4, 0.01);
        for sides in [3, 4, 7] {
            let wall = |side: i32| {
                let (x, z) = (f64::from(side) * std::f64::consts::TAU / f64::from(sides) + 0.3).sin_cos();
                collider("plane", &format!("normal = [{x}, 0.7, {z}]; bounce = 0.3; friction = 0.1"))
            };
            let thrown = burst(100, "position = [0, 1, 0]; spread = 360; speed = [0, 2]");
            yard.check(
                &(thrown + GRAVITY + &(0..sides).map(wall).collect::<String>()),
                4.0,
                |position, velocity, what| {
                    assert_close(position, DVec3::ZERO, tolerance, what);
                    assert_eq!(velocity, DVec3::ZERO, "{what}");
                },
            );
        }
    }
}

#[test]
fn a_narrow_slot_loses_no_time() {
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(1e-3, 0.03);
        for (half_width, bounce) in [(0.02, 1.0), (0.02, 0.5), (0.0005, 1.0)] {
            let wall = |side: f64| {
                collider(
                    "box",
                    &format!(
                        "center = [{}, 0, 0]; size = [1, 99, 99]; bounce = {bounce}",
                        side * (0.5 + half_width)
                    ),
                )
            };
            let text = burst(5, "direction = [4, 0, 3]; speed = 5") + &wall(-1.0) + &wall(1.0);
            yard.check(&text, 1.0, |position, velocity, what| {
                assert_near(position.z, 3.0, tolerance, what);
                assert!(position.x.abs() <= half_width && velocity.x.abs() <= 4.0 + tolerance, "{what}");
                if (half_width, bounce) == (0.02, 1.0) {
                    assert_near(velocity.x.abs(), 4.0, tolerance, what);
                }
            });
        }
    }
}

#[test]
fn flush_floors_have_no_seam() {
    let map = |low: f64| {
        collider(
            "heightfield",
            &format!("file = 'flat.png'; min = [{low}, 0, -4]; max = [{}, 1, 4]", low + 8.0),
        )
    };
    let slab = |low: f64| collider("box", &format!("center = [{}, -0.5, 0]; size = [8, 1, 8]", low + 4.0));
    let field = |low: f64| {
        collider("sdf", &format!("file = 'half.vf'; min = [{low}, -4, -4]; max = [{}, 4, 4]", low + 8.0))
    };
    let tile = |index: i32| {
        collider(
            "box",
            &format!(
                "center = [{}, -0.05, {}]; size = [1, 0.1, 1]",
                f64::from(index / 2) - 1.5,
                f64::from(index % 2) - 0.5
            ),
        )
    };
    let floors = [
        map(-8.0) + &map(0.0),
        slab(0.0) + &slab(-8.0),
        slab(-8.0) + &map(0.0),
        map(-8.0) + &slab(0.0),
        field(-8.0) + &field(0.0),
        (0..12).map(tile).collect(),
    ];
    for mut yard in Yard::each() {
        yard.put("flat.png", height_map([4, 4], |_, _| 0.0));
        yard.put("half.vf", vf_file(8, |point| [point.y]));
        let tolerance = yard.tolerance(1e-3, 0.02);
        for floor in &floors {
            for (height, radius) in [(0.001, 0.0), (0.4, 0.0), (0.101, 0.1)] {
                let keys = format!(
                    "position = [-1, {height}, 0]; collision_radius = {radius}; direction = [1, 0, 0]; speed = 2"
                );
                let text =
                    burst(200, &(keys + "; shape = { type = 'box', size = [1, 0, 1] }")) + GRAVITY + floor;
                yard.check(&text, 2.0, |position, velocity, what| {
                    assert_close(velocity, 2.0 * DVec3::X, tolerance, what);
                    assert!(
                        (2.49..3.51).contains(&position.x)
                            && (0.0..tolerance).contains(&(position.y - radius)),
                        "{what}"
                    );
                });
            }
        }
    }
}

#[test]
fn a_ramp_leads_onto_the_platform_that_it_is_flush_with() {
    let platform = collider("box", "center = [5, -0.5, 0]; size = [10, 1, 4]");
    // Both rise by 3 in 4, to the platform's edge.
    let ramps = [
        collider(
            "box",
            &format!(
                "center = [-1.7, -1.9, 0]; size = [5, 1, 4]; rotation = [0, 0, {}]",
                0.75_f64.atan().to_degrees()
            ),
        ),
        collider("heightfield", "file = 'ramp.png'; min = [-4, -3, -2]; max = [0, 0, 2]"),
    ];
    for mut yard in Yard::each() {
        yard.put("ramp.png", height_map([2, 2], |u, _| u));
        for ramp in &ramps {
            let keys = "position = [-1, -0.749, 0]; direction = [4, 3, 0]; speed = [4.5, 6]";
            yard.check(&(burst(300, keys) + GRAVITY + ramp + &platform), 1.0, |position, velocity, what| {
                assert!(position.x > 0.5 && position.y >= 0.0 && velocity.x > 1.7, "{what}");
            });
        }
    }
}

#[test]
fn flush_maps_of_rolling_ground_act_as_one() {
    let ground = |x: f64| 0.5 + 0.08 * (x * 1.3 + 0.4).sin();
    let map = |file: &str, low: f64, high: f64| {
        collider(
            "heightfield",
            &format!("file = '{file}'; min = [{low}, -0.5, -2]; max = [{high}, 0.5, 2]; bounce = 0"),
        )
    };
    for mut yard in Yard::each() {
        yard.put("west.png", height_map([33, 2], |u, _| ground(4.0 * u - 4.0)));
        yard.put("east.png", height_map([65, 2], |u, _| ground(8.0 * u)));
        for radius in [0.0, 0.05] {
            let keys = format!(
                "position = [-2, 0.1, 0]; collision_radius = {radius}; direction = [1, 0, 0]; speed = 2.5"
            );
            let thrown = burst(200, &(keys + "; shape = { type = 'box', size = [1, 0, 1] }"));
            yard.check(
                &(thrown + GRAVITY + &map("west.png", -4.0, 0.0) + &map("east.png", 0.0, 8.0)),
                2.0,
                |position, velocity, what| {
                    assert!(position.x > 1.5 && velocity.x > 1.5, "{what}");
                },
            );
        }
    }
}

#[test]
fn the_side_of_a_map_is_a_wall_where_it_shows() {
    let cliff = collider("heightfield", "file = 'high.png'; min = [1, -1, -4]; max = [5, 1, 4]; bounce = 1");
    let text = burst(5, "direction = [1, 0, 0]; speed = 2") + GRAVITY + &collider("plane", "") + &cliff;
    for mut yard in Yard::each() {
        yard.put("high.png", height_map([4, 4], |_, _| 0.6));
        let tolerance = yard.tolerance(1e-3, 0.02);
        yard.check(&text, 1.5, |position, _, what| assert_close(position, -DVec3::X, tolerance, what));
    }
}

#[test]
fn a_particle_falls_as_it_passes_a_ledge() {
    let tables = [
        collider("box", "center = [0, -0.5, 0]; size = [2.04, 1, 2]"),
        collider("heightfield", "file = 'flat.png'; min = [-1, 0, -1]; max = [1.02, 1, 1]"),
    ];
    for mut yard in Yard::each() {
        yard.put("flat.png", height_map([4, 4], |_, _| 0.0));
        let tolerance = yard.tolerance(0.012, 0.03);
        for table in &tables {
            yard.check(
                &(burst(5, "direction = [1, 0, 0]; speed = 2") + GRAVITY + table),
                1.0,
                |position, _, what| {
                    assert_close(position, DVec3::new(2.0, -G / 2.0 * 0.49 * 0.49, 0.0), tolerance, what);
                },
            );
        }
    }
}
