//! Local space, under a parent that moves, turns, scales and teleports.

use glam::DQuat;
use spindrift::{Placement, Playback};

use super::*;

/// Where a parent is: its position, its rotation and its scale.
#[derive(Clone, Copy)]
struct Pose(DVec3, DQuat, f64);

impl Pose {
    fn at(position: DVec3) -> Self {
        Self(position, DQuat::IDENTITY, 1.0)
    }

    fn placement(self) -> Placement {
        Placement::at(self.0.as_vec3().into()).rotated(self.1.as_quat().into()).scaled(self.2 as f32)
    }

    fn point(self, local: DVec3) -> DVec3 {
        self.0 + self.1 * local * self.2
    }
}

/// It moves on a curve, turns about an axis that wanders, and grows.
fn wandering(time: f64) -> Pose {
    let rotation = DQuat::from_rotation_z(3.0 * time) * DQuat::from_rotation_x(2.0 * time);
    Pose(DVec3::new(6.0 * time, (5.0 * time).sin(), time * time), rotation, 1.0 + time)
}

/// Moves the instance along a path for half a second. It is teleported before the steps that `jumps` picks.
fn ride(
    scene: &mut Scene,
    hertz: f64,
    path: impl Fn(f64) -> Pose,
    jumps: impl Fn(u32) -> Option<Pose>,
) -> Vec<Particle> {
    let instance = scene.instance;
    for step in 1..=(hertz / 2.0) as u32 {
        if let Some(pose) = jumps(step) {
            scene.system.teleport(instance, pose.placement()).unwrap();
        }
        scene.system.move_to(instance, path(f64::from(step) / hertz).placement()).unwrap();
        scene.run(1.0 / hertz, hertz);
    }
    let particles = scene.particles();
    assert!(!particles.is_empty());
    particles
}

const JET: &str = "rate = 100; position = [1, 0, 0]; direction = [0, 0, 1]; speed = 2; life = 9";

#[test]
fn followers_are_where_they_would_be_in_a_parent_that_stood_still() {
    let far = DVec3::new(40.0, -7.0, 0.0);
    let jumped = |time: f64| {
        let Pose(position, rotation, scale) = wandering(time);
        Pose(position + far, DQuat::from_rotation_y(2.5) * rotation, 0.5 * scale)
    };
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(2e-4, 0.03);
        for (hertz, teleports) in HERTZ.into_iter().flat_map(|hertz| [(hertz, false), (hertz, true)]) {
            let what = format!("{} at {hertz} Hz, {teleports}", yard.source());
            let path = |time: f64| if teleports && time > 0.2501 { jumped(time) } else { wandering(time) };
            let jumps = |step| (teleports && step == hertz as u32 / 4 + 1).then(|| jumped(0.25));
            let particles = ride(yard.play(&emitter(&format!("{JET}; follow = 1"))), hertz, path, jumps);
            assert_eq!(particles.len(), 50, "{what}");
            let end = path(0.5);
            for particle in particles {
                let local = DVec3::new(1.0, 0.0, 2.0 * f64::from(particle.age));
                assert_close(vector(particle.position), end.point(local), tolerance, &what);
                assert_close(vector(particle.velocity), end.1 * DVec3::Z * 2.0 * end.2, tolerance, &what);
            }
        }
    }
}

#[test]
fn a_share_of_the_moving_and_the_turning_is_followed() {
    let text = emitter("rate = 100; position = [1, 0, 0]; life = 9; follow = 0.25");
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(1e-4, 0.02);
        for hertz in HERTZ {
            let what = format!("{} at {hertz} Hz", yard.source());
            let moving = |time: f64| Pose::at(DVec3::Y * 4.0 * time);
            let turning = |time: f64| Pose(DVec3::ZERO, DQuat::from_rotation_y(4.0 * time), 1.0);
            for path in [moving, turning] {
                for particle in ride(yard.play(&text), hertz, path, |_| None) {
                    let expected = path(0.5 - 0.75 * f64::from(particle.age)).point(DVec3::X);
                    assert_close(vector(particle.position), expected, tolerance, &what);
                }
            }
        }
    }
}

#[test]
fn gravity_still_points_down() {
    let text = emitter("bursts = [{ count = 1 }]; life = 9; follow = 1") + GRAVITY;
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(5e-3, 0.03);
        for hertz in HERTZ {
            let what = format!("{} at {hertz} Hz", yard.source());
            let tipped = |time: f64| Pose(DVec3::X * 5.0 * time, DQuat::from_rotation_z(2.0), 1.0);
            let fallen = &ride(yard.play_as(&text, tipped(0.0).placement()), hertz, tipped, |_| None)[0];
            assert_close(vector(fallen.position), DVec3::new(2.5, -G / 8.0, 0.0), tolerance, &what);

            // In a parent that rolls at w, gravity is g (−sin wt, −cos wt), and the way is its second integral.
            let rolling = |time: f64| Pose(DVec3::ZERO, DQuat::from_rotation_z(3.0 * time), 1.0);
            let (sine, cosine) = 1.5_f64.sin_cos();
            let local = DVec3::new(sine - 1.5, cosine - 1.0, 0.0) * G / 9.0;
            let fallen = &ride(yard.play(&text), hertz, rolling, |_| None)[0];
            assert_close(vector(fallen.position), rolling(0.5).point(local), tolerance, &what);
        }
    }
}

