//! Sixteen bytes a particle, at frame rates where plain half precision stalls.

use spindrift::Placement;
use spindrift_host::Work;

use crate::support::*;

const STREAM: &str = "[system]\nsource = 'stream'\ncapacity = 2000\n[[emitter]]\n";

#[test]
fn life_and_distance_hold_from_30_to_1000_hertz_at_ten_metres() {
    let ring = "shape = { type = 'sphere', radius = 10, surface = true }\ndirection = [1, 0, 0]\nspeed = 0.2\nlife = 3\nbursts = [{ count = 2000 }]";
    let mut scene = Scene::new(&format!("{STREAM}{ring}"), &[]);
    for hertz in [30.0, 144.0, 1000.0] {
        let start = scene.restart().run(1.0 / hertz, hertz).particles();
        let end = scene.run(2.0, hertz).particles();
        let moved = || {
            start
                .iter()
                .zip(&end)
                .filter(|(a, _)| a.position[0].abs() > 8.0)
                .map(|(a, b)| f64::from(b.position[0] - a.position[0]))
        };
        assert_near(mean(moved()), 0.4, 0.002, hertz);
        assert!(moved().all(|distance| (distance - 0.4).abs() < 0.04), "a particle wandered at {hertz} Hz");
        let now = 2.0 + 1.0 / hertz;
        let step = ((2.99 - now) * hertz).floor() / hertz;
        assert_eq!(scene.run(step, hertz).statistics().alive, 2000, "{hertz} Hz");
        assert_eq!(
            scene.run(((3.01 - now - step) * hertz).ceil() / hertz, hertz).statistics().alive,
            0,
            "{hertz} Hz"
        );
    }
}

#[test]
fn age_does_not_stall_in_a_long_life() {
    let mut scene =
        Scene::new(&format!("{STREAM}life = 600\nbursts = [{{ count = 500 }}]"), &["system.prewarm=20"]);
    assert_near(
        mean(scene.run(2.0, 1000.0).particles().iter().map(|particle| particle.age.into())),
        22.0,
        0.005,
        "age",
    );
}

#[test]
fn fill_keeps_every_slot_alive_and_births_at_the_rate_of_deaths() {
    let mut scene =
        Scene::new(&format!("{STREAM}rate = 'fill'\nlife = [0, 1]\nspeed = 1"), &["system.prewarm=2"]);
    for hertz in [30.0, 500.0] {
        let before = scene.run(0.1, hertz).statistics().born;
        let statistics = scene.run(4.0, hertz).statistics();
        assert!(statistics.alive >= 1995 && statistics.alive as usize == scene.particles().len());
        // Lives within one step are skipped, and not counted.
        assert_near((statistics.born - before) as f64, 16_000.0, 16_000.0 * (0.015 + 0.5 / hertz), hertz);
        scene.particles().iter().for_each(|p| assert_near(p.position[1].into(), p.age.into(), 0.004, hertz));
    }
    let instance = scene.instance;
    scene.system.set_rate(instance, "0", 100.0).unwrap();
    assert_near(scene.run(2.0, 60.0).particles().len() as f64, 50.0, 12.0, "after a numeric rate");
}

#[test]
fn the_reference_point_follows_the_emitter_far_from_the_origin() {
    let mut scene = Scene::new(&format!("{STREAM}rate = 600\nlife = 0.5\nspeed = 0.2"), &[]);
    let instance = scene.restart_at(Placement::at([5000.0, 0.0, 0.0])).instance;
    for frame in 1..=240 {
        scene.system.move_to(instance, Placement::at([5000.0 + frame as f32 / 12.0, 0.0, 0.0])).unwrap();
        scene.run(1.0 / 60.0, 60.0);
    }
    for particle in scene.particles() {
        let age = f64::from(particle.age);
        assert_close(
            vector(particle.position),
            glam::DVec3::new(5020.0 - 5.0 * age, 0.2 * age, 0.0),
            0.006,
            age,
        );
    }
}

#[test]
fn a_settling_particle_is_neither_moved_nor_drawn_and_then_lives_in_full() {
    let mut scene = Scene::new(
        &format!("{STREAM}bursts = [{{ count = 20 }}]\nspeed = 1\nsize = 2"),
        &["system.settle=0.51"],
    );
    let (picture, particles) = scene.run(0.5, 60.0).shot(0.0);
    assert!(
        particles.len() == 20
            && particles.iter().all(|p| !p.visible && p.position == [0.0; 3] && p.age == 0.0)
    );
    assert!(picture.pixels.iter().all(|pixel| pixel[0] == 0.0));
    for particle in scene.run(1.0, 60.0).frame_with_particles(0.0, Work::Prepare).unwrap() {
        assert!(particle.visible);
        assert_near(particle.position[1].into(), 0.99, 0.003, "height");
    }
    assert_eq!([scene.statistics().alive, scene.run(0.1, 60.0).statistics().alive], [20, 0]);
}
