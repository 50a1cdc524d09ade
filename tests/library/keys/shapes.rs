//! Where births happen.

use std::f64::consts::PI;

use super::*;

fn from_axis(point: DVec3) -> f64 {
    point.x.hypot(point.z)
}

fn shape(keys: &str) -> String {
    format!("shape = {{ {keys} }}")
}

#[test]
fn round_shapes_are_evenly_filled() {
    for mut yard in Yard::all() {
        let mut check = |keys: &str, shares: &dyn Fn(DVec3) -> [f64; 2], holds: &dyn Fn(DVec3) -> f64| {
            yard.births(keys, |births, what| {
                assert_even(births, what, |birth| shares(birth.position));
                births.iter().for_each(|birth| assert_near(holds(birth.position), 0.0, 4e-3, what));
            })
        };
        let band = |p: DVec3| [turn_of(p), (from_axis(p).powi(2) - 1.0) / 3.0];
        check(&shape("type = 'ring', radius = 2, inner_radius = 1"), &band, &|p| p.y);
        check(&shape("type = 'ring', radius = 2, arc = 90"), &|p| [4.0 * turn_of(p); 2], &|p| {
            p.length() - 2.0
        });
        check(
            &shape("type = 'disc', radius = 2, arc = 180"),
            &|p| [2.0 * turn_of(p), p.length_squared() / 4.0],
            &|p| p.y,
        );
        let dome = shape("type = 'hemisphere', radius = 2, surface = true");
        check(&dome, &|p| [turn_of(p), p.y / 2.0], &|p| p.length() - 2.0);
        let half = |p: DVec3| [p.y / p.length(), (p.length() / 2.0).powi(3)];
        check(&shape("type = 'hemisphere', radius = 2"), &half, &|p| p.y.min(0.0));
        let wedge = |p: DVec3| [3.0 * turn_of(p), (p.y + 2.0) / 4.0];
        check(&shape("type = 'sphere', radius = 2, surface = true, arc = 120"), &wedge, &|p| {
            p.length() - 2.0
        });
        let solid = |p: DVec3| [from_axis(p).powi(2), p.y / 3.0 + 0.5];
        check(&shape("type = 'cylinder', radius = 1, height = 3"), &solid, &|p| {
            (from_axis(p) - 1.0).max(0.0)
        });
        let side = shape("type = 'cylinder', radius = 1, height = 3, surface = true");
        check(&side, &|p| [turn_of(p), p.y / 3.0 + 0.5], &|p| from_axis(p) - 1.0);

        // Around a tube of radius 1 at 1.2 from the axis, the share up to an angle a is (a + sin a / 1.8) / π.
        let tube = |p: DVec3| {
            let angle = p.y.atan2(from_axis(p) - 1.2);
            [0.5 + (angle + angle.sin() / 1.8) / (2.0 * PI), (from_axis(p) - 1.2).powi(2) + p.y * p.y]
        };
        check(&shape("type = 'torus', radius = 1.2, thickness = 2"), &tube, &|p| (tube(p)[1] - 1.0).max(0.0));

        // A ring lies about the direction, is stretched along the emitter's axes, and is then turned.
        let oval = shape("type = 'ring', radius = 1, scale = [2, 0.5, 7]");
        let upright = |p: DVec3| DVec3::new(p.x / 2.0, p.z, -p.y / 0.5);
        let on_oval = |p: DVec3| (upright(p).length() - 1.0).abs() + p.z.abs();
        check(&format!("{oval}; direction = [0, 0, 1]"), &|p| [turn_of(upright(p)); 2], &on_oval);
        let turned_back = |p: DVec3| DVec3::new(p.y, -p.x, p.z);
        let turned = format!("{oval}; direction = [0, 0, 1]; rotation = [0, 0, 90]");
        check(&turned, &|p| [turn_of(upright(turned_back(p))); 2], &|p| on_oval(turned_back(p)));
        let slab = shape("type = 'box', size = [1, 2, 0], scale = [3, 1, 1]");
        check(&slab, &|p| [p.x / 3.0 + 0.5, p.y / 2.0 + 0.5], &|p| p.z);
    }
}

