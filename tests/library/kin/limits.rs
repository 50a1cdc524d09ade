//! Children in a pool that is too small for them.

use spindrift::{Playback, Priority};

use super::*;

fn child(name: &str, from: &str, keys: &str) -> String {
    emitter(&format!("name = '{name}'; spread = 360; speed = [0, 1]; {keys}; from = {{ {from} }}"))
}

#[test]
fn every_child_is_born_or_counted_and_a_replay_is_equal_bit_for_bit() {
    let mut yard = Yard::new(&["system.capacity=5000"]);
    let mut outcome = |text: &str, seconds: f64, hertz: f64| {
        let before = yard.scene.statistics();
        let scene = yard.play(text);
        let particles = scene.run(seconds, hertz).particles();
        let after = scene.statistics();
        assert_eq!(particles.len(), after.alive as usize);
        (particles, after.born - before.born, after.dropped - before.dropped)
    };
    let parents =
        emitter("name = 'a'; bursts = [{ count = 2000 }]; life = [0.1, 0.5]; spread = 360; speed = 1");
    for hertz in HERTZ {
        let (particles, born, dropped) = outcome(
            &(parents.clone() + &child("b", "emitter = 'a', on = 'death', count = 7", "life = 9")),
            1.0,
            hertz,
        );
        assert_eq!((particles.len(), born, dropped), (5000, 7000, 9000), "{hertz} Hz");
        // Those that die within their step need no room.
        let (_, born, dropped) = outcome(
            &(parents.clone() + &child("b", "emitter = 'a', on = 'death', count = 7", "life = 1e-5")),
            1.0,
            hertz,
        );
        assert_eq!((born, dropped), (16_000, 0), "{hertz} Hz");
    }

    // More events than there are slots, and more children than 32 bits can count.
    let ticking = emitter("name = 'a'; bursts = [{ count = 1000 }]; life = 9");
    for (every, count) in [(0.01, 1_u64), (0.01, 1_000_000), (1e-4, 3)] {
        let text = ticking.clone()
            + &child("b", &format!("emitter = 'a', every = {every}, count = {count}"), "life = 9");
        let (_, born, dropped) = outcome(&text, 1.0, 1.0);
        assert_eq!(
            (born, born + dropped),
            (5000, 1000 + 1000 * (1.0_f64 / every).round() as u64 * count),
            "{every} s, {count} each"
        );
    }

    let swarm = parents
        + &child("b", "emitter = 'a', every = 0.03, count = [1, 5], chance = 0.8", "life = [0.05, 0.3]")
        + &child("c", "emitter = 'b', on = 'death', count = 1000", "life = [0.05, 0.3]")
        + &child("d", "emitter = 'c', on = 'birth', count = 1000", "life = 0.2")
        + &child("e", "emitter = 'd', every = { distance = 0.001 }, count = 1000", "life = 0.2");
    let [first, second] = [(); 2].map(|()| {
        let (particles, born, dropped) = outcome(&swarm, 0.5, 14.0);
        (particles.iter().map(state).collect::<Vec<_>>(), born, dropped)
    });
    assert!(first.0.len() > 1000 && first.2 > 1_000_000, "{} alive, {} dropped", first.0.len(), first.2);
    assert!(first == second, "the replay differs");
}

#[test]
fn children_take_the_places_of_less_important_particles() {
    let mut yard = Yard::new(&[]);
    let scene = yard.play(&emitter("name = 'dust'; bursts = [{ count = 990 }]; life = 9"));
    let family = |name: &str| {
        let parents = emitter("name = 'a'; bursts = [{ count = 2 }]; life = 0.3");
        parse(&(parents + &child(name, "emitter = 'a', on = 'death', count = 100", "life = 9")), &[]).effect
    };
    for (name, priority) in [("humble", Priority::Low), ("proud", Priority::High)] {
        let mut playback = Playback::default();
        playback.priority = priority;
        scene.add_and_play(&family(name), playback);
    }
    let particles = scene.run(1.0, 7.0).particles();
    assert_eq!(["dust", "humble", "proud"].map(|name| named(&particles, name).len()), [800, 0, 200]);
    let statistics = scene.statistics();
    assert_eq!((statistics.evicted, statistics.dropped), (190, 200));
}
