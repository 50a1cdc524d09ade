//! `collision_radius`, and grids as users have them.

use spindrift::Placement;

use super::*;

#[test]
fn a_radius_keeps_the_centre_from_every_shape() {
    let (ramp, ball) = (DVec3::new(-1.0, 2.0, 0.0).normalize(), DVec3::new(0.5, 0.75_f64.sqrt(), 0.0));
    // Each is met by a particle of radius 0.2 that falls along x = 0.6: the height of its centre then, and the normal.
    let cases = [
        (collider("plane", "normal = [-1, 2, 0]"), 0.3 + 0.2 / ramp.y, ramp, 1e-3),
        (collider("sphere", "radius = 1"), 1.2 * ball.y, ball, 1e-3),
        (collider("box", "size = [1, 1, 1]"), 0.5 + 0.2 * ball.y, ball, 1e-3),
        (
            collider("heightfield", "file = 'ramp.png'; min = [-2, -1, -2]; max = [2, 1, 2]"),
            0.3 + 0.2 / ramp.y,
            ramp,
            3e-3,
        ),
        (collider("sdf", "file = 'ball.vf'; min = [-2, -2, -2]; max = [2, 2, 2]"), 1.2 * ball.y, ball, 0.15),
    ];
    for mut yard in Yard::each() {
        yard.put("ramp.png", height_map([18, 3], |u, _| u));
        yard.put("ball.vf", vf_file(48, |point| [7.0 * (point.length() - 1.0)]));
        for (solid, height, normal, tolerance) in &cases {
            let tolerance = tolerance + yard.tolerance(0.0, 0.06);
            let bounced = -4.0 * DVec3::Y + 1.5 * 4.0 * normal.y * normal;
            let falling =
                burst(5, "position = [0.6, 3, 0]; direction = [0, -1, 0]; speed = 4; collision_radius = 0.2");
            yard.check(&(falling + solid), 1.0, |position, velocity, what| {
                assert_close(velocity, bounced, 2.0 * tolerance, what);
                assert_close(
                    position,
                    DVec3::new(0.6, *height, 0.0) + bounced * (1.0 - (3.0 - height) / 4.0),
                    tolerance,
                    what,
                );
            });
        }
    }
}

#[test]
fn a_ball_lies_between_the_sides_of_a_valley_and_grows_with_its_instance() {
    let valley = collider(
        "heightfield",
        "file = 'v.png'; min = [-1, 0, -1]; max = [1, 1, 1]; bounce = 0; friction = 0.1",
    );
    for mut yard in Yard::each() {
        yard.put("v.png", height_map([3, 2], |u, _| (2.0 * u - 1.0).abs()));
        for hertz in RATES {
            let scene =
                yard.play(&(burst(5, "position = [0.3, 1, 0]; collision_radius = 0.1") + GRAVITY + &valley));
            let particle = &scene.restart_at(Placement::default().scaled(2.0)).run(8.0, hertz).particles()[0];
            assert_close(vector(particle.position), DVec3::Y * 0.2 * 2_f64.sqrt(), 0.015, hertz);
            assert_eq!(particle.velocity, [0.0; 3]);
        }
    }
}

#[test]
fn a_radius_gives_an_unsigned_distance_field_a_body() {
    let shell = collider("sdf", "file = 'shell.vf'; min = [-2, -2, -2]; max = [2, 2, 2]; bounce = 0.8");
    for mut yard in Yard::each() {
        yard.put("shell.vf", vf_file(48, |point| [0.25 * (point.length() - 1.5).abs()]));
        let thrown = burst(300, "spread = 360; speed = [0, 20]; collision_radius = 0.1");
        yard.check(&(thrown + GRAVITY + &shell), 3.0, |position, _, what| {
            assert!(position.length() < 1.42, "{what}")
        });
    }
}

#[test]
fn a_height_map_of_4097_a_side_loads_and_holds() {
    let terraces = image::ImageBuffer::from_fn(4097, 4097, |x, z| image::Luma([(x / 64 + z / 64) as u8]));
    let mut bitmap = std::io::Cursor::new(Vec::new());
    terraces.write_to(&mut bitmap, image::ImageFormat::Bmp).unwrap();
    let terrain =
        collider("heightfield", "file = 'terrain.bmp'; min = [0, 0, 0]; max = [4096, 255, 4096]; bounce = 0");
    let text = burst(5, "position = [4090, 128, 4000]") + GRAVITY + &terrain;
    for (source, tolerance) in SOURCES.into_iter().zip([0.005, 0.015]) {
        let mut scene = Scene::with_files(&text, &[source], &[("terrain.bmp", bitmap.get_ref())]);
        for hertz in RATES {
            let particle = &scene.restart().run(1.0, hertz).particles()[0];
            let expected = DVec3::new(4090.0, 125.0, 4000.0);
            assert_close(vector(particle.position), expected, tolerance, (source, hertz));
        }
    }
}
