//! What `auto` chooses, and that the picture stays the same.

use spindrift::ash::vk;
use spindrift::{Draw, Placement, Sort};
use spindrift_host::{CanvasDesc, Options, Work};

use crate::reference::{Reference, psnr};
use crate::spy::{calls_in, spy};
use crate::support::*;

const CLOUD: &str = "[system]\ncapacity = 20000\n\
    [[emitter]]\nshape = { type = 'box', size = [18, 12, 6] }\nbursts = [{ count = 300 }]\nsize = 0.5\nlife = [1, 3]\n\
    color = [{ at = 0, value = [1, 0.1, 0, 0.2] }, { at = 0.1, value = [0, 0.2, 1, 0.4] }]\n\
    [preview]\neye = [1, 2, 10]\ncolor_format = 'rgba32f'\n";

fn scene(changes: &[&str], samples: vk::SampleCountFlags) -> Scene {
    let file = parse(CLOUD, changes);
    Scene::exactly(
        &file,
        Options::default(),
        CanvasDesc { samples, ..CanvasDesc::new(&file.preview, [96, 64]) },
    )
}

fn set_size(scene: &mut Scene, size: f32) {
    let rig = &mut **scene;
    rig.file.effect.emitters[0].size = size.into();
    rig.system.replace_effect(rig.effect, &rig.file.effect).unwrap();
}

/// What it has settled on after a few frames, each of which must look right.
#[track_caller]
fn settled(scene: &mut Scene) -> (Sort, Draw) {
    for _ in 0..3 {
        let (picture, particles) = scene.shot(0.01);
        let decibels = psnr(&picture.pixels, &Reference::new(scene, &particles).pixels);
        assert!(decibels >= 40.0, "{decibels} dB with {:?}", scene.view_statistics());
    }
    let statistics = scene.view_statistics();
    (statistics.sort, statistics.draw)
}

#[test]
fn alpha_sprites_take_the_sort_for_their_count_and_tiles_under_heavy_overdraw() {
    let mut scene = scene(&["system.capacity=70000"], vk::SampleCountFlags::TYPE_1);
    assert_eq!(settled(&mut scene), (Sort::Bitonic, Draw::Quads));
    let without_tiles = scene.view_statistics().memory_bytes;
    set_size(&mut scene, 14.0);
    assert_eq!(settled(&mut scene), (Sort::Bitonic, Draw::Tiled));
    assert!(scene.view_statistics().memory_bytes > without_tiles + 500_000);

    let instance = scene.instance;
    scene.system.burst(instance, "0", 66_000).unwrap();
    set_size(&mut scene, 0.1);
    assert_eq!(settled(&mut scene), (Sort::Radix, Draw::Quads));
}

#[test]
fn additive_sprites_are_splatted_while_many_are_small() {
    let mut scene =
        scene(&["emitter.0.blend=add", "emitter.0.bursts.0.count=100"], vk::SampleCountFlags::TYPE_1);
    assert_eq!(settled(&mut scene), (Sort::None, Draw::Quads));
    let instance = scene.instance;
    scene.system.burst(instance, "0", 900).unwrap();
    assert_eq!(settled(&mut scene), (Sort::None, Draw::Splat));
    set_size(&mut scene, 2.0);
    assert_eq!(settled(&mut scene), (Sort::None, Draw::Quads));
}

#[test]
fn sprites_that_multiply_do_not_make_it_flip_between_paths() {
    let mut scene =
        scene(&["emitter.0.blend=multiply", "emitter.0.bursts.0.count=2000"], vk::SampleCountFlags::TYPE_1);
    let paths = [(); 4].map(|()| {
        scene.frame(0.01, Work::Draw).unwrap();
        scene.view_statistics().draw
    });
    assert_eq!(paths[1..], [Draw::Quads; 3]);
}

#[test]
fn a_still_picture_keeps_its_path() {
    let mut scene = scene(&["emitter.0.size=14"], vk::SampleCountFlags::TYPE_1);
    let first = scene.shot(0.01).0;
    assert!((0..4).all(|_| scene.shot(0.0).0 == first));
    scene.frame(0.01, Work::Draw).unwrap();
    assert_eq!(scene.view_statistics().draw, Draw::Tiled);
}

