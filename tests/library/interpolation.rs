//! What is drawn between fixed steps.

use glam::{DQuat, DVec3};
use spindrift::{Particle, Placement, Playback};
use spindrift_host::Work;

use crate::keys::{emitter, force};
use crate::support::*;
use crate::yard::Yard;

const STEP: f64 = 1.0 / 30.0;

fn smooth() -> Yard {
    Yard::new(&[&format!("system.fixed_step={STEP}"), "system.interpolate=true"])
}

/// Those that are born by the time that is drawn.
fn drawn_after(scene: &mut Scene, dt: f32) -> Vec<Particle> {
    let (born, waiting): (Vec<_>, Vec<_>) = scene
        .frame_with_particles(dt, Work::Prepare)
        .unwrap()
        .into_iter()
        .partition(|particle| particle.age > 0.0);
    // One may be born at that very time.
    assert!(waiting.iter().filter(|particle| particle.visible).count() <= 1);
    born
}

#[test]
fn views_draw_every_particle_as_it_was_one_step_ago() {
    let jet = emitter("rate = 100; direction = [1, 0, 0]; speed = 3; speed_over_life = 2; life = 9")
        + &force("gravity", "acceleration = [0, -1, 0]");
    let mut yard = smooth();
    for (hertz, prewarm) in [(24.0, 0.0), (60.0, 0.0), (120.0, 0.5), (240.0, 0.0)] {
        let mut playback = Playback::default();
        playback.prewarm = Some(prewarm as f32);
        let scene = yard.play_as(&jet, playback);
        // These are whole steps, so that the next effect starts at one.
        for frame in 1..=(hertz / 6.0) as u32 {
            let then = prewarm + f64::from(frame) / hertz - STEP;
            let drawn = drawn_after(scene, (1.0 / hertz) as f32);
            let what = format!("frame {frame} at {hertz} Hz");
            assert_near(drawn.len() as f64, (100.0 * then).max(0.0), 0.51, &what);
            for particle in drawn {
                let age = f64::from(particle.age);
                assert_near(((then - age) * 100.0).fract(), 0.5, 2e-3, &what);
                // A chord of the parabola is off by at most a × step² / 8. After a prewarm the velocity stands for the chord.
                let tolerance = if prewarm > 0.0 && frame < 4 { 0.11 } else { 3e-4 };
                assert_close(
                    vector(particle.position),
                    DVec3::new(6.0 * age, -age * age, 0.0),
                    tolerance,
                    &what,
                );
            }
        }
    }
}

#[test]
fn a_bounce_is_never_drawn_below_the_floor_and_the_simulation_is_untouched() {
    let text = emitter("rate = 300; position = [0, 0.2, 0]; spread = 360; speed = 3")
        + GRAVITY
        + "[[collider]]\ntype = 'plane'";
    let [with, without] = [smooth(), Yard::new(&[&format!("system.fixed_step={STEP}")])].map(|mut yard| {
        let scene = yard.play(&text);
        for _ in 0..40 {
            let drawn = drawn_after(scene, 1.0 / 120.0);
            assert!(drawn.iter().all(|particle| particle.position[1] >= 0.0));
        }
        scene.particles().iter().map(state).collect::<Vec<_>>()
    });
    assert!(with.len() == 100 && with == without);
}

#[test]
fn followers_are_drawn_on_their_instance_as_it_stands_in_each_frame() {
    let mut yard = smooth();
    let scene = yard.play(&emitter("rate = 100; position = [1, 0, 0]; speed = 2; follow = 1"));
    let instance = scene.instance;
    for frame in 1..=40 {
        let time = f64::from(frame) / 120.0;
        let position = DVec3::new((9.0 * time).sin(), if frame >= 22 { 5.0 } else { 0.0 }, 0.0);
        let rotation = DQuat::from_rotation_z(5.0 * time);
        let placement = Placement::at(position.as_vec3().into()).rotated(rotation.as_quat().into());
        if frame == 22 {
            scene.system.teleport(instance, placement)
        } else {
            scene.system.move_to(instance, placement)
        }
        .unwrap();
        let drawn = drawn_after(scene, 1.0 / 120.0);
        assert!(frame < 5 || !drawn.is_empty());
        // A teleport between two steps turns what was travelled before it a little late.
        let tolerance = if (22..24).contains(&frame) { 0.01 } else { 1e-4 };
        for particle in drawn {
            let local = DVec3::new(1.0, 2.0 * f64::from(particle.age), 0.0);
            assert_close(vector(particle.position), position + rotation * local, tolerance, frame);
        }
    }
}

#[test]
fn a_prewarm_between_steps_leaves_the_others_as_they_are_drawn() {
    let mut yard = smooth();
    let jet = emitter("rate = 900; speed = 3; speed_over_life = 2");
    let scene = yard.play(&jet);
    let first = scene.instance;
    scene.run(0.2, 120.0);
    let drawn = |scene: &mut Scene| {
        let mut particles = drawn_after(scene, 0.0);
        particles.retain(|particle| particle.instance == first);
        let mut states: Vec<_> = particles.iter().map(state).collect();
        states.sort();
        states
    };
    let before = drawn(scene);
    let mut warmed = Playback::default();
    warmed.prewarm = Some(0.1);
    scene.add_and_play(&parse(&jet, &[]).effect, warmed);
    assert!(before.len() > 100 && drawn(scene) == before);
}

#[test]
fn what_must_be_shown_is_drawn_and_never_goes_backward() {
    let mut yard = smooth();
    for life in [0.001, 1.0] {
        let scene = yard.play(&emitter(&format!(
            "bursts = [{{ time = 0.02, count = 1 }}]; speed = 10; life = {life}; at_least_one_frame = true"
        )));
        let frames = (0..24).flat_map(|_| drawn_after(scene, 1.0 / 240.0));
        let heights: Vec<_> = frames.map(|particle| particle.position[1]).collect();
        assert!(!heights.is_empty() && heights.is_sorted(), "{life}: {heights:?}");
    }
}

#[test]
fn the_picture_moves_in_every_frame() {
    let text = emitter(
        "bursts = [{ count = 1 }]; position = [-3, 0, 0]; direction = [1, 0, 0]; speed = 15; size = 1; sprite = 'square'",
    ) + "[preview]\neye = [0, 0, 5]\northo_height = 8";
    let fixed = format!("system.fixed_step={STEP}");
    for sort in ["system.sort=auto", "system.sort=odd-even"] {
        let mut scene = Scene::new(&text, &[&fixed, sort, "system.interpolate=true", "system.capacity=9"]);
        scene.run(2.0 * STEP, 120.0);
        // A pixel is an eighth of a metre, which is a frame's travel.
        let edges: Vec<_> = (0..6)
            .map(|_| scene.shot(1.0 / 120.0).0.pixels[32 * 96..].iter().position(|pixel| pixel[0] > 0.5))
            .collect();
        assert_eq!(edges, (25..31).map(Some).collect::<Vec<_>>(), "{sort}");
    }
}
