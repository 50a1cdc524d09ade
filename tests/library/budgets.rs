//! Priorities and levels of detail.

use spindrift::{InstanceId, Playback, Priority};

use crate::support::*;

fn play(scene: &mut Scene, priority: Priority, count: u32) -> InstanceId {
    let (effect, mut playback) = (scene.effect, Playback::default());
    playback.priority = priority;
    let instance = scene.system.play(effect, playback).unwrap();
    scene.system.burst(instance, "0", count).unwrap();
    instance
}

fn census<const N: usize>(scene: &mut Scene, instances: [InstanceId; N]) -> [usize; N] {
    let particles = scene.run(0.1, 10.0).particles();
    assert_eq!(particles.len(), scene.statistics().alive as usize);
    instances.map(|instance| particles.iter().filter(|particle| particle.instance == instance).count())
}

#[test]
fn a_full_pool_gives_up_the_unimportant_first_and_critical_effects_always_emit() {
    let scene = &mut Scene::new("[[emitter]]\nlife = 99", &["system.capacity=5000"]);
    let (low, normal) = (play(scene, Priority::Low, 4000), play(scene, Priority::Normal, 3000));
    assert_eq!(census(scene, [low, normal]), [2000, 3000]);
    let high = play(scene, Priority::High, 2500);
    assert_eq!(census(scene, [low, normal, high]), [0, 2500, 2500]);
    let late = play(scene, Priority::Normal, 100);
    assert_eq!(census(scene, [normal, high, late]), [2500, 2500, 0]);
    let first = play(scene, Priority::Critical, 5000);
    assert_eq!(census(scene, [first]), [5000]);
    let second = play(scene, Priority::Critical, 700);
    assert_eq!(census(scene, [first, second]), [4300, 700]);
    let statistics = scene.statistics();
    assert_eq!((statistics.born, statistics.dropped, statistics.evicted), (13_200, 2100, 8200));
}

#[test]
fn equals_share_what_room_there_is() {
    let scene = &mut Scene::new("[[emitter]]\nlife = 99", &["system.capacity=1000"]);
    let instances = [900, 600].map(|count| play(scene, Priority::Normal, count));
    assert_eq!(census(scene, instances), [600, 400]);
}

#[test]
fn detail_scales_rates_bursts_and_fills() {
    let filled =
        ["system.source=stream", "emitter.0.rate=fill", "emitter.0.bursts=[]", "system.capacity=1400"];
    for changes in [&SOURCES[..1], &SOURCES[1..], &["system.source=stateless"], &filled] {
        let mut scene = Scene::new("[[emitter]]\nrate = 1000\nbursts = [{ count = 400 }]\nlife = 2", changes);
        let instance = scene.instance;
        scene.system.set_detail(instance, 0.25).unwrap();
        assert_near(scene.run(1.0, 30.0).statistics().alive.into(), 350.0, 2.0, changes);
    }
}
