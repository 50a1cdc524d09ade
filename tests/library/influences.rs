//! Forces and colliders that name the emitters that they act on.

use glam::DVec3;
use spindrift::Playback;
use spindrift::effect::Force;

use crate::contact::{burst, collider};
use crate::support::*;

fn emitters() -> String {
    ["name = 'sparks'", "name = 'smoke'", ""]
        .map(|name| burst(1, &format!("{name}; position = [0, 1, 0]")))
        .concat()
}

fn places(scene: &mut Scene) -> Vec<(String, DVec3)> {
    let particles = scene.run(1.0, 60.0).particles();
    let mut places: Vec<_> =
        particles.iter().map(|particle| (particle.emitter.to_string(), vector(particle.position))).collect();
    places.sort_by(|a, b| a.0.cmp(&b.0));
    places
}

#[track_caller]
fn assert_places(found: &[(String, DVec3)], expected: &[(&str, [f64; 3])]) {
    assert_eq!(found.len(), expected.len());
    for ((name, place), (wanted, wanted_place)) in found.iter().zip(expected) {
        assert_eq!(name, wanted);
        assert_close(*place, (*wanted_place).into(), 0.02, name);
    }
}

#[test]
fn each_acts_on_the_emitters_that_it_names_and_no_others() {
    let pull = "[[force]]\ntype = 'attractor'\nposition = [9e4, 1, 0]\nradius = 1e5\nstrength = 2\nemitters = 'smoke'\n";
    let text = format!(
        "{}{GRAVITY}emitters = ['sparks', 2]\n{pull}{}{}",
        emitters(),
        collider("plane", "bounce = 0; emitters = ['sparks']"),
        collider("plane", "point = [0, 5, 0]; kill = true; emitters = []"),
    );
    let expected = [("2", [0.0, 1.0 - G / 2.0, 0.0]), ("smoke", [1.0, 1.0, 0.0]), ("sparks", [0.0; 3])];
    assert_places(&places(&mut Scene::new(&text, &[])), &expected);
}

#[test]
fn what_names_its_emitters_stays_with_them_when_its_effect_acts_on_all() {
    let mut scene = Scene::new(&burst(1, "name = 'sparks'; position = [3, 1, 0]"), &[]);
    let mut effect = parse(&(emitters() + &collider("plane", "bounce = 0; emitters = 'smoke'")), &[]).effect;
    effect.forces =
        vec![Force::Gravity([0.0, -4.0, 0.0]), Force::Gravity([0.0, 0.0, 2.0]).only_on(["sparks"])];
    let mut playback = Playback::default();
    playback.acts_on_all = true;
    scene.add_and_play(&effect, playback);
    let expected = [
        ("2", [0.0, -1.0, 0.0]),
        ("smoke", [0.0; 3]),
        ("sparks", [3.0, -1.0, 0.0]),
        ("sparks", [0.0, -1.0, 1.0]),
    ];
    let mut found = places(&mut scene);
    found[2..].sort_by(|a, b| b.1.x.total_cmp(&a.1.x));
    assert_places(&found, &expected);
}

#[test]
fn the_other_sources_take_names_too() {
    let text = format!("{}{GRAVITY}emitters = ['smoke']", emitters());
    let expected =
        [("2", [0.0, 1.0, 0.0]), ("smoke", [0.0, 1.0 - G / 2.0, 0.0]), ("sparks", [0.0, 1.0, 0.0])];
    assert_places(&places(&mut Scene::new(&text, &["system.source=stateless"])), &expected);
    let text = format!(
        "{}{GRAVITY}emitters = [0]\n{}",
        burst(1, "position = [0, 1, 0]"),
        collider("plane", "emitters = []")
    );
    assert_places(&places(&mut Scene::new(&text, &[SOURCES[1]])), &[("0", [0.0, 1.0 - G / 2.0, 0.0])]);
}

#[test]
fn an_emitter_pays_for_no_collider_that_leaves_it_out() {
    let mut scene = Scene::new(&(emitters() + &collider("plane", "emitters = 'sparks'")), &[]);
    scene.system.set_profiling(true);
    scene.run(0.1, 60.0);
    let passes: Vec<String> = scene.statistics().passes.iter().map(|pass| pass.label.to_string()).collect();
    let motions: Vec<_> = passes.iter().filter_map(|label| label.strip_prefix("simulate: ")).collect();
    assert_eq!(motions, ["falling", "bouncing"]);
}

#[test]
fn a_name_that_no_emitter_has_is_an_error_with_its_line() {
    for (table, key) in
        [(GRAVITY.to_owned(), "force.0.emitters"), (collider("plane", ""), "collider.0.emitters")]
    {
        let text = format!("{}{table}emitters = ['sparks', 'smoek']", emitters());
        let error = try_parse(&text, &[]).unwrap_err();
        assert_eq!((&*error.key, error.line), (key, Some(1 + text.lines().count())));
        assert!(error.message.contains("\"smoek\"") && error.message.contains("\"smoke\""), "{error}");
    }
    let error = try_parse(&burst(1, "collision_radius = -1"), &[]).unwrap_err();
    assert_eq!(error.key, "emitter.0.collision_radius");
}