#[test]
fn even_spaces_a_burst_and_takes_points_in_turn() {
    for mut yard in Yard::all() {
        let mut check = |keys: &str, count: u32, place: &dyn Fn(f64) -> DVec3| {
            yard.births(&format!("bursts = [{{ count = {count} }}]; {}", shape(keys)), |births, what| {
                assert_eq!(births.len(), count as usize, "{what}");
                for expected in (0..count).map(|index| place(index.into())) {
                    let found =
                        births.iter().filter(|birth| birth.position.distance(expected) < 3e-3).count();
                    assert_eq!(found, 1, "{what}: at {expected}");
                }
            })
        };
        let on_ring = |degrees: f64| DVec3::X.rotate_y(degrees.to_radians());
        check("type = 'ring', radius = 1, even = true", 12, &|index| on_ring(30.0 * index));
        check("type = 'ring', radius = 1, even = true, arc = 90", 4, &|index| on_ring(30.0 * index));
        check("type = 'line', to = [2, 1, 0], even = true", 5, &|index| DVec3::new(0.5, 0.25, 0.0) * index);
        let points = "type = 'points', list = [[0, 0, 1], [1, 0, 1], [2, 0, 1]]";
        check(&format!("{points}, even = true, scale = [1, 1, 2]"), 3, &|index| DVec3::new(index, 0.0, 2.0));

        yard.births(&shape(points), |births, what| {
            for x in [0.0, 1.0, 2.0] {
                let there =
                    births.iter().filter(|birth| birth.position.distance(DVec3::new(x, 0.0, 1.0)) < 3e-3);
                assert_near(there.count() as f64 / births.len() as f64, 1.0 / 3.0, 0.03, what);
            }
        });
        // A rate is spread far more evenly than chance would have it.
        yard.births(&shape("type = 'ring', radius = 1, even = true"), |births, what| {
            assert!(unevenness(births.iter().map(|birth| turn_of(birth.position))) < 0.003, "{what}");
        });
    }
}

/// A floor of 2 × 2 with normals that lean toward +X, and a wall of 1 × 1 at x = −3 that has none and faces +X.
const ROOM: &str = "mtllib room.mtl\no floor\nv 0 0 0\nv 0 0 2\nv 2 0 2\nv 2 0 0\nvn 0.6 0.8 0\nusemtl wood\n\
    f 1//1 2//1 3//1 4//1\no wall\nv -3 0 0\nv -3 1 0\nv -3 1 1\nv -3 0 1\nf -4 -3 -2 -1\n";

#[test]
fn a_mesh_gives_birth_by_area_and_launches_along_its_normals() {
    for mut yard in Yard::all() {
        yard.put("room.obj", ROOM.into());
        for stretch in [1.0, 4.0] {
            let keys = format!("type = 'mesh', file = 'room.obj', scale = [1, {stretch}, 1]");
            yard.births(&format!("{}; launch = 'outward'; speed = 1", shape(&keys)), |births, what| {
                let (wall, floor): (Vec<Birth>, Vec<Birth>) =
                    births.iter().partition(|birth| birth.position.x < -1.0);
                assert_near(wall.len() as f64 / births.len() as f64, stretch / (4.0 + stretch), 0.03, what);
                assert_even(&floor, what, |birth| [birth.position.x / 2.0, birth.position.z / 2.0]);
                assert!(unevenness(wall.iter().map(|birth| birth.position.y / stretch)) < 0.08, "{what}");
                let leaning = DVec3::new(0.6 * stretch, 0.8, 0.0).normalize();
                floor.iter().for_each(|birth| assert_close(birth.velocity, leaning, 2e-3, what));
                wall.iter().for_each(|birth| assert_close(birth.velocity, DVec3::X, 2e-3, what));
            });
        }
    }
}

#[test]
fn a_shape_keeps_its_cells_while_other_effects_come_and_go() {
    for source in ["system.source=pool", "system.source=stateless"] {
        let points = |x: u32, count: usize| {
            let list = format!("[{x}, 0, 0], ").repeat(count);
            emitter(&format!("rate = 100; life = 0.1; shape = {{ type = 'points', list = [{list}] }}"))
        };
        let mut scene = Scene::new("[system]\ncapacity = 500", &[source]);
        let (before, _) =
            scene.add_and_play(&parse(&points(7, 200), &[]).effect, spindrift::Placement::default());
        let (_, kept) =
            scene.add_and_play(&parse(&points(1, 3), &[]).effect, spindrift::Placement::default());
        scene.run(0.1, 30.0);
        // The cells move, and a stateless source must still be read as the last step left it.
        scene.system.remove_effect(before).unwrap();
        for steps in [0.0, 1.0, 6.0] {
            let mut particles = scene.run(steps / 30.0, 30.0).particles();
            particles.retain(|particle| particle.instance == kept);
            assert!(
                particles.len() == 10
                    && particles.iter().all(|particle| particle.position == [1.0, 0.0, 0.0]),
                "{source}"
            );
        }
    }
}