#[test]
fn the_forces_of_an_instance_act_on_its_followers_as_if_it_stood_still() {
    let text = emitter(&format!("{JET}; follow = 1"))
        + &force("vortex", "position = [0.5, 0, 0]; strength = 3; pull = 5")
        + &force("orbit", "rate = 90");
    let mut yard = Yard::new(&[]);
    for hertz in HERTZ {
        let path = |time: f64| Pose(wandering(time).0, DQuat::from_rotation_y(3.0 * time), 1.0);
        let still = yard.play(&text).run(0.5, hertz).particles();
        for (moved, still) in ride(yard.play(&text), hertz, path, |_| None).iter().zip(still) {
            assert_close(vector(moved.position), path(0.5).point(vector(still.position)), 1e-3, hertz);
        }
    }
}

#[test]
fn colliders_stay_in_the_world() {
    let thin = "type = 'box'; bounce = 0; center";
    let world = table("collider", &format!("{thin} = [0, -0.505, 0]; size = [99, 0.01, 99]"))
        + &table("collider", &format!("{thin} = [2.005, 0, 0]; size = [0.01, 99, 99]"));
    let text =
        emitter("bursts = [{ count = 20 }]; shape = { type = 'sphere', radius = 0.2 }; life = 9; follow = 1")
            + GRAVITY;
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(1e-3, 0.03);
        let mut playback = Playback::default();
        playback.acts_on_all = true;
        let (world, _) = yard.scene.add_and_play(&parse(&world, &[]).effect, playback);
        for hertz in HERTZ {
            let what = format!("{} at {hertz} Hz", yard.source());
            // The parent dives through the floor and the wall, and takes them no further than the corner.
            let diving = |time: f64| Pose::at(DVec3::new(9.0, -6.0, 2.0) * time);
            for particle in ride(yard.play(&text), hertz, diving, |_| None) {
                let position = vector(particle.position);
                assert_close(position.with_z(0.0), DVec3::new(2.0, -0.5, 0.0), tolerance, &what);
                assert_near(position.z, 1.0, 0.2 + tolerance, &what);
            }
        }
        yard.scene.system.remove_effect(world).unwrap();

        // On a floor of the instance's own they lie still, however fast that rises.
        let lift = text.replace("type = 'sphere'", "type = 'disc'")
            + &table("collider", "type = 'plane'; friction = 0.5");
        for hertz in HERTZ {
            for particle in
                ride(yard.play(&lift), hertz, |time| Pose::at(DVec3::new(3.0, 4.0, 0.0) * time), |_| None)
            {
                assert_near(particle.position[1].into(), 2.0, tolerance, hertz);
                assert_near(particle.position[0].into(), 1.5, 0.2 + tolerance, hertz);
                assert_close(vector(particle.velocity), DVec3::ZERO, tolerance, hertz);
            }
        }
    }
}

#[test]
fn followers_go_with_a_paused_parent_a_shifted_origin_and_a_flash_that_is_shown_late() {
    for mut yard in Yard::each() {
        let tolerance = yard.tolerance(1e-4, 0.03);
        let scene = yard.play(&emitter(&format!("{JET}; follow = 1")));
        let instance = scene.instance;
        let before = scene.run(0.25, 24.0).particles();
        scene.system.set_paused(instance, true).unwrap();
        scene.run(0.25, 24.0);
        scene.system.teleport(instance, wandering(0.2).placement()).unwrap();
        scene.system.shift_origin([3.0, 0.0, 0.0]).unwrap();
        for (after, before) in ride(scene, 24.0, wandering, |_| None).iter().zip(&before) {
            assert_close(
                vector(after.position),
                wandering(0.5).point(vector(before.position)),
                tolerance,
                "paused",
            );
        }

        let flash =
            emitter("rate = 50; position = [1, 0, 0]; life = 0.001; at_least_one_frame = true; follow = 1");
        for particle in ride(yard.play(&flash), 24.0, wandering, |_| None) {
            assert_close(vector(particle.position), wandering(0.5).point(DVec3::X), tolerance, "a flash");
        }
    }
}

#[test]
fn the_preview_moves_and_turns_its_instance() {
    let text = emitter("bursts = [{ count = 1 }]; position = [1, 0, 0]; follow = 1")
        + "[preview.motion]\nvelocity = [0, 2, 0]\nangular_velocity = [0, 180, 0]";
    for hertz in HERTZ {
        let particles = Scene::new(&text, &["system.capacity=9"]).run(0.5, hertz).particles();
        assert_close(vector(particles[0].position), DVec3::new(0.0, 1.0, -1.0), 1e-4, hertz);
    }
}
