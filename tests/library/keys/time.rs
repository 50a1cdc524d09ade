//! When births happen.

use std::collections::BTreeMap;

use glam::Quat;
use spindrift::{Placement, Playback, Source};

use super::*;

fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values
}

fn birth_times(particles: &[Particle], now: f64) -> Vec<f64> {
    sorted(particles.iter().map(|particle| now - f64::from(particle.age)))
}

#[track_caller]
fn assert_all_near(found: &[f64], expected: &[f64], tolerance: f64, what: &str) {
    assert_eq!(found.len(), expected.len(), "{what}: {found:?}");
    found.iter().zip(expected).for_each(|(&found, &expected)| assert_near(found, expected, tolerance, what));
}

/// The middles of so many equal parts of 0 to 1.
fn middles(count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |index| (f64::from(index) + 0.5) / f64::from(count))
}

/// Keys, and the times of the births that they give in the first second.
fn timetables() -> Vec<(String, Vec<f64>)> {
    let twice = |times: Vec<f64>| sorted(times.iter().flat_map(|time| [*time, time + 0.45]));
    let peak = "[{ at = 0, value = 0 }, { at = 0.5, value = 2 }, { at = 1, value = 0 }]";
    let up_and_down =
        |share: f64| if share < 0.5 { (share / 2.0).sqrt() } else { 1.0 - (0.5 - share / 2.0).sqrt() };
    vec![
        ("rate = 40; delay = 0.3; duration = 0.5".to_owned(), middles(20).map(|share| 0.3 + 0.5 * share).collect()),
        ("delay = 0.3; bursts = [{ time = 0.21, count = 2 }]".to_owned(), vec![0.51; 2]),
        (
            "rate = 50; delay = 0.15; duration = 0.2; loop = 0.45".to_owned(),
            twice(middles(10).map(|share| 0.15 + 0.2 * share).collect()),
        ),
        (
            "delay = 0.15; loop = 0.45; bursts = [{ time = 0.01, count = 1, every = 0.17 }, { time = 0.1, count = 2 }]".to_owned(),
            twice(vec![0.16, 0.33, 0.5, 0.25, 0.25]),
        ),
        (
            format!("rate = 500; duration = 0.8; rate_over_time = {}", ramp(0.0, 2.0)),
            middles(400).map(|share| 0.8 * share.sqrt()).collect(),
        ),
        (
            format!("rate = 500; delay = 0.15; duration = 0.3; loop = 0.45; rate_over_time = {peak}"),
            twice(middles(150).map(|share| 0.15 + 0.3 * up_and_down(share)).collect()),
        ),
        ("rate_per_metre = 5; velocity = [0, 3, 4]; rate_over_time = 2".to_owned(), middles(50).collect()),
    ]
}

#[test]
fn delay_duration_loop_and_rate_over_time_give_each_birth_its_time() {
    for mut yard in Yard::all() {
        let tolerance = yard.tolerance(1e-5, 1e-4);
        for (keys, expected) in timetables() {
            let text = emitter(&format!("{keys}; life = 2"));
            yard.at_each_rate(&text, 1.0, |particles, what| {
                assert_all_near(&birth_times(particles, 1.0), &expected, tolerance, what)
            });
            assert_eq!(yard.scene.statistics().dropped, 0, "{keys}");

            // A prewarm, and one long step, pass over the births that are dead by its end.
            let text = emitter(&format!("{keys}; life = 0.535"));
            let expected: Vec<_> = expected.into_iter().filter(|&time| time > 0.465).collect();
            let mut warmed = Playback::default();
            warmed.prewarm = Some(1.0);
            for (playback, dt) in [(warmed, 0.0), (Playback::default(), 1.0)] {
                let scene = yard.play_as(&text, playback);
                scene.frame(dt, spindrift_host::Work::Simulate).unwrap();
                assert_all_near(&birth_times(&scene.particles(), 1.0), &expected, tolerance, &text);
            }
        }
    }
}

