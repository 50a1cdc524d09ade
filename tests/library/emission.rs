//! When and where particles are born.

use std::collections::HashSet;
use std::f64::consts::TAU;

use glam::DVec3;
use spindrift::Placement;
use spindrift_host::Work;

use crate::support::*;

#[test]
fn rates_hold_at_any_frame_rate() {
    for source in SOURCES {
        let mut scene = Scene::new("[[emitter]]\nlife = 100", &[source, "system.capacity=400"]);
        for (rate, hertz) in
            [(0.5, 30.0), (30.0, 30.0), (0.5, 144.0), (30.0, 144.0), (0.5, 1000.0), (30.0, 1000.0)]
        {
            let instance = scene.restart().instance;
            scene.system.set_rate(instance, "0", rate).unwrap();
            let seconds = if rate < 1.0 { 4.0 } else { 2.0 };
            assert_eq!(
                scene.run(seconds, hertz).particles().len(),
                (f64::from(rate) * seconds) as usize,
                "{source} at {hertz} Hz"
            );
        }
    }
}

#[test]
fn a_moving_emitter_leaves_an_even_trail_and_a_teleport_leaves_none() {
    for (source, tolerance) in SOURCES.into_iter().zip([1e-4, 0.04]) {
        let mut scene = Scene::new("[[emitter]]\nrate = 1000\nlife = 10", &[source, "system.capacity=400"]);
        let instance = scene.instance;
        for frame in 1..=6 {
            scene.system.move_to(instance, Placement::at([frame as f32 * 100.0 / 30.0, 0.0, 0.0])).unwrap();
            scene.run(1.0 / 30.0, 30.0);
        }
        let mut trail: Vec<f64> =
            scene.particles().iter().map(|particle| particle.position[0].into()).collect();
        trail.sort_by(f64::total_cmp);
        assert_eq!(trail.len(), 200);
        trail
            .iter()
            .zip(0..)
            .for_each(|(&x, index)| assert_near(x, 0.05 + 0.1 * f64::from(index), tolerance, source));

        scene.system.teleport(instance, Placement::at([1020.0, 0.0, 0.0])).unwrap();
        let particles = scene.run(0.1, 30.0).particles();
        let count = |range: std::ops::Range<f32>| {
            particles.iter().filter(|particle| range.contains(&particle.position[0])).count()
        };
        assert_eq!(
            [count(-1.0..21.0), count(1019.99..1020.01), particles.len()],
            [200, 100, 300],
            "{source}"
        );
    }
}

#[test]
fn births_are_simulated_for_the_time_lost_so_no_bands_show() {
    let jet = "[[emitter]]\nrate = 6000\nspeed = 3\nlife = 1";
    let filled = ["system.source=stream", "emitter.0.rate=fill", "system.prewarm=2"];
    for changes in [&SOURCES[..1], &SOURCES[1..], &filled] {
        let particles =
            Scene::new(jet, &[changes, &["system.capacity=6500"]].concat()).run(1.5, 30.0).particles();
        assert!(
            unevenness(particles.iter().map(|particle| f64::from(particle.position[1]) / 3.0)) < 0.005,
            "{changes:?}"
        );
        assert!(
            unevenness(particles.iter().map(|particle| (f64::from(particle.position[1]) * 10.0).fract()))
                < 0.03,
            "{changes:?}"
        );
    }
}

#[test]
fn a_burst_happens_in_the_step_that_covers_it() {
    let mut scene = Scene::new(
        "[[emitter]]\nbursts = [{ time = 0.5, count = 3 }, { time = 0.71, count = 4 }]\nspeed = 1",
        &[],
    );
    assert_eq!(scene.run(0.5, 60.0).particles().len(), 0);
    let ages: Vec<f32> = scene.run(0.3, 60.0).particles().iter().map(|particle| particle.age).collect();
    assert_eq!(ages.len(), 7);
    ages.iter()
        .zip([0.3, 0.3, 0.3, 0.09, 0.09, 0.09, 0.09])
        .for_each(|(&age, expected)| assert_near(age.into(), expected, 1e-5, "age"));
}

#[test]
fn a_full_system_counts_the_excess_and_recovers() {
    for source in SOURCES {
        let mut scene =
            Scene::new("[[emitter]]\nlife = 0.5\nspread = 360\nspeed = 1", &[source, "system.capacity=1000"]);
        let instance = scene.instance;
        for round in 1..=3 {
            for _ in 0..2 {
                scene.system.burst(instance, "0", 5000).unwrap();
                assert_eq!(
                    scene.run(0.1, 30.0).particles().iter().map(state).collect::<HashSet<_>>().len(),
                    1000,
                    "{source}"
                );
            }
            let statistics = scene.statistics();
            assert_eq!(
                (statistics.alive, statistics.born, statistics.dropped),
                (1000, round * 1000, round * 9000),
                "{source}"
            );
            assert_eq!(scene.run(0.5, 30.0).statistics().alive, 0);
        }
    }
}

