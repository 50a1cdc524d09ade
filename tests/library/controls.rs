//! The host's control of one instance.

use spindrift::{InstanceId, Placement, Playback};
use spindrift_host::{CanvasDesc, Options, Picture, Work};

use crate::keys::{HERTZ, emitter, table};
use crate::spy::{Calls, calls_in, spy};
use crate::support::*;
use crate::yard::Yard;

/// Eight pixels to a metre.
const CAMERA: &str = "[preview]\neye = [0, 0, 5]\northo_height = 8\ncolor_format = 'rgba32f'\n";
const JET: &str = "rate = 100; speed = 2; life = 9";

/// The light in the left half of a picture, and in the right.
fn light(picture: &Picture) -> [[f32; 3]; 2] {
    let half = |side: usize| {
        let pixels = picture.pixels.iter().enumerate().filter(|(at, _)| at % 96 / 48 == side);
        pixels.fold([0.0; 3], |sum, (_, pixel)| [0, 1, 2].map(|channel| sum[channel] + pixel[channel]))
    };
    [half(0), half(1)]
}

/// Two instances of a square of 2 × 2 pixels, in the two halves of the picture.
fn pair(keys: &str, changes: &[&str]) -> (Scene, [InstanceId; 2]) {
    let square =
        emitter(&format!("bursts = [{{ count = 1 }}]; life = 99; size = 0.25; sprite = 'square'; {keys}"));
    let mut scene = Scene::new(&(square + CAMERA), &[changes, &["system.capacity=99"]].concat());
    scene.play_at(&[Placement::at([-3.0, 0.0, 0.0]), Placement::at([3.0, 0.0, 0.0])]).unwrap();
    let instances = [scene.instances[0], scene.instances[1]];
    (scene, instances)
}

#[test]
fn tint_size_and_layers_change_one_instance_on_every_path() {
    let setups: [(&str, &[&str]); 5] = [
        ("blend = 'add'", &["system.draw=splat"]),
        ("color = [0.5, 0.5, 0.5, 1]; emissive = [0.5, 0.5, 0.5]", &["system.draw=quads"]),
        ("", &["system.draw=tiled"]),
        ("", &["system.sort=odd-even"]),
        ("blend = 'add'", &["system.source=stateless", "system.draw=points"]),
    ];
    for (keys, changes) in setups {
        let (mut scene, [left, _]) = pair(keys, changes);
        assert_eq!(light(&scene.shot(0.1).0), [[4.0; 3]; 2], "{changes:?}");
        scene.system.set_tint(left, [2.0, 1.0, 0.0, 0.5]).unwrap();
        assert_eq!(light(&scene.shot(0.1).0), [[4.0, 2.0, 0.0], [4.0; 3]], "{changes:?}");
        scene.system.set_size(left, 2.0).unwrap();
        assert_eq!(light(&scene.shot(0.1).0), [[16.0, 8.0, 0.0], [4.0; 3]], "{changes:?}");
        scene.system.set_layers(left, !1).unwrap();
        assert_eq!(light(&scene.shot(0.1).0), [[0.0; 3], [4.0; 3]], "{changes:?}");
        assert_eq!(scene.view_statistics().visible, 1, "{changes:?}");
    }
}

#[test]
fn a_fused_stream_takes_a_tint_and_goes_on_while_it_is_hidden() {
    let text = emitter("rate = 'fill'; life = 9; size = 0.25; sprite = 'square'; blend = 'add'") + CAMERA;
    let mut scene = Scene::new(
        &text,
        &["system.source=stream", "system.draw=points", "system.fused=true", "system.capacity=1"],
    );
    let instance = scene.instance;
    scene.system.set_tint(instance, [1.0, 0.5, 0.0, 1.0]).unwrap();
    assert_eq!(light(&scene.shot(0.1).0), [[2.0, 1.0, 0.0]; 2]);
    let age = scene.particles()[0].age;
    scene.system.set_layers(instance, 0).unwrap();
    assert_eq!(light(&scene.shot(0.5).0), [[0.0; 3]; 2]);
    assert_near((scene.particles()[0].age - age).into(), 0.5, 1e-3, "age");
}