#[test]
fn rate_per_metre_spaces_births_evenly_however_the_speed_changes_and_a_teleport_gives_none() {
    for mut yard in Yard::each() {
        for hertz in HERTZ {
            let what = format!("{} at {hertz} Hz", yard.source());
            let tolerance = yard.tolerance(1e-4, 0.02);
            let scene = yard.play(&emitter("rate_per_metre = 10; life = 9"));
            let instance = scene.instance;
            for step in 1..=(hertz / 2.0) as u32 {
                let time = f64::from(step) / hertz;
                scene
                    .system
                    .move_to(instance, Placement::at([(12.0 * time * time) as f32, 0.0, 0.0]))
                    .unwrap();
                scene.run(1.0 / hertz, hertz);
            }
            scene.system.teleport(instance, Placement::default()).unwrap();
            let places =
                sorted(scene.run(0.25, hertz).particles().iter().map(|particle| particle.position[0].into()));
            assert_all_near(
                &places,
                &middles(30).map(|share| 3.0 * share).collect::<Vec<_>>(),
                tolerance,
                &what,
            );

            // On an arm of 2 m that turns by 1.5 radians.
            let scene = yard.play(&emitter("rate_per_metre = 10; life = 9; position = [2, 0, 0]"));
            let instance = scene.instance;
            for step in 1..=(hertz / 2.0) as u32 {
                let turn = Quat::from_rotation_y((3.0 * f64::from(step) / hertz) as f32);
                scene.system.move_to(instance, Placement::default().rotated(turn.into())).unwrap();
                scene.run(1.0 / hertz, hertz);
            }
            let arcs = sorted(
                scene
                    .particles()
                    .iter()
                    .map(|particle| turn_of(vector(particle.position)) * 2.0 * std::f64::consts::TAU),
            );
            assert_all_near(
                &arcs,
                &middles(30).map(|share| 3.0 * share).collect::<Vec<_>>(),
                tolerance,
                &what,
            );
        }
    }
}

#[test]
fn a_burst_draws_its_count_evenly_and_the_same_at_any_frame_rate() {
    let text = emitter("bursts = [{ time = 0.001, count = [2, 5], every = 0.002, times = 240 }]; life = 2");
    let mut first = None;
    for mut yard in Yard::all() {
        yard.at_each_rate(&text, 0.5, |particles, what| {
            let mut counts = BTreeMap::new();
            for time in birth_times(particles, 0.5) {
                *counts.entry((time / 0.002) as u32).or_insert(0) += 1;
            }
            assert!(counts.len() == 240 && counts.values().all(|count| (2..=5).contains(count)), "{what}");
            for count in 2..=5 {
                assert_near(
                    counts.values().filter(|&&found| found == count).count() as f64,
                    60.0,
                    22.0,
                    what,
                );
            }
            assert_eq!(first.get_or_insert(counts.clone()), &counts, "{what}");
        });
    }
}

#[test]
fn a_loop_too_fast_for_its_step_is_bounded_and_every_birth_is_counted() {
    for mut yard in Yard::all().take(2) {
        let before = yard.scene.statistics();
        let keys =
            "loop = 0.001953125; duration = 0.0009765625; rate = 1024; bursts = [{ count = 1 }]; life = 30";
        let after = yard.play(&emitter(keys)).run(1024.0, 1.0 / 1024.0).statistics();
        assert_eq!(after.born + after.dropped - before.born - before.dropped, 2 << 19, "{}", yard.source());
        assert!(after.dropped > 0 && (4000..=8000).contains(&after.alive), "{}: {after:?}", yard.source());
    }
}

