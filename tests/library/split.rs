//! Small sprites that add, among sprites that blend with alpha: most are splatted in front or behind, and the rest sorted.

use spindrift::{Draw, Sort};
use spindrift_host::{CanvasDesc, Options, Work};

use crate::pictures::{CAMERAS, shot_with_wall};
use crate::reference::{Reference, psnr};
use crate::support::*;

/// Dust of two to four pixels, all around a few puffs that hide most of what is behind them.
const DUST_AND_PUFFS: &str = "[system]\ncapacity = 9000\n\
    [[emitter]]\nshape = { type = 'box', size = [14, 9, 8] }\nbursts = [{ count = 1500 }]\nsize = 0.5\nlife = [2, 4]\n\
    sprite = 'square'\nblend = 'add'\n\
    color = [{ at = 0.1, value = [1, 0.1, 0, 0.3] }, { at = 0.4, value = [0.2, 0, 1, 0.2] }]\n\
    [[emitter]]\nshape = { type = 'box', size = [10, 6, 3] }\nbursts = [{ count = 12 }]\nsize = 4\nlife = 9\n\
    color = [0.1, 0.4, 0.2, 0.9]\n\
    [preview]\neye = [1, 2, 10]\nbackground = [0.1, 0.2, 0.3]\ncolor_format = 'rgba32f'\n";

fn scene(text: &str, changes: &[&str]) -> Scene {
    let file = parse(text, changes);
    let mut scene = Scene::exactly(&file, Options::default(), CanvasDesc::new(&file.preview, [97, 63]));
    for _ in 0..2 {
        scene.frame(0.01, Work::Draw).and_then(|()| scene.finish()).unwrap();
    }
    scene
}

#[test]
fn dust_among_puffs_matches_the_reference() {
    let setups: [&[&str]; 3] = [&[], CAMERAS[3], &["system.source=stateless", "emitter.0.sort_offset=1"]];
    for changes in setups {
        let mut scene = scene(DUST_AND_PUFFS, changes);
        let (picture, particles) = shot_with_wall(&mut scene, 11.0);
        let wall = |x, _| if x < 40 { 11.0 } else { f64::INFINITY };
        Reference::with(&scene, &scene.camera(), &particles, wall).assert_matches(&picture, 2.0, changes);
        let visible = particles.iter().filter(|particle| particle.visible).count();
        let statistics = scene.view_statistics();
        assert!(visible > 700, "{changes:?}");
        assert_eq!(
            (statistics.draw, statistics.sort, statistics.visible as usize),
            (Draw::Splat, Sort::Bitonic, visible),
            "{changes:?}"
        );
        assert!(scene.shot(0.0).0 == scene.shot(0.0).0, "{changes:?}");
    }
}

#[test]
fn on_eight_bits_at_equal_depth_and_with_streaks_it_gives_the_picture_and_the_order_of_quads() {
    let bright = ["preview.color_format=srgb8", "emitter.0.color=[3, 1, 0.2, 0.4]"];
    // Later births go on top: the puffs cover the first burst of dust, and the second covers them.
    let in_a_plane = [
        "preview.eye=[0, 0, 10]",
        "emitter.0.shape.size=[14, 9, 0]",
        "emitter.1.shape.size=[10, 6, 0]",
        "emitter.0.bursts=[{ count = 900 }, { time = 0.025, count = 900 }]",
    ];
    let in_one_bucket = [
        "emitter.0.stretch=0.3",
        "emitter.0.speed=5",
        "emitter.0.spread=360",
        "emitter.0.size=0.2",
        "emitter.1.angle=9",
    ];
    for changes in [&bright[..], &in_a_plane, &in_one_bucket, &["system.sort_by=distance"]] {
        let mut split = scene(DUST_AND_PUFFS, changes);
        let (picture, particles) = split.shot(0.01);
        assert_eq!(split.view_statistics().draw, Draw::Splat);
        let (expected, order) = scene(DUST_AND_PUFFS, &[changes, &["system.draw=quads"]].concat()).shot(0.01);
        let decibels = psnr(&picture.pixels, &expected.pixels);
        assert!(decibels >= 45.0, "{changes:?}: {decibels} dB");
        assert!(particles.iter().map(state).eq(order.iter().map(state)), "{changes:?}");
    }
}

#[test]
fn the_tiles_take_what_the_splats_leave_of_deep_smoke() {
    let mut scene = scene(
        DUST_AND_PUFFS,
        &["emitter.1.size=25", "emitter.1.bursts.0.count=900", "emitter.1.color.3=0.004"],
    );
    scene.system.set_profiling(true);
    let (picture, particles) = scene.shot(0.01);
    Reference::new(&scene, &particles).assert_matches(&picture, 2.0, "both paths");
    let passes = scene.view_statistics().passes;
    for label in ["splat", "blend tiles"] {
        assert!(passes.iter().any(|pass| pass.label.starts_with(label)), "no {label} in {passes:?}");
    }
}
