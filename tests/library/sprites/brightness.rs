//! The tiled path skips only what cannot be seen, however bright that is.

use spindrift::{Draw, Error};
use spindrift_host::Options;

use super::*;
use crate::support::*;

fn layers(count: u32, z: f32, keys: &str) -> String {
    format!(
        "[[emitter]]\nbursts = [{{ count = {count} }}]\nlife = 10\nposition = [0, 0, {z}]\nsize = 200\nsprite = 'square'\n{keys}\n"
    )
}

fn smoke(keys: &str) -> String {
    layers(60, 0.0, &format!("color = [0.02, 0.02, 0.02, 0.08]\n{keys}"))
}

#[test]
fn light_behind_smoke_shows_through_as_it_should() {
    let through = 0.92_f64.powi(60);
    let glows = [
        (layers(1, -2.0, "blend = 'add'\ncolor = [100, 40, 10]"), 100.0),
        (layers(1, -2.0, "color = [1, 1, 1]"), 1.0),
        (layers(1, -2.0, "color = [0, 0, 0]\nemissive = [60000, 0, 0]"), 60000.0),
        (layers(200, -2.0, "blend = 'add'\ncolor = [0.5, 0.5, 0.5]"), 100.0),
    ];
    let mut yard = studio(TILED, [64, 64]);
    for keys in ["", "soft = 0.1"] {
        for (glow, light) in &glows {
            let found = pixel(&yard.play(&format!("{glow}{}", smoke(keys))).shot(0.1).0, 32, 32)[0];
            let expected = 0.02 * (1.0 - through) + light * through;
            assert_near(found.into(), expected, 0.01 * expected, (keys, glow));
        }
    }
}

#[test]
fn so_does_the_hosts_own_picture_also_through_a_deep_tile_and_at_half_resolution() {
    let deep = layers(3000, 0.0, "color = [0, 0, 0, 0.002]");
    for (change, text, expected) in [
        (TILED, smoke(""), 0.02 + 1000.0 * 0.92_f64.powi(60)),
        (TILED, deep, 1000.0 * 0.998_f64.powi(3000)),
        ("system.half_resolution=true", smoke(""), 0.02 + 1000.0 * 0.92_f64.powi(60)),
    ] {
        let bright = [
            "preview.background=[1000, 0, 0]",
            "preview.color_format=rgba32f",
            "system.capacity=3000",
            change,
        ];
        let found = pixel(&Scene::new(&text, &bright).shot(0.1).0, 32, 32)[0];
        assert_near(found.into(), expected, 0.03 * expected, change);
    }
}

#[test]
fn a_host_that_says_nothing_of_its_brightness_gets_the_right_picture() {
    let bright =
        [TILED, "preview.background=[1000, 0, 0]", "preview.color_format=rgba32f", "system.capacity=100"];
    let mut scene = Scene::new(&layers(60, 0.0, "color = [0.5, 0.5, 0.5, 0.15]"), &bright);
    let found = |scene: &mut Scene| pixel(&shot_with_wall(scene, 100.0).0, 60, 32)[0].into();
    assert_near(found(&mut scene), 0.5 + 1000.0 * 0.85_f64.powi(60), 0.002, "with no promise");
    let view = scene.view;
    scene.system.set_scene_brightness(view, 1.0).unwrap();
    assert_near(found(&mut scene), 0.5, 0.002, "with a false promise, it stops early");
    assert!(matches!(scene.system.set_scene_brightness(view, f32::NAN), Err(Error::Argument(_))));
}

#[test]
fn auto_gives_the_picture_of_quads_in_every_frame_on_any_target() {
    let text = format!("{}{}", layers(1, -2.0, "blend = 'add'\ncolor = [100, 40, 10]"), smoke(""));
    // Eight bits clip the glow before the smoke dims it, which tiles would not.
    for (format, path) in [("rgba32f", Draw::Tiled), ("srgb8", Draw::Quads)] {
        let file = parse(&text, &["system.capacity=1000", &format!("preview.color_format={format}")]);
        let mut scene = Scene::exactly(&file, Options::default(), CanvasDesc::new(&file.preview, [96, 64]));
        let reds = [(); 3].map(|()| f64::from(pixel(&scene.shot(0.1).0, 48, 32)[0]));
        reds.iter().for_each(|&red| assert_near(red, reds[0], 0.002, format));
        assert_eq!(scene.view_statistics().draw, path);
    }
}