#[test]
fn at_least_one_frame_shows_each_short_life_exactly_once() {
    let fixed = Yard::new(&["system.fixed_step=0.001"]);
    for mut yard in Yard::each().chain([fixed]) {
        for (hertz, life) in HERTZ.into_iter().flat_map(|hertz| [(hertz, 0.0), (hertz, 0.0019)]) {
            let what = format!("{} at {hertz} Hz with a life of {life}", yard.source());
            // Each birth is told by its place.
            let keys = format!(
                "rate = 240; duration = 0.2; velocity = [2.4, 0, 0]; life = {life}; at_least_one_frame = true"
            );
            let scene = yard.play(&emitter(&keys));
            let mut places = Vec::new();
            for _ in 0..(hertz / 4.0) as u32 {
                for particle in scene.run(1.0 / hertz, hertz).particles() {
                    assert!((0.0..particle.life).contains(&particle.age), "{what}: {particle:?}");
                    places.push(f64::from(particle.position[0]));
                }
            }
            let expected: Vec<_> = middles(48).map(|share| 0.48 * share).collect();
            assert_all_near(&sorted(places.into_iter()), &expected, 1e-3, &what);
        }
        // Without the key they are never seen, and with it a long life starts when it would.
        assert!(
            yard.play(&emitter("bursts = [{}]; life = 0.001")).run(1.0 / 24.0, 24.0).particles().is_empty()
        );
        let long = yard
            .play(&emitter("bursts = [{ count = 1 }]; at_least_one_frame = true"))
            .run(0.25, 4.0)
            .particles();
        assert_near(long[0].age.into(), 0.25, 1e-4, "a long life");
    }
}

#[test]
fn an_edit_moves_the_end_of_what_plays_once_and_cuts_no_life_short() {
    let mut yard = Yard::new(&[]);
    let flow = |duration: f32| emitter(&format!("rate = 100; life = 0.5; duration = {duration}"));
    let scene = yard.play_as(&flow(0.2), Playback::once(Placement::default()));
    let effect = scene.effect;
    scene.system.replace_effect(effect, &parse(&flow(9.0), &[]).effect).unwrap();
    assert_eq!(scene.run(2.0, 10.0).particles().len(), 50);
    scene.system.replace_effect(effect, &parse(&flow(0.2), &[]).effect).unwrap();
    assert_eq!(scene.run(0.3, 10.0).particles().len(), 20);
    assert_eq!(scene.run(0.5, 10.0).statistics().instances, 0);

    // A window of no length has no loops to go through.
    let mut late = Playback::default();
    late.prewarm = Some(1e9);
    let mut stateless = Yard::new(&["system.source=stateless"]);
    assert!(
        stateless
            .play_as(&emitter("rate = 1; duration = 0; loop = 0.001"), late)
            .run(0.1, 10.0)
            .particles()
            .is_empty()
    );
}

#[test]
fn an_effect_that_is_played_once_goes_when_its_last_particle_has() {
    let text = emitter(
        "delay = 0.1; rate = 100; duration = 0.1; bursts = [{ count = 5, every = 0.1, times = 3 }]; life = 0.25",
    );
    for mut yard in Yard::all() {
        for hertz in HERTZ {
            let what = format!("{} at {hertz} Hz", yard.source());
            let born = yard.scene.statistics().born;
            let scene = yard.play_as(&text, Playback::once(Placement::default()));
            assert_eq!(scene.run(0.5, hertz).particles().len(), 5, "{what}");
            let statistics = scene.run(1.0 / 6.0, hertz).statistics();
            assert_eq!((statistics.born - born, statistics.instances), (25, 0), "{what}");
        }
        if yard.source() == Source::Pool {
            for (keys, cause) in
                [("rate = 1", "`duration`"), ("loop = 1", "`loop`"), ("bursts = [{ every = 1 }]", "`times`")]
            {
                let system = &mut yard.scene.system;
                let endless = system
                    .add_effect(&parse(&emitter(&format!("name = 'jet'; {keys}")), &[]).effect)
                    .unwrap();
                let message =
                    system.play(endless, Playback::once(Placement::default())).unwrap_err().to_string();
                assert!(message.contains("\"jet\"") && message.contains(cause), "{message}");
            }
        }
    }
}