#[test]
fn equal_seeds_replay_bit_for_bit_and_no_particle_has_a_twin() {
    let text = "[system]\ncapacity = 120000\n[[emitter]]\nbursts = [{ count = 100000 }]\nrate = 50000\nlife = [0.1, 0.5]\n\
                spread = 360\nspeed = [1, 2]\nshape = { type = 'box', size = [1, 1, 1] }";
    for source in SOURCES {
        let run = |seed| {
            Scene::new(text, &[source, seed]).run(0.2, 30.0).particles().iter().map(state).collect::<Vec<_>>()
        };
        let first = run("system.seed=7");
        assert!(first.len() > 70_000 && first == run("system.seed=7"), "{source}");
        let mut all: HashSet<_> = first.iter().copied().collect();
        assert_eq!(all.len(), first.len(), "{source}");
        assert!(run("system.seed=8").into_iter().all(|particle| all.insert(particle)), "{source}");
    }
}

#[test]
fn shapes_and_cones_are_evenly_filled() {
    fn turn(a: f64, b: f64) -> f64 {
        a.atan2(b) / TAU + 0.5
    }
    fn on_sphere(p: DVec3) -> [f64; 2] {
        [p.y / p.length() / 2.0 + 0.5, turn(p.x, p.z)]
    }
    // Each maps a point to coordinates that are even on [0, 1], and to its distance from the shape.
    type Chart = fn(DVec3) -> (Vec<f64>, f64);
    let shapes: [(&str, Chart); 5] = [
        ("{ type = 'sphere', radius = 2 }", |p| {
            ([&on_sphere(p)[..], &[(p.length() / 2.0).powi(3)]].concat(), p.length() - 2.0)
        }),
        ("{ type = 'sphere', radius = 2, surface = true }", |p| {
            (on_sphere(p).into(), (p.length() - 2.0).abs())
        }),
        ("{ type = 'box', size = [1, 2, 4] }", |p| {
            ((p / DVec3::new(1.0, 2.0, 4.0) + 0.5).to_array().into(), p.z.abs() - 2.0)
        }),
        ("{ type = 'disc', radius = 2 }", |p| (vec![p.length_squared() / 4.0, turn(p.y, p.z)], p.x.abs())),
        ("{ type = 'line', to = [3, 1, 1] }", |p| (vec![p.x / 2.0], p.y.hypot(p.z))),
    ];
    let text = "[[emitter]]\nbursts = [{ count = 20000 }]\nposition = [1, 1, 1]\ndirection = [5, 0, 0]\nspread = 60\nspeed = [1, 3]\nlife = [2, 4]";
    for source in SOURCES {
        let mut scene = Scene::new(text, &[source, "system.capacity=20000"]);
        for (shape, chart) in shapes {
            let effect = scene.effect;
            scene
                .system
                .replace_effect(effect, &parse(text, &[&format!("emitter.0.shape={shape}")]).effect)
                .unwrap();
            scene.restart().frame(1e-6, Work::Simulate).unwrap();
            let particles = scene.particles();
            let charted: Vec<_> =
                particles.iter().map(|particle| chart(vector(particle.position) - 1.0)).collect();
            assert!(charted.iter().all(|(_, outside)| *outside < 4e-3), "{source} {shape}");
            for axis in 0..charted[0].0.len() {
                assert!(
                    unevenness(charted.iter().map(|point| point.0[axis])) < 0.015,
                    "{source} {shape} {axis}"
                );
            }
            let velocities = || particles.iter().map(|particle| vector(particle.velocity));
            let cap = 1.0 - 30_f64.to_radians().cos();
            assert!(unevenness(velocities().map(|v| (1.0 - v.normalize().x) / cap)) < 0.015);
            assert!(unevenness(velocities().map(|v| turn(v.y, v.z))) < 0.015);
            assert!(unevenness(velocities().map(|v| (v.length() - 1.0) / 2.0)) < 0.015);
            assert!(
                unevenness(particles.iter().map(|particle| f64::from(particle.life) / 2.0 - 1.0)) < 0.015
            );
        }
    }
}