#[test]
fn each_view_shows_its_own_layers() {
    let (mut scene, [left, right]) = pair("", &[]);
    let views = [scene.view, {
        let target = scene.canvas.desc.target();
        scene.system.add_view(&target).unwrap()
    }];
    scene.system.set_view_layers(views[1], 0b110).unwrap();
    scene.system.set_layers(left, 0b001).unwrap();
    scene.system.set_layers(right, 0b100).unwrap();
    scene.frame(0.1, Work::Simulate).unwrap();
    // Its last particles stay hidden from the first view.
    scene.system.kill(right).unwrap();
    let seen = views.map(|view| {
        let drawn = scene.submit(|rig, cmd| unsafe {
            rig.canvas.scene(cmd, || {});
            rig.system.cmd_prepare(cmd, view, &rig.camera(), Some(rig.canvas.scene_depth()))?;
            Ok(rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, view))?)
        });
        light(&drawn.and_then(|()| scene.picture()).unwrap()).map(|half| half[0])
    });
    assert_eq!(seen, [[4.0, 0.0], [0.0, 4.0]]);
}

#[test]
fn time_scale_and_pause_give_what_so_much_time_would() {
    let text = emitter(JET) + GRAVITY;
    for mut yard in Yard::all() {
        let tolerance = yard.tolerance(1e-4, 0.02);
        for hertz in HERTZ {
            let what = format!("{} at {hertz} Hz", yard.source());
            let scene = yard.play(&text);
            let instance = scene.instance;
            scene.system.set_time_scale(instance, 2.0).unwrap();
            let before = scene.run(1.0 / 6.0, hertz).particles();
            scene.system.set_paused(instance, true).unwrap();
            let during = scene.run(1.0 / 6.0, hertz).particles();
            assert!(before.iter().map(state).eq(during.iter().map(state)), "{what}");
            scene.system.set_paused(instance, false).unwrap();
            scene.system.set_time_scale(instance, 0.4).unwrap();
            let particles = scene.run(1.0 / 6.0, hertz).particles();
            assert_eq!(particles.len(), 40, "{what}");
            for particle in particles {
                let age = f64::from(particle.age);
                assert_near((100.0 * age).fract(), 0.5, 0.1, &what);
                assert_near(particle.position[1].into(), 2.0 * age - G * age * age / 2.0, tolerance, &what);
            }
        }
    }
}

#[test]
fn no_control_compiles_or_touches_another_instance_and_a_pause_costs_no_simulation() {
    let text = format!(
        "[system]\ncapacity = 9000\n{}{CAMERA}",
        emitter(&format!("{JET}; blend = 'add'; sprite = 'square'"))
    );
    let run = |controls: bool| {
        let scene = &mut Scene::spied(&text, &[]);
        let (kept, view) = (scene.instance, scene.view);
        let (_, other) = scene.add_and_play(
            &parse(&text, &["force.0.type=drag", "force.0.coefficient=1"]).effect,
            Placement::default(),
        );
        scene.run(0.2, 20.0);
        let calls = calls_in(|| {
            if controls {
                let system = &mut scene.system;
                system.set_tint(other, [1.0, 0.0, 0.0, 1.0]).unwrap();
                system.set_size(other, 3.0).unwrap();
                system.set_time_scale(other, 3.0).unwrap();
                system.set_paused(other, true).unwrap();
                system.set_bounds(other, Some(1.0), true).unwrap();
                system.set_view_layers(view, 3).unwrap();
            }
            (0..3).for_each(|_| scene.frame(0.05, Work::Draw).unwrap());
        });
        assert_eq!(calls.pipelines, 0);
        spy(|spy| spy.barriers.clear());
        let mut particles = scene.frame_with_particles(0.05, Work::Simulate).unwrap();
        let drifts = spy(|spy| format!("{:?}", spy.barriers).contains("drifting"));
        assert_eq!(drifts, !controls);

        // What is paused can still be ended.
        scene.system.kill(other).unwrap();
        assert_eq!(scene.run(0.05, 20.0).statistics().alive, 45);
        particles.retain(|particle| particle.instance == kept);
        let mut states: Vec<_> = particles.iter().map(state).collect();
        states.sort();
        states
    };
    assert_eq!(run(true), run(false));
}

