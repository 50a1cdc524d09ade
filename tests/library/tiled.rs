//! The tiled path, half resolution and the debug views. `pictures` also runs the tiled path.

use spindrift::{DebugView, Draw, Error, Stage, ViewStatistics};

use crate::pictures::{MIXED, SECOND_EMITTER, shot_with_wall};
use crate::reference::{Reference, psnr};
use crate::support::*;

const TILED: &str = "system.draw=tiled";

#[track_caller]
fn check_tiled(scene: &mut Scene, draw: Draw) -> ViewStatistics {
    let (picture, particles) = scene.shot(0.01);
    let reference = Reference::new(scene, &particles);
    assert!(reference.coverage(scene) > 0.01);
    reference.assert_matches(&picture, 1.0, draw);
    let statistics = scene.view_statistics();
    assert_eq!(statistics.draw, draw);
    statistics
}

#[test]
fn two_hundred_thousand_faint_particles_in_one_tile_all_count_and_in_order() {
    let layer = |z: f32, color: &str| {
        format!(
            "[[emitter]]\nposition = [0, 0, {z}]\nshape = {{ type = 'box', size = [2, 2, 3] }}\nbursts = [{{ count = 100000 }}]\nsize = 4\ncolor = {color}\n"
        )
    };
    let text = format!(
        "{}{}[preview]\neye = [0, 0, 20]\ncolor_format = 'rgba32f'",
        layer(1.0, "[1, 0, 0, 2e-5]"),
        layer(-1.0, "[0, 1, 0.5, 4e-5]")
    );
    let mut scene =
        Scene::sized(&text, &[TILED, "system.capacity=200000", "system.alpha_cutoff=1"], [32, 32]);
    assert_eq!(check_tiled(&mut scene, Draw::Tiled).visible, 200_000);
}

#[test]
fn deep_and_shallow_tiles_mix() {
    let deep = [
        "system.capacity=12000",
        "emitter.0.bursts.0.count=9000",
        "emitter.0.shape={ type = 'sphere', radius = 5 }",
        "emitter.0.color=[1,0.5,0,0.01]",
    ];
    check_tiled(
        &mut Scene::sized(&format!("{MIXED}{SECOND_EMITTER}"), &[&deep[..], &[TILED]].concat(), [161, 97]),
        Draw::Tiled,
    );
}

#[test]
fn one_sprite_over_the_whole_screen_and_sprites_around_the_near_plane() {
    let whole = ["emitter.0.bursts.0.count=1", "emitter.0.size=900"];
    let near = ["emitter.0.position=[1,2,10]", "emitter.0.shape.size=[0.6,0.6,0.6]", "emitter.0.size=0.1"];
    for changes in [&whole[..], &near] {
        check_tiled(&mut Scene::sized(MIXED, &[changes, &[TILED]].concat(), [645, 363]), Draw::Tiled);
    }
}

#[test]
fn a_frame_over_the_budget_is_drawn_with_quads_and_says_what_it_needed() {
    for blend in ["emitter.0.blend=alpha", "emitter.0.blend=add"] {
        let run = |mebibytes: f64, draw| {
            check_tiled(
                &mut Scene::sized(
                    MIXED,
                    &[TILED, blend, &format!("system.tile_memory={mebibytes}")],
                    [400, 300],
                ),
                draw,
            )
        };
        let needed = run(64.0, Draw::Tiled).tile_bytes_needed;
        let enough = needed as f64 / f64::from(1 << 20);
        assert_eq!(run(enough, Draw::Tiled).tile_overflows, 0);
        let short = run(enough * 0.9, Draw::Quads);
        assert_eq!((short.tile_bytes_needed, short.tile_overflows), (needed, 1));
        assert!(run(0.0, Draw::Quads).tile_bytes_needed >= needed);
    }
}

#[test]
fn the_default_cutoff_stays_above_40_decibels() {
    let overdraw = include_str!("../../examples/effects/overdraw.toml").replace("format = 1", "");
    let mottled =
        "emitter.0.color=[{ at = 0.002, value = [1, 0, 0, 0.3] }, { at = 0.006, value = [0, 0.2, 1, 0.6] }]";
    for changes in [
        &[][..],
        &[mottled, "preview.background=[1,1,1]"],
        &[mottled, "preview.ortho_height=30", "preview.reversed_z=true"],
    ] {
        let picture = |path: &[&str]| {
            Scene::sized(&overdraw, &[changes, path, &["preview.color_format=rgba32f"]].concat(), [161, 91])
                .shot(0.5)
                .0
                .pixels
        };
        let (quads, cut) = (picture(&["system.draw=quads"]), picture(&[TILED]));
        let whole = picture(&[TILED, "system.alpha_cutoff=1"]);
        assert!(cut != whole && psnr(&cut, &quads) >= 40.0 && psnr(&whole, &quads) >= 60.0, "{changes:?}");
    }
}

