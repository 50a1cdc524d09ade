//! The pass for contact kills particles too, and must count them as the others do.

use super::*;

fn rain(rate: &str) -> String {
    let floors = collider("box", "center = [-5, -0.5, 0]; size = [10, 1, 10]; kill = true")
        + &collider("plane", "point = [0, -0.1, 0]");
    let shape = "shape = { type = 'box', size = [2, 1, 2] }";
    format!(
        "[system]\ncapacity = 700\n[[emitter]]\nrate = {rate}\nlife = [0.5, 2]\nposition = [0, 0.4, 0]\n{shape}\n{GRAVITY}{floors}"
    )
}

#[test]
fn the_killed_are_counted_and_their_slots_used_again() {
    for source in SOURCES {
        let mut scene = Scene::new(&rain("500"), &[source]);
        for hertz in RATES {
            let born_before = scene.statistics().born;
            let particles = scene.restart().run(4.0, hertz).particles();
            let statistics = scene.statistics();
            assert_eq!(
                (statistics.alive as usize, statistics.born - born_before, statistics.dropped),
                (particles.len(), 2000, 0)
            );
            // Half live for 1.25 s, and the others for their fall of 0.23 s.
            assert_near(particles.len() as f64, 250.0 * 1.48, 40.0, (source, hertz));
            assert!(
                particles.iter().all(|particle| particle.position[0] >= 0.0 || particle.position[1] >= 0.0)
            );
        }
    }
}

#[test]
fn a_filled_stream_gives_birth_at_once_in_the_place_of_the_killed() {
    let mut scene = Scene::new(&rain("'fill'"), &[SOURCES[1], "emitter.0.position=[-5,2,0]"]);
    for hertz in RATES {
        scene.restart().run(0.4, hertz);
        for _ in 0..10 {
            let alive = scene.run(0.05, hertz).particles().len();
            assert_eq!((alive, scene.statistics().alive), (700, 700), "{hertz}");
        }
        assert!(scene.particles().iter().all(|particle| particle.age < 0.5 && particle.position[1] > 0.0));
    }
}

#[test]
fn a_replay_among_colliders_is_equal_bit_for_bit() {
    let far = rain("500").replace("[0, 0.4, 0]", "[0, 0.4, 3000]\nspeed = 0.1\nspread = 360");
    for source in SOURCES {
        for text in [&rain("500"), &far] {
            let states = || {
                Scene::new(text, &[source]).run(1.5, 60.0).particles().iter().map(state).collect::<Vec<_>>()
            };
            let first = states();
            assert!(first.len() > 200 && first == states(), "{source} {text}");
        }
    }
}
