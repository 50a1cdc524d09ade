//! How many children there are, where, and how old.

use glam::{DVec3, dvec3};
use spindrift::{Particle, Placement, Playback};
use spindrift_host::Work;

use super::*;

const THROW: DVec3 = dvec3(3.0, 4.0, 0.0);

fn parent(keys: &str) -> String {
    emitter(&format!("name = 'parent'; direction = [3, 4, 0]; speed = 5; {keys}"))
}

/// They stay where they are born.
fn marks(name: &str, from: &str) -> String {
    emitter(&format!("name = '{name}'; life = 100; from = {{ emitter = 'parent', {from} }}"))
}

fn pull(drag: f64) -> String {
    force("gravity", "emitters = 'parent'")
        + &force("drag", &format!("coefficient = {drag}; emitters = 'parent'"))
}

/// `expected` has the time and the place of each birth, in order. The clock stands at `now`.
#[track_caller]
fn assert_marks(particles: &[Particle], name: &str, now: f64, expected: &[(f64, DVec3)], hertz: f64) {
    let found = named(particles, name);
    assert_eq!(found.len(), expected.len(), "{name} at {hertz} Hz");
    for (index, (mark, &(time, place))) in found.iter().zip(expected).enumerate() {
        assert_near(mark.age.into(), now - time, 2e-4, (name, index, hertz));
        assert_close(vector(mark.position), place, 1e-3, (name, index, hertz));
    }
}

#[test]
fn they_are_born_at_the_time_and_the_place_of_their_event() {
    let mut yard = Yard::new(&[]);
    let text = parent("bursts = [{ time = 0.05, count = 1 }]; life = 0.8")
        + &marks("birth", "on = 'birth', count = 3")
        + &marks("death", "on = 'death', count = 2")
        + &marks("time", "on = 'time', every = 0.05")
        + &marks("distance", "every = { distance = 0.25 }")
        + &marks("heir", "on = 'death', inherit_velocity = 0.5")
        + &pull(1.5);
    let place = |age: f64| (0.05 + age, thrown(THROW, 1.5, age)[0]);
    let mut by_distance = Vec::new();
    let mut metres = 0.0;
    for tick in 1..=80_000 {
        let age = f64::from(tick) * 1e-5;
        metres += thrown(THROW, 1.5, age)[1].length() * 1e-5;
        if metres >= 0.25 * (by_distance.len() + 1) as f64 {
            by_distance.push(place(age));
        }
    }
    assert!(by_distance.len() > 6);
    for hertz in HERTZ {
        let particles = yard.play(&text).run(1.0, hertz).particles();
        assert_marks(&particles, "birth", 1.0, &[place(0.0); 3], hertz);
        assert_marks(&particles, "death", 1.0, &[place(0.8); 2], hertz);
        // The last falls on the death.
        assert_marks(
            &particles,
            "time",
            1.0,
            &Vec::from_iter((1..=16).map(|tick| place(0.05 * f64::from(tick)))),
            hertz,
        );
        assert_marks(&particles, "distance", 1.0, &by_distance, hertz);
        let [end, velocity] = thrown(THROW, 1.5, 0.8);
        assert_marks(&particles, "heir", 1.0, &[(0.85, end + 0.5 * velocity * 0.15)], hertz);
    }

    // Four generations, of which each is born and dies within a seventh of a second.
    let link = |name: &str, from: &str, life: f64| {
        emitter(&format!(
            "name = '{name}'; life = {life}; direction = [1, 0, 0]; speed = 10; from = {{ emitter = '{from}', on = 'death', count = 2 }}"
        ))
    };
    let line =
        link("d", "c", 100.0) + &link("b", "a", 0.02) + &link("c", "b", 0.03) + &link("a", "parent", 0.01);
    for hertz in HERTZ {
        let before = yard.scene.statistics().born;
        let scene = yard.play(&(line.clone() + &parent("rate = 10; life = 0.015")));
        let particles = scene.run(1.0, hertz).particles();
        let last = |birth: u32| {
            let time = (f64::from(birth / 16) + 0.5) / 10.0 + 0.075;
            (time, THROW * 0.015 + DVec3::X * 10.0 * (0.06 + 1.0 - time))
        };
        assert_marks(&particles, "d", 1.0, &Vec::from_iter((0..9 * 16).map(last)), hertz);
        assert_eq!(scene.statistics().born - before, 9 * 31 + 15, "{hertz} Hz");
    }

    // Chance, counts and directions are drawn alike however time is cut.
    let random = parent("rate = 40; life = [0.02, 0.3]; spread = 90")
        + &emitter(
            "name = 'child'; life = 9; spread = 360; speed = [1, 2]; from = { emitter = 'parent', every = 0.04, count = [0, 8], chance = 0.5 }",
        );
    let runs = HERTZ.map(|hertz| {
        let mut children = named(&yard.play(&random).run(1.0, hertz).particles(), "child");
        children.sort_by(|a, b| a.velocity[0].total_cmp(&b.velocity[0]));
        children
    });
    assert!((170..370).contains(&runs[0].len()), "{}", runs[0].len());
    for run in &runs[1..] {
        assert_eq!(run.len(), runs[0].len());
        run.iter()
            .zip(&runs[0])
            .for_each(|(a, b)| assert_close(vector(a.position), vector(b.position), 1e-3, "a random child"));
    }
}

