//! Playing, moving, changing and stopping effects while the system runs.

use std::collections::HashSet;
use std::f32::consts::FRAC_PI_2;

use glam::{DVec3, Quat};
use spindrift::{Error, Placement, Playback};
use spindrift_host::Work;

use crate::support::*;

#[test]
fn effects_in_one_pool_keep_their_own_forces_and_placements() {
    let mut scene = Scene::new(
        &format!("[[emitter]]\nname = 'stone'\nbursts = [{{ count = 5 }}]\nlife = 9\n{GRAVITY}"),
        &[],
    );
    let jet = parse(
        "[[emitter]]\nname = 'jet'\nbursts = [{ count = 7 }]\nposition = [1, 0, 0]\nspeed = 2\nlife = 3",
        &[],
    );
    let jet = scene.system.add_effect(&jet.effect).unwrap();
    let turned = Placement::at([0.0, 0.0, 5.0]).rotated(Quat::from_rotation_z(FRAC_PI_2).into()).scaled(2.0);
    let instance = scene.system.play(jet, turned).unwrap();
    let particles = scene.run(1.0, 60.0).particles();
    assert_eq!(particles.len(), 12);
    for particle in &particles {
        let is_jet = &*particle.emitter == "jet";
        let expected = if is_jet { DVec3::new(-4.0, 2.0, 5.0) } else { DVec3::new(0.0, -G / 2.0, 0.0) };
        assert_close(vector(particle.position), expected, 1e-4, &particle.emitter);
        assert_eq!((particle.instance == instance, particle.life), (is_jet, if is_jet { 3.0 } else { 9.0 }));
    }
    scene.system.remove_effect(jet).unwrap();
    assert_eq!(scene.run(0.1, 60.0).statistics().alive, 5);
}

#[test]
fn two_instances_differ_unless_they_share_a_seed() {
    let mut scene = Scene::new("[[emitter]]\nbursts = [{ count = 50 }]\nspread = 360\nspeed = 1", &[]);
    let effect = scene.effect;
    let mut seeded = Playback::default();
    seeded.seed = Some(5);
    for playback in [Playback::default(), seeded, seeded] {
        scene.system.play(effect, playback).unwrap();
    }
    let particles = scene.run(0.1, 60.0).particles();
    assert_eq!((particles.len(), particles.iter().map(state).collect::<HashSet<_>>().len()), (200, 150));
}

#[test]
fn rates_change_and_a_stopped_instance_goes_with_its_last_particle() {
    for source in SOURCES {
        let mut scene =
            Scene::new("[[emitter]]\nname = 'smoke'\nrate = 100\nlife = 2", &[source, "system.capacity=999"]);
        let instance = scene.run(0.5, 60.0).instance;
        scene.system.set_rate(instance, "smoke", 1000.0).unwrap();
        scene.run(0.5, 60.0).system.burst(instance, "smoke", 9).unwrap();
        let message = scene.system.burst(instance, "smok", 1).unwrap_err().to_string();
        assert!(message.contains("smok") && message.contains("[\"smoke\"]"), "{message}");
        scene.system.stop(instance).unwrap();
        assert_eq!(scene.run(0.5, 60.0).particles().len(), 559, "{source}");
        assert!(scene.run(1.4, 60.0).system.is_alive(instance));
        let statistics = scene.run(0.2, 60.0).statistics();
        assert_eq!((statistics.alive, statistics.instances, statistics.born), (0, 0, 559), "{source}");
        assert!(matches!(scene.system.stop(instance), Err(Error::StaleHandle("instance"))));
    }
}

#[test]
fn ten_thousand_instances_in_rotation_each_emit_and_memory_stays_flat() {
    let mut scene =
        Scene::new("[[emitter]]\nbursts = [{ count = 3 }]\nlife = 0.05", &["system.capacity=1000"]);
    let effect = scene.effect;
    let mut memory = Vec::new();
    for _ in 0..200 {
        let played: Vec<_> =
            (0..50).map(|_| scene.system.play(effect, Placement::default()).unwrap()).collect();
        scene.frame(1.0 / 60.0, Work::Simulate).unwrap();
        played.into_iter().for_each(|instance| scene.system.stop(instance).unwrap());
        memory.push(scene.system.statistics().memory_bytes);
    }
    let statistics = scene.statistics();
    assert_eq!((statistics.born, statistics.dropped), (30_003, 0));
    assert!(statistics.instances < 300 && memory[20] == memory[199]);
}

#[test]
fn new_births_follow_an_edit_and_a_broken_edit_keeps_the_old_effect() {
    let text = "[[emitter]]\nrate = 100\nspeed = 1\nlife = 5";
    for source in SOURCES {
        let mut scene = Scene::new(text, &[source, "system.capacity=999"]);
        let effect = scene.run(0.5, 60.0).effect;
        let mut edited = parse(text, &["emitter.0.speed=2", "emitter.0.rate=200"]).effect;
        scene.system.replace_effect(effect, &edited).unwrap();
        edited.emitters[0].speed = f32::NAN.into();
        assert!(
            scene.system.replace_effect(effect, &edited).unwrap_err().to_string().contains("emitter.0.speed")
        );
        let particles = scene.run(0.5, 60.0).particles();
        assert_eq!(
            [1.0, 2.0].map(|speed| particles.iter().filter(|p| p.velocity[1] == speed).count()),
            [50, 100],
            "{source}"
        );
    }
}

#[test]
fn simulation_memory_is_16_bytes_a_slot_on_a_stream_and_under_44_in_a_pool() {
    for (source, most) in SOURCES.into_iter().zip([44, 16]) {
        let bytes = |capacity| Scene::new("[[emitter]]", &[source, capacity]).statistics().memory_bytes;
        let (small, large) = (bytes("system.capacity=100000"), bytes("system.capacity=1100000"));
        assert!(
            large - small <= most * 1_000_000 && small < most * 100_000 + 300_000,
            "{source}: {small}, {large}"
        );
    }
}