#[test]
fn tiles_skip_what_the_scene_hides() {
    let needed = |wall| {
        let mut scene = Scene::sized(MIXED, &[TILED, "emitter.0.size=6"], [64, 128]);
        shot_with_wall(&mut scene, wall);
        scene.view_statistics().tile_bytes_needed as f64
    };
    assert_near(needed(1.0) / needed(100.0), 0.5, 0.1, "half the tiles are behind the wall");
}

#[test]
fn half_resolution_is_close_and_does_not_bleed_over_the_scenes_edges() {
    for path in ["system.draw=quads", "system.draw=points", TILED] {
        let mut scene =
            Scene::sized(MIXED, &[path, "system.half_resolution=true", "emitter.0.size=3"], [161, 97]);
        let (picture, particles) = shot_with_wall(&mut scene, 1.0);
        let reference =
            Reference::with(
                &scene,
                &scene.camera(),
                &particles,
                |x, _| if x < 40 { 1.0 } else { f64::INFINITY },
            );
        assert!((35.0..60.0).contains(&psnr(&picture.pixels, &reference.pixels)), "{path}");
        assert!(
            picture
                .pixels
                .chunks(161)
                .all(|row| glam::Vec4::from(row[39]).abs_diff_eq([0.1, 0.2, 0.3, 1.0].into(), 2e-3)),
            "{path}"
        );
    }
}

#[test]
fn debug_views_count_layers_and_the_particles_in_each_tile() {
    let stack = "[[emitter]]\nbursts = [{ count = 8 }]\nsize = 2\nsprite = 'square'";
    let (black, green) = ([0.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 1.0]);
    for path in ["system.draw=quads", TILED] {
        let mut scene = Scene::sized(stack, &[path], [96, 96]);
        for (debug, expected) in [
            (DebugView::Overdraw, [black, black, green]),
            (DebugView::Tiles, [black, green, green]),
            (DebugView::Off, [black, black, [1.0; 4]]),
        ] {
            let view = scene.view;
            scene.system.set_debug_view(view, debug).unwrap();
            let picture = scene.shot(0.1).0;
            assert_eq!(
                [31, 33, 48]
                    .map(|x| picture.pixels[48 * 96 + x].map(|value| (value * 100.0).round() / 100.0)),
                expected,
                "{path} {debug:?}"
            );
        }
    }
}

#[test]
fn what_cannot_work_is_refused_by_both_names() {
    let error = try_parse("", &[TILED, "system.sort=radix"]).unwrap_err().to_string();
    assert!(error.contains("draw = \"tiled\"") && error.contains("sort = \"radix\""), "{error}");
    let mut scene = Scene::new(MIXED, &[TILED]);
    let mut target = scene.canvas.desc.target();
    target.scene_depth = false;
    assert!(
        matches!(scene.system.add_view(&target), Err(Error::Unsupported(message)) if message.contains("tiled") && message.contains("scene_depth"))
    );
}

#[test]
fn where_all_add_the_lists_are_sorted_only_for_a_run_that_must_repeat() {
    let deep = [
        TILED,
        "system.capacity=5000",
        "emitter.0.bursts.0.count=5000",
        "emitter.0.blend=add",
        "emitter.0.opacity=0.02",
        "emitter.0.size=3",
    ];
    let mut scene = Scene::new(MIXED, &deep);
    scene.system.set_profiling(true);
    for must_repeat in [true, false] {
        scene.system.set_repeatable(must_repeat);
        let passes = check_tiled(&mut scene, Draw::Tiled).passes;
        assert_eq!(passes.iter().any(|pass| pass.stage == Stage::Sort), must_repeat);
    }
}

#[test]
fn a_long_list_of_all_sprites_is_in_order_in_a_frame_that_overflows() {
    let crowd = [
        TILED,
        "system.capacity=40000",
        "emitter.0.bursts.0.count=40000",
        "emitter.0.size=0.4",
        "system.tile_memory=0.1",
    ];
    assert!(check_tiled(&mut Scene::new(MIXED, &crowd), Draw::Quads).visible > 20_000);
}