#[test]
fn each_impact_gives_birth_and_up_is_then_the_normal() {
    let mut yard = Yard::new(&[]);
    let ball = emitter(&format!(
        "name = 'parent'; {ONCE}; position = [0, 0.3, 0]; direction = [1, 0, 0]; speed = 2; life = 9"
    ));
    let text = ball
        + &marks("impact", "on = 'collision'")
        + &marks("time", "every = 0.045")
        + &force("gravity", "emitters = 'parent'")
        + &table("collider", "type = 'plane'; bounce = 0.7; friction = 0; emitters = 'parent'");
    // The last hops last a fraction of a seventh of a second. Those that end at under 0.25 m/s are no impacts.
    let mut impacts = vec![((0.6 / G).sqrt(), (0.6 * G).sqrt())];
    while let Some(&(time, speed)) = impacts.last().filter(|&&(_, speed)| 0.7 * speed > 0.25) {
        impacts.push((time + 1.4 * speed / G, 0.7 * speed));
    }
    assert_eq!(impacts.len(), 7);
    let height = |time: f64| match impacts.iter().rfind(|impact| impact.0 <= time) {
        Some(&(start, speed)) => thrown(DVec3::Y * 0.7 * speed, 0.0, time - start)[0].y,
        None => 0.3 - G * time * time / 2.0,
    };
    for hertz in HERTZ {
        let scene = yard.play(&text);
        let ticks = (1..=22)
            .map(|tick| 0.045 * f64::from(tick))
            .map(|time| (time, dvec3(2.0 * time, height(time), 0.0)));
        assert_marks(&scene.run(1.0, hertz).particles(), "time", 1.0, &Vec::from_iter(ticks), hertz);
        let expected = Vec::from_iter(impacts.iter().map(|&(time, _)| (time, DVec3::X * 2.0 * time)));
        assert_marks(&scene.run(1.0, hertz).particles(), "impact", 2.0, &expected, hertz);
    }

    let normal = dvec3(0.6, 0.8, 0.0);
    let text = emitter(&format!(
        "name = 'parent'; {ONCE}; position = [0, 2, 0]; direction = [0, -1, 0]; speed = 4; life = 9"
    )) + &marks("death", "on = 'death'")
        + &emitter("name = 'jet'; life = 9; speed = 2; from = { emitter = 'parent', on = 'collision' }")
        + &emitter(
            "name = 'ring'; life = 9; shape = { type = 'ring', radius = 1, even = true }; from = { emitter = 'parent', on = 'collision', count = 6 }",
        )
        + &table("collider", "type = 'plane'; normal = [3, 4, 0]; kill = true; emitters = 'parent'");
    for hertz in HERTZ {
        let particles = yard.play(&text).run(1.0, hertz).particles();
        assert_marks(&particles, "parent", 1.0, &[], hertz);
        assert_marks(&particles, "death", 1.0, &[(0.5, DVec3::ZERO)], hertz);
        assert_marks(&particles, "jet", 1.0, &[(0.5, normal)], hertz);
        let ring = Vec::from_iter(named(&particles, "ring").iter().map(|particle| vector(particle.position)));
        assert_eq!(ring.len(), 6);
        assert_close(ring.iter().sum(), DVec3::ZERO, 1e-3, "an even ring");
        ring.iter().for_each(|point| {
            assert!(point.dot(normal).abs() + (point.length() - 1.0).abs() < 1e-3, "{point}")
        });
    }
}