#[test]
fn it_keeps_to_quads_where_a_compute_path_would_show_or_cannot_work() {
    let draw = |mut scene: Scene| {
        (0..3).for_each(|_| drop(scene.shot(0.01)));
        scene.view_statistics().draw
    };
    let (large, one) = ("emitter.0.size=14", vk::SampleCountFlags::TYPE_1);
    assert_eq!(draw(scene(&[large], vk::SampleCountFlags::TYPE_4)), Draw::Quads);
    for change in ["system.alpha_cutoff=0.8", "system.sort=radix", "system.tile_memory=0.01"] {
        assert_eq!(draw(scene(&[large, change], one)), Draw::Quads, "{change}");
    }
    let mut blind = scene(&[large], one);
    let (view, mut target) = (blind.view, blind.canvas.desc.target());
    target.scene_depth = false;
    blind.system.set_target(view, &target).unwrap();
    assert_eq!(draw(blind), Draw::Quads);
}

#[test]
fn the_tiles_follow_an_order_that_is_kept_however_far_it_has_come() {
    let kept = [
        "system.sort=odd-even",
        "system.sort_passes=2",
        "system.alpha_cutoff=1",
        "emitter.0.size=14",
        "emitter.1={ bursts = [{ count = 5 }], size = 5, blend = 'multiply', color = [1, 0.5, 0] }",
    ];
    let [mut tiled, mut quads] = ["system.draw=auto", "system.draw=quads"]
        .map(|path| scene(&[&kept[..], &[path]].concat(), vk::SampleCountFlags::TYPE_1));
    for _ in 0..4 {
        let decibels = psnr(&tiled.shot(0.01).0.pixels, &quads.shot(0.01).0.pixels);
        assert!(decibels >= 55.0, "{decibels} dB");
    }
    let (picture, particles) = tiled.shot(0.01);
    assert_eq!((tiled.view_statistics().sort, tiled.view_statistics().draw), (Sort::OddEven, Draw::Tiled));
    let decibels = psnr(&picture.pixels, &Reference::new(&tiled, &particles).pixels);
    assert!(decibels < 45.0, "at {decibels} dB, the order is too good to tell from a full sort");
}

#[test]
fn made_up_timestamps_overrule_the_thresholds_unless_the_run_must_repeat() {
    // A tiled frame has more passes, and so more timestamps.
    let tiles_are_slow: fn(u32) -> u64 = |timestamps| 1000 * u64::from(timestamps).pow(2);
    let tiles_are_fast: fn(u32) -> u64 = |timestamps| 1_000_000 / u64::from(timestamps).pow(2);
    for (size, ticks_for, expected, measured) in [
        ("emitter.0.size=3", tiles_are_slow, Draw::Tiled, Draw::Quads),
        ("emitter.0.size=1", tiles_are_fast, Draw::Quads, Draw::Tiled),
    ] {
        spy(|spy| spy.ticks_for = Some(ticks_for));
        let scene = &mut Scene::spied(CLOUD, &[size, "preview.fov=60"]).resized([256, 192]);
        let paths = |scene: &mut Scene| {
            [(); 12].map(|()| {
                scene.frame(0.001, Work::Draw).unwrap();
                scene.view_statistics().draw
            })
        };
        assert_eq!(paths(scene)[1..], [expected; 11], "{size}");
        scene.system.set_repeatable(false);
        assert_eq!(paths(scene)[7..], [measured; 5], "{size}");
        assert_eq!(scene.view_statistics().passes, [], "the host has not asked for times");
        assert_eq!(settled(scene).1, measured);
        scene.system.set_repeatable(true);
        assert_eq!(paths(scene), [expected; 12], "{size}");
    }
}

#[test]
fn a_level_takes_ten_dispatches_and_fourteen_barriers() {
    let level = include_str!("../../examples/effects/level.toml").replace("format = 1", "");
    let scene = &mut Scene::spied(&level.replace("{ file = \"sprites/blob.png\" }", "'disc'"), &[])
        .resized([1280, 720]);
    scene.play_at(&[Placement::at([0.0, 0.0, -30.0]); 400]).unwrap();
    scene.warm_up().unwrap();
    (0..3).for_each(|_| scene.frame(0.016, Work::Draw).and_then(|()| scene.finish()).unwrap());
    spy(|spy| spy.barriers.clear());
    let calls = calls_in(|| scene.frame(0.016, Work::Draw).unwrap());
    assert_eq!(scene.view_statistics().visible, 18_000);
    // One of them is the draw.
    assert_eq!(
        (calls.dispatches_and_draws, calls.barriers),
        (11, 14),
        "{:#?}",
        spy(|spy| spy.barriers.clone())
    );
}
