//! Slow things far away, old things, and slots that change hands within a step.

use glam::DVec3;

use crate::contact::{RATES, Yard, burst, collider};
use crate::support::*;

#[test]
fn what_is_slow_moves_at_the_right_rate_kilometres_away() {
    for mut yard in Yard::each() {
        for (place, ground) in [(5000.0, false), (-4096.05, false), (5000.0, true)] {
            let mut text =
                burst(5, &format!("position = [{place}, 0, {place}]; direction = [1, 0, 0]; speed = 0.03"));
            if ground {
                text += &(collider("plane", "") + GRAVITY);
            }
            for hertz in [20.0, 60.0, 144.0, 240.0] {
                for particle in yard.play(&text).run(4.0, hertz).particles() {
                    let moved = vector(particle.position) - DVec3::new(place, 0.0, place);
                    assert_close(moved.with_y(0.0), 0.12 * DVec3::X, 0.003, (place, ground, hertz));
                    assert!((0.0..0.01).contains(&moved.y), "{moved}");
                }
            }
        }
    }
}

#[test]
fn a_stream_moves_on_average_what_its_emitter_has_left_kilometres_behind() {
    // There the stream's positions are 2 m apart, and a step is less than half of f32's spacing.
    let text = "[system]\ncapacity = 60000\n[[emitter]]\nbursts = [{ count = 60000 }]\nlife = 999\ndirection = [1, 0, 0]\nspeed = 0.02";
    let mut scene = Scene::new(text, &[SOURCES[1]]);
    scene.run(1e-6, 1e6);
    let instance = scene.instance;
    scene.system.teleport(instance, spindrift::Placement::at([-3000.0, 0.0, 0.0])).unwrap();
    let moved = mean(scene.run(4.0, 240.0).particles().iter().map(|particle| particle.position[0].into()));
    assert_near(moved, 0.08, 0.015, "in 4 s");
}

#[test]
fn a_particle_ages_at_the_right_rate_after_a_day_and_a_week() {
    for source in SOURCES {
        let mut scene = Scene::new(
            "[[emitter]]\nbursts = [{ count = 500 }]\nlife = 700000",
            &[source, "system.capacity=500"],
        );
        for days in [1.0, 7.0] {
            for hertz in RATES {
                let age =
                    |scene: &mut Scene| mean(scene.particles().iter().map(|particle| particle.age.into()));
                let before = age(scene.restart().run(days * 86400.0, 1.0 / 86400.0));
                assert_near(
                    age(scene.run(4.0, hertz)) - before,
                    4.0,
                    if source == SOURCES[0] { 0.1 } else { 0.4 },
                    (source, days, hertz),
                );
            }
        }
    }
}

#[test]
fn a_burst_that_repeats_with_its_life_finds_the_slots_of_the_last() {
    for source in SOURCES {
        for period in [0.5, 0.33] {
            let text = format!(
                "[system]\ncapacity = 100\n[[emitter]]\nbursts = [{{ count = 100, every = {period} }}]\nlife = {period}"
            );
            let mut scene = Scene::new(&text, &[source]);
            for hertz in RATES {
                scene.restart().run(period / 2.0, hertz);
                for round in 1..=5 {
                    let alive = scene.run(period, hertz).particles().len();
                    let statistics = scene.statistics();
                    assert_eq!(
                        (alive, statistics.alive, statistics.dropped),
                        (100, 100, 0),
                        "{source} {period} {hertz} {round}"
                    );
                }
            }
        }
    }
}