#[test]
fn a_prewarm_is_the_same_as_having_run() {
    let text = format!(
        "[system]\ncapacity = 3000\n[[emitter]]\nrate = 500\nspeed = 3\nspread = 90\nlife = [1, 2]\n{GRAVITY}"
    );
    let by_age = |scene: &mut Scene| {
        let mut particles = scene.particles();
        particles.sort_by(|a, b| a.age.total_cmp(&b.age));
        particles
    };
    let ran = by_age(Scene::new(&text, &[]).run(5.0, 32.0));
    let warmed = by_age(Scene::new(&text, &["system.prewarm=4.5"]).run(0.5, 32.0));
    assert_eq!(ran.len(), warmed.len());
    ran.iter()
        .zip(&warmed)
        .for_each(|(a, b)| assert_close(vector(a.position), vector(b.position), 1e-3, a.age));
}

#[test]
fn a_long_prewarm_does_bounded_work_in_each_submission_and_stays_hidden() {
    let text = "[system]\nprewarm = 600\ncapacity = 1000\n[[emitter]]\nrate = 10\nlife = 20\n[[collider]]\ntype = 'plane'\npoint = [0, -1, 0]";
    let mut scene = Scene::new(text, &[]);
    scene.system.set_profiling(true);
    let mut submissions = 0;
    while scene.system.is_warming() {
        let particles = scene.frame_with_particles(0.0, Work::Prepare).unwrap();
        assert_eq!(particles.iter().any(|particle| particle.visible), !scene.system.is_warming());
        assert!((1..1000).contains(&scene.statistics().passes.len()));
        submissions += 1;
    }
    assert_eq!((submissions, scene.particles().len()), (5, 200));
}

#[test]
fn bursts_repeat_at_any_frame_rate() {
    let text = "[[emitter]]\nbursts = [{ time = 0.1, count = 3, every = 0.25 }, { count = 100, every = 0.01, times = 2 }]\nlife = 9";
    for source in [SOURCES[0], SOURCES[1], "system.source=stateless"] {
        let mut scene = Scene::new(text, &[source, "system.capacity=999"]);
        for hertz in [1.0, 30.0, 240.0] {
            let mut births: Vec<i32> = scene
                .restart()
                .run(1.0, hertz)
                .particles()
                .iter()
                .map(|p| (100.0 * (1.0 - p.age)).round() as i32)
                .collect();
            births.sort();
            assert_eq!(
                births,
                [&[0; 100][..], &[1; 100], &[10; 3], &[35; 3], &[60; 3], &[85; 3]].concat(),
                "{source} at {hertz} Hz"
            );
        }
    }
}

#[test]
fn moving_and_spinning_emitters_hand_on_their_velocity() {
    // A point 1 m out on an arm that turns half a turn a second about Y, while its hub moves along Y.
    let expected = |age: f64| {
        let arm = glam::DQuat::from_rotation_y((1.0 - age) * TAU / 2.0) * DVec3::X;
        let velocity = 0.5 * (2.0 * DVec3::Y + TAU / 2.0 * DVec3::Y.cross(arm)) + arm;
        (arm + 2.0 * (1.0 - age) * DVec3::Y + velocity * age, velocity)
    };
    let text = "[[emitter]]\nrate = 200\nlife = 9\ninherit_velocity = 0.5\nspeed = 1\ndirection = [1, 0, 0]";
    for (source, tolerance) in SOURCES.into_iter().zip([1e-3, 0.02]) {
        let mut by_host = Scene::new(text, &[source, "emitter.0.position=[1,0,0]", "system.capacity=999"]);
        let instance = by_host.instance;
        for time in (1..=30).map(|frame| frame as f32 / 30.0) {
            let placement = Placement::at([0.0, 2.0 * time, 0.0])
                .rotated(glam::Quat::from_rotation_y(time * std::f32::consts::PI).into());
            by_host.system.move_to(instance, placement).unwrap();
            by_host.run(1.0 / 30.0, 30.0);
        }
        for particle in by_host.particles() {
            assert_close(vector(particle.position), expected(particle.age.into()).0, tolerance, source);
            assert_close(vector(particle.velocity), expected(particle.age.into()).1, tolerance, source);
        }
        let own = [
            source,
            "emitter.0.velocity=[0,2,0]",
            "emitter.0.angular_velocity=[0,180,0]",
            "system.capacity=999",
        ];
        for particle in Scene::new(text, &own).run(1.0, 3.0).particles() {
            let age = f64::from(particle.age);
            let velocity = glam::DQuat::from_rotation_y((1.0 - age) * TAU / 2.0) * DVec3::X + DVec3::Y;
            assert_close(
                vector(particle.position),
                2.0 * (1.0 - age) * DVec3::Y + velocity * age,
                tolerance,
                source,
            );
        }
    }
}
