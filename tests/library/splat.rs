//! The splat path.

use glam::Vec4;
use spindrift::{Draw, Error};
use spindrift_host::{CanvasDesc, Options};

use crate::pictures::{CAMERAS, shot_with_wall};
use crate::reference::{Reference, psnr};
use crate::support::*;

const SPLAT: &str = "system.draw=splat";
/// Sprites of two to four pixels.
const DUST: &str = "[system]\ncapacity = 4000\n\
    [[emitter]]\nshape = { type = 'box', size = [18, 12, 6] }\nbursts = [{ count = 700 }]\nsize = 0.5\nlife = [1, 3]\n\
    blend = 'add'\ncolor = [0.2, 0.9, 0.5, 0.6]\n\
    [preview]\neye = [1, 2, 10]\nbackground = [0.1, 0.2, 0.3]\ncolor_format = 'rgba32f'\n";
const FADING: &str =
    "emitter.0.color=[{ at = 0.1, value = [1, 0.1, 0, 0.9] }, { at = 0.4, value = [0.2, 0, 1, 0.5] }]";

fn large(blend: &str) -> String {
    format!(
        "[[emitter]]\nshape = {{ type = 'box', size = [18, 12, 6] }}\nbursts = [{{ count = 40 }}]\nsize = 2.5\n\
         blend = '{blend}'\ncolor = [0.9, 0.3, 0.1, 0.5]\n"
    )
}

#[test]
fn small_and_large_sprites_match_the_reference_behind_the_hosts_depth() {
    let text = format!("{DUST}{}{}", large("add"), large("multiply"));
    for camera in [CAMERAS[0], CAMERAS[3]] {
        let mut scene = Scene::sized(&text, &[&[SPLAT, FADING], camera].concat(), [97, 63]);
        let (picture, particles) = shot_with_wall(&mut scene, 10.0);
        let wall = |x, _| if x < 40 { 10.0 } else { f64::INFINITY };
        Reference::with(&scene, &scene.camera(), &particles, wall).assert_matches(&picture, 2.0, camera);
        let (statistics, visible) = (scene.view_statistics(), particles.iter().filter(|p| p.visible).count());
        assert!((400..780).contains(&visible));
        assert_eq!((statistics.draw, statistics.visible as usize), (Draw::Splat, visible));
        assert!(
            (0..3).all(|_| scene.shot(0.0).0 == scene.shot(0.0).0),
            "the large sprites change their order"
        );
    }
}

#[test]
fn one_hue_and_every_source_match_the_reference() {
    for changes in [
        &["system.source=stream", "emitter.0.angle=30"][..],
        &["system.source=stateless", "emitter.0.soft=1"],
    ] {
        crate::pictures::check(&mut Scene::new(DUST, &[changes, &[SPLAT]].concat()), 2.0, changes);
    }
}

/// With one atomic a pixel if the device can, and otherwise with three.
fn with_and_without_int64(text: &str, changes: &[&str], size: [u32; 2]) -> [Scene; 2] {
    let file = parse(text, changes);
    [true, false].map(|optional_features| {
        Scene::exactly(
            &file,
            Options { optional_features, ..Options::default() },
            CanvasDesc::new(&file.preview, size),
        )
    })
}

#[test]
fn long_streaks_at_any_slant_and_tilt_get_every_pixel_that_quads_give_them() {
    let streaks = [
        SPLAT,
        FADING,
        "emitter.0.size=[0.01, 0.2]",
        "emitter.0.speed=[0, 6]",
        "emitter.0.spread=360",
        "emitter.0.stretch=1.5",
    ];
    let quads = [&streaks[..], &["system.draw=quads"]].concat();
    let expected = shot_with_wall(&mut Scene::sized(DUST, &quads, [193, 131]), 10.0).0.pixels;
    assert!(expected.iter().filter(|pixel| pixel[2] > 0.35).count() > 5000);
    for mut scene in with_and_without_int64(DUST, &streaks, [193, 131]) {
        let found = shot_with_wall(&mut scene, 10.0).0.pixels;
        // The two may disagree on where exactly a streak enters the wall.
        let differs = |(found, expected): (&[f32; 4], &[f32; 4])| {
            !Vec4::from(*found).abs_diff_eq((*expected).into(), 2e-3)
        };
        let wrong: Vec<_> =
            found.iter().zip(&expected).enumerate().filter(|&(_, pair)| differs(pair)).collect();
        assert!(wrong.len() < 4 && wrong.iter().all(|(index, _)| index % 193 < 40), "{wrong:?}");
    }
}