#[test]
fn they_keep_to_the_world_and_the_time_of_their_instance() {
    let text = parent("bursts = [{ time = 0.05, count = 1 }]; life = 0.8") + &marks("time", "every = 0.1");
    let straight = |scale: f64, offset: DVec3| {
        Vec::from_iter(
            (1..=8).map(|tick| 0.1 * f64::from(tick)).map(|age| (0.05 + age, offset + THROW * age * scale)),
        )
    };
    let mut yard = Yard::new(&[]);
    let offset = dvec3(5.0, 6.0, 7.0);
    let scene = yard.play_as(&text, Placement::at([5.0, 6.0, 7.0]).scaled(2.0));
    let instance = scene.instance;
    scene.system.set_time_scale(instance, 0.5).unwrap();
    scene.run(1.0, 7.0).system.set_paused(instance, true).unwrap();
    scene.run(1.0, 7.0).system.set_paused(instance, false).unwrap();
    scene.system.shift_origin([1.0, 0.0, 0.0]).unwrap();
    assert_marks(&scene.run(1.0, 7.0).particles(), "time", 1.0, &straight(2.0, offset - DVec3::X), 7.0);

    let mut warmed = Playback::default();
    warmed.prewarm = Some(1.0);
    let scene = yard.play_as(&text, warmed);
    scene.warm_up().unwrap();
    assert_marks(&scene.particles(), "time", 1.0, &straight(1.0, DVec3::ZERO), 0.0);

    // A parent that rides a turning instance goes round a circle within each step.
    let rider = emitter(&format!("name = 'parent'; {ONCE}; position = [2, 0, 0]; follow = 1; life = 9"))
        + &marks("time", "every = 0.06");
    for hertz in HERTZ {
        let scene = yard.play(&rider);
        for step in 1..=hertz as u32 {
            let turn = glam::Quat::from_rotation_z(3.0 * step as f32 / hertz as f32);
            let instance = scene.instance;
            scene.system.move_to(instance, Placement::default().rotated(turn.into())).unwrap();
            scene.frame(1.0 / hertz as f32, Work::Simulate).unwrap();
        }
        let round = (1..=16)
            .map(|tick| 0.06 * f64::from(tick))
            .map(|time| (time, 2.0 * dvec3((3.0 * time).cos(), (3.0 * time).sin(), 0.0)));
        assert_marks(&scene.particles(), "time", 1.0, &Vec::from_iter(round), hertz);
    }

    let mut fixed = Yard::new(&["system.fixed_step=0.02", "system.interpolate=true"]);
    assert_marks(&fixed.play(&text).run(1.0, 7.0).particles(), "time", 1.0, &straight(1.0, DVec3::ZERO), 7.0);
}

#[test]
fn an_instance_lives_until_its_last_child_has_died_and_takes_them_along_if_it_is_killed() {
    let mut yard = Yard::new(&[]);
    let text = parent(&format!("{ONCE}; life = 0.5"))
        + &emitter("name = 'child'; life = 0.7; from = { emitter = 'parent', on = 'death', count = 4 }")
        + &emitter("name = 'last'; life = 0.9; from = { emitter = 'child', on = 'death' }");
    let scene = yard.play_as(&text, Playback::once(Placement::default()));
    assert_eq!(named(&scene.run(2.05, 20.0).particles(), "last").len(), 4);
    assert!(scene.system.is_alive(scene.instance));
    scene.run(0.15, 20.0);
    assert!(!scene.system.is_alive(scene.instance));
    assert_eq!(scene.statistics().alive, 0);

    let scene = yard.play(&text);
    let born = scene.run(0.6, 20.0).statistics().born;
    let instance = scene.instance;
    let refusal = scene.system.burst(instance, "child", 1).unwrap_err().to_string();
    assert!(refusal.contains("\"child\" has `from`"), "{refusal}");
    scene.system.kill(instance).unwrap();
    let statistics = scene.run(0.2, 20.0).statistics();
    assert_eq!((statistics.alive, statistics.born), (0, born), "being killed is no event");

    // An edit gives children to a particle that is already flying.
    let scene = yard.play(&parent(&format!("{ONCE}; life = 0.5")));
    let effect = scene.run(0.25, 20.0).effect;
    scene.system.replace_effect(effect, &parse(&text, &[]).effect).unwrap();
    assert_marks(&scene.run(0.5, 20.0).particles(), "child", 0.75, &[(0.5, THROW * 0.5); 4], 20.0);
}

#[test]
fn they_inherit_the_colour_that_their_parent_had_then() {
    let heir = |name: &str, from: &str, keys: &str| {
        emitter(&format!(
            "name = '{name}'; sprite = 'square'; size = 0.5; {keys}; from = {{ emitter = '{from}', inherit_color = true, every = 0.5 }}"
        ))
    };
    let text = emitter(&format!(
        "name = 'parent'; {ONCE}; life = 0.75; direction = [1, 0, 0]; speed = 2; tint = [[0.5, 1, 1], [0.5, 1, 1]]"
    )) + "color = [{ at = 0, value = [3, 0, 0, 0] }, { at = 1, value = [0, 0.75, 3, 0] }]\n"
        + &heir("child", "parent", "life = 0.9; speed = 2; color = [1, 1, 0.25]")
        + &heir("last", "child", "life = 9; color = [2, 1, 1]");
    let picture = studio(&[FLAT_VIEW]).play(&text).run(9.0 / 7.0, 7.0).still();
    for (y, expected) in [(1.57, [0.5, 0.5, 0.5]), (1.0, [1.0, 0.5, 0.5])] {
        let found = at(&picture, 1.0, y);
        (0..3).for_each(|channel| assert_near(found[channel].into(), expected[channel], 2e-3, found));
    }
}
