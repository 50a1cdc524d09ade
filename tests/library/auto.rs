//! What `auto` chooses, and that the picture stays the same.

use spindrift::ash::vk;
use spindrift::{Draw, Sort};
use spindrift_host::{CanvasDesc, Options, Work};

use crate::reference::{Reference, psnr};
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
    let mut scene = scene(&[], vk::SampleCountFlags::TYPE_1);
    assert_eq!(settled(&mut scene), (Sort::Bitonic, Draw::Quads));
    let without_tiles = scene.view_statistics().memory_bytes;
    set_size(&mut scene, 14.0);
    assert_eq!(settled(&mut scene), (Sort::Bitonic, Draw::Tiled));
    assert!(scene.view_statistics().memory_bytes > without_tiles + 500_000);

    set_size(&mut scene, 0.5);
    let instance = scene.instance;
    scene.system.burst(instance, "0", 9000).unwrap();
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
    for change in ["system.alpha_cutoff=0.8", "system.sort=odd-even", "system.tile_memory=0.01"] {
        assert_eq!(draw(scene(&[large, change], one)), Draw::Quads, "{change}");
    }
    let mut blind = scene(&[large], one);
    let (view, mut target) = (blind.view, blind.canvas.desc.target());
    target.scene_depth = false;
    blind.system.set_target(view, &target).unwrap();
    assert_eq!(draw(blind), Draw::Quads);
}