#[test]
fn a_slowed_world_moves_its_colliders_as_slowly_for_everyone() {
    let mut yard = Yard::new(&[]);
    let scene = yard.play(&emitter("bursts = [{ count = 1 }]; position = [0, 0.2, 0]"));
    let mut world = Playback::default();
    world.acts_on_all = true;
    let lift = table("collider", "type = 'plane'; velocity = [0, 4, 0]; bounce = 1");
    let (_, world) = scene.add_and_play(&parse(&lift, &[]).effect, world);
    scene.system.set_time_scale(world, 0.25).unwrap();
    let struck = &scene.run(0.5, 24.0).particles()[0];
    assert_close(vector(struck.velocity), [0.0, 2.0, 0.0].into(), 1e-4, "velocity");
    assert_near(struck.position[1].into(), 0.8, 1e-4, "height");
}

#[test]
fn bounds_hide_what_no_view_can_see_and_keep_what_one_may() {
    let file = parse(
        &emitter("bursts = [{ count = 1 }]; life = 99; size = 1"),
        &["system.capacity=9", "preview.eye=[0, 0, 5]", "preview.fov=90"],
    );
    for reversed_z in [false, true] {
        let mut file = file.clone();
        file.preview.reversed_z = reversed_z;
        let mut scene = Scene::with(&file, Options::default(), CanvasDesc::new(&file.preview, [64, 64]));
        let instance = scene.instance;
        scene.frame(0.1, Work::Draw).unwrap();
        scene.system.set_bounds(instance, Some(1.0), false).unwrap();
        // The particle stays in the middle of the view. Each side of the frustum is at 5 there, and slants by 45°.
        for (position, scale, is_seen) in [
            ([6.3, 0.0, 0.0], 1.0, true),
            ([6.5, 0.0, 0.0], 1.0, false),
            ([-6.5, 0.0, 0.0], 1.0, false),
            ([0.0, 6.5, 0.0], 1.0, false),
            ([0.0, -6.5, 0.0], 1.0, false),
            ([0.0, -6.5, 0.0], 1.1, true),
            ([0.0, 0.0, 5.5], 1.0, true),
            ([0.0, 0.0, 6.1], 1.0, false),
            ([0.0, 0.0, -500.0], 1.0, true),
        ] {
            scene.system.teleport(instance, Placement::at(position).scaled(scale)).unwrap();
            assert_eq!(scene.shot(0.1).1[0].visible, is_seen, "{position:?}");
            assert_eq!(scene.view_statistics().visible, u32::from(is_seen), "{position:?}");
        }
    }
}

#[test]
fn an_instance_sleeps_while_unseen_and_is_drawn_in_the_frame_that_it_comes_into_view() {
    let scene = &mut Scene::spied(
        &format!("[system]\ncapacity = 999\ndraw = 'quads'\n{}{CAMERA}", emitter("rate = 100; life = 0.95")),
        &[],
    );
    let instance = scene.instance;
    let born_after = |scene: &mut Scene, frames: u32| {
        (0..frames).for_each(|_| scene.frame(0.1, Work::Draw).unwrap());
        scene.statistics().born
    };
    let look_at = |scene: &mut Scene, x: f32| {
        scene.file.preview.eye[0] = x;
        scene.file.preview.look_at[0] = x;
    };
    scene.system.set_bounds(instance, Some(1.0), true).unwrap();
    assert_eq!(born_after(scene, 2), 20);
    look_at(scene, 50.0);
    assert_eq!(born_after(scene, 5), 30);
    let drawing = calls_in(|| {
        let recorded = scene.submit(|rig, cmd| unsafe {
            rig.system.cmd_prepare(cmd, rig.view, &rig.camera(), Some(rig.canvas.scene_depth()))?;
            Ok(rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, rig.view))?)
        });
        recorded.unwrap()
    });
    assert_eq!(drawing, Calls::default());
    // A step that no view has looked at changes nothing.
    assert_eq!(scene.run(0.3, 10.0).statistics().born, 30);

    look_at(scene, 0.0);
    assert_eq!(born_after(scene, 1), 30);
    assert_eq!(scene.view_statistics().visible, 30);
    assert_eq!(born_after(scene, 1), 40);

    // A burst plays out unseen, and so does the end.
    look_at(scene, 50.0);
    assert_eq!(born_after(scene, 3), 50);
    scene.system.burst(instance, "0", 7).unwrap();
    assert_eq!(born_after(scene, 15), 157);
    scene.system.stop(instance).unwrap();
    born_after(scene, 12);
    assert!(!scene.system.is_alive(instance));
}