#[test]
fn the_cone_matches_quads_at_40_decibels_on_a_float_target() {
    let cone = include_str!("../../examples/effects/cone.toml").replace("format = 1", "");
    // A sixteenth of the particles on a sixteenth of the pixels lie as deep, at the same size.
    let scaled = [
        "system.capacity=72090",
        "emitter.0.rate=43691",
        "emitter.0.size=0.16",
        "preview.color_format=rgba32f",
    ];
    for look in [&[][..], &[FADING, "emitter.0.opacity=0.1", "emitter.0.sprite=disc"]] {
        let [quads, splat] = ["system.draw=quads", SPLAT].map(|path| {
            Scene::sized(&cone, &[&scaled[..], look, &[path]].concat(), [320, 180]).shot(0.01).0.pixels
        });
        assert!(quads.iter().any(|pixel| pixel[0] > 20.0));
        assert!(psnr(&splat, &quads) >= 40.0, "{look:?}: {} dB", psnr(&splat, &quads));
    }
}

#[test]
fn a_sum_stops_at_the_largest_half_and_the_faintest_sprites_add_up() {
    let pile = "[[emitter]]\nbursts = [{ count = 20000 }]\nsize = 0.4\nsprite = 'square'\nblend = 'add'\nlife = 9\n\
        color = [{ at = 0, value = [60000, 3, 0.0001, 0.02] }, { at = 1, value = [60000, 3, 0.0001, 0.02] }]\n\
        [preview]\ncolor_format = 'rgba32f'";
    // Some are smaller, so that the lanes of a wave leave the loop over pixels at different times.
    for mut scene in with_and_without_int64(pile, &[SPLAT, "emitter.0.size=[0.4, 0.7]"], [96, 64]) {
        let picture = scene.shot(0.1).0;
        let [_, green, blue, _] = picture.pixels[32 * 96 + 48];
        // The sprites are 2.17 to 3.8 pixels wide, and the fifth that are snapped to 2 are brighter by a third.
        assert_near(green.into(), 1200.0 * 1.074, 8.0, "green");
        // Each sprite gives an eighth of a step of the sums.
        assert_near(blue.into(), 0.04 * 1.074, 0.003, "blue");
        let lit: Vec<_> = picture.pixels.iter().filter(|pixel| pixel[0] > 0.0).collect();
        assert!(
            lit.len() == 16 && lit.iter().all(|pixel| pixel[0] == 65504.0 && pixel[1] <= green + 0.1),
            "{lit:?}"
        );
    }
}

#[test]
fn what_cannot_work_is_refused_by_both_names() {
    for (change, other) in [
        ("emitter.0.blend=alpha", "blend = \"alpha\""),
        ("system.sort=radix", "sort = \"radix\""),
        ("system.half_resolution=true", "half_resolution"),
    ] {
        let error = try_parse(DUST, &[SPLAT, change]).unwrap_err().message;
        assert!(error.contains("draw = \"splat\"") && error.contains(other), "{error}");
    }
    let mut scene = Scene::new(DUST, &[SPLAT]);
    let mut target = scene.canvas.desc.target();
    target.scene_depth = false;
    assert!(
        matches!(scene.system.add_view(&target), Err(Error::Unsupported(message)) if message.contains("scene_depth"))
    );
}
