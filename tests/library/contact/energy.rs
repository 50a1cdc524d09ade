//! Still colliders give no energy, and what has come to rest stays there.

use spindrift::Placement;

use spindrift::Playback;

use super::*;

#[test]
fn a_particle_in_a_smooth_bowl_keeps_its_energy() {
    let bowls = [
        ("heightfield", "file = 'bowl.png'; min = [-5, 0, -5]; max = [5, 2, 5]; bounce = 0"),
        ("sdf", "file = 'bowl.vf'; min = [-5, -5, -5]; max = [5, 5, 5]; bounce = 0"),
    ];
    for mut yard in Yard::each() {
        yard.put("bowl.png", height_map([65, 2], |u, _| (2.0 * u - 1.0).powi(2)));
        yard.put("bowl.vf", vf_file(64, |point| [2.5 * point.y - 0.08 * (2.5 * point.x).powi(2)]));
        let allowed = yard.tolerance(1.2, 0.5)..yard.tolerance(1.2825, 1.3);
        for (kind, keys) in bowls {
            for hertz in RATES {
                let what = (yard.source().to_owned(), kind, hertz);
                let scene =
                    yard.play(&(burst(5, "position = [4, 1.284, 0]") + GRAVITY + &collider(kind, keys)));
                for second in 0..30 {
                    for particle in scene.run(1.0, hertz).particles() {
                        let head = head(vector(particle.position), vector(particle.velocity));
                        assert!(allowed.contains(&head), "{what:?}: {head} m after {second} s");
                    }
                }
            }
        }
    }
}

fn rough(u: f64, v: f64) -> f64 {
    fastrand::Rng::with_seed((u * 9973.0) as u64 * 10007 + (v * 9973.0) as u64).f64()
}

#[test]
fn particles_on_rough_ground_come_to_rest_and_stay() {
    for mut yard in Yard::each() {
        yard.put("rough.png", height_map([33, 33], rough));
        for (height, friction, radius) in [(0.3, 0.5, 0.0), (0.8, 0.3, 0.0), (0.3, 0.5, 0.05)] {
            let keys = format!(
                "file = 'rough.png'; min = [-4, 0, -4]; max = [4, {height}, 4]; bounce = 0.2; friction = {friction}"
            );
            let shower = format!(
                "position = [0, 1, 0]; shape = {{ type = 'box', size = [5, 0, 5] }}; collision_radius = {radius}"
            );
            for hertz in RATES {
                let what = (yard.source().to_owned(), height, radius, hertz);
                let scene = yard.play(&(burst(500, &shower) + GRAVITY + &collider("heightfield", &keys)));
                let (before, after) = (scene.run(8.0, hertz).particles(), scene.run(1.0, hertz).particles());
                let pairs = before.iter().zip(&after);
                let restless: Vec<_> =
                    pairs.filter(|(a, b)| a.position != b.position || b.velocity != [0.0; 3]).collect();
                assert!(
                    after.len() == 500 && restless.is_empty(),
                    "{what:?}: {} move, as {:?}",
                    restless.len(),
                    restless[0]
                );
            }
        }
    }
}

#[test]
fn particles_rest_where_a_force_holds_them_and_go_when_the_ground_does() {
    let planet = collider("sphere", "radius = 1; bounce = 0.3; friction = 0.5");
    let pulled =
        burst(200, "shape = { type = 'sphere', radius = 1.5, surface = true }; spread = 360; speed = 0.5");
    for mut yard in Yard::each() {
        for hertz in RATES {
            let scene = yard.play(&format!("{pulled}[[force]]\ntype = 'attractor'\nstrength = 10"));
            let mut world = Playback::default();
            world.acts_on_all = true;
            let (ground, _) = scene.add_and_play(&parse(&planet, &[]).effect, world);
            let (before, after) = (scene.run(4.0, hertz).particles(), scene.run(1.0, hertz).particles());
            for (a, b) in before.iter().zip(&after) {
                assert_eq!((b.position, b.velocity), (a.position, [0.0; 3]), "{hertz}");
                assert_near(vector(b.position).length(), 1.003, 0.003, hertz);
            }
            scene.system.remove_effect(ground).unwrap();
            assert!(
                scene
                    .run(0.2, hertz)
                    .particles()
                    .iter()
                    .all(|particle| vector(particle.position).length() < 0.9)
            );
        }
    }
}

#[test]
fn an_orbit_on_a_smooth_floor_does_not_grow() {
    let spring = "[[force]]\ntype = 'attractor'\nradius = 99\nstrength = 5\n";
    let text = burst(5, "position = [1, 0, 0]; direction = [0, 0, 1]; speed = 1.5")
        + GRAVITY
        + spring
        + &collider("plane", "");
    for mut yard in Yard::each() {
        yard.check(&text, 20.0, |position, velocity, what| {
            assert_near(5.0 * position.length() + velocity.length_squared() / 2.0, 6.125, 0.25, what);
        });
    }
}

#[test]
fn a_stream_leaves_resting_particles_in_place_as_its_emitter_moves_about() {
    let shower = burst(200, "position = [0, 1, 0]; shape = { type = 'box', size = [2, 0, 2] }") + GRAVITY;
    let mut yard = Yard::each().find(|yard| yard.is_stream).unwrap();
    let scene = yard.play(&shower);
    let mut world = Playback::default();
    world.acts_on_all = true;
    scene.add_and_play(
        &parse(&collider("plane", "normal = [0.1, 1, 0.2]; friction = 0.8"), &[]).effect,
        world,
    );
    let mut lap = || {
        for frame in 0..60 {
            let (instance, (x, z)) =
                (scene.instance, (frame as f32 / 60.0 * std::f32::consts::TAU).sin_cos());
            scene.system.move_to(instance, Placement::at([3.0 * x, 0.0, 3.0 * z - 3.0])).unwrap();
            scene.run(0.05, 20.0);
        }
        scene.particles()
    };
    let laps = [lap(), lap(), lap(), lap(), lap()];
    for (a, b) in laps[2].iter().zip(&laps[4]) {
        assert_close(vector(b.position), vector(a.position), 1e-6, "after two more laps");
    }
}
