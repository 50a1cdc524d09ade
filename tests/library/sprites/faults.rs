//! Pictures that were once wrong, with their right values.

use image::{Rgba, RgbaImage};
use spindrift::ash::vk;

use super::*;
use crate::looks::total;
use crate::support::*;

#[test]
fn a_thin_streak_keeps_the_detail_along_it_and_averages_that_across_it() {
    let dashes = |along: bool| {
        let lit = move |x: u32, y: u32| if along { (y / 32).is_multiple_of(2) } else { x.is_multiple_of(2) };
        RgbaImage::from_fn(16, 256, move |x, y| Rgba([255, 255, 255, 255 * u8::from(lit(x, y))]))
    };
    for path in [QUADS, POINTS, TILED] {
        let mut yard = studio(path, [128, 128]);
        yard.put("along.png", png_file(dashes(true)));
        yard.put("across.png", png_file(dashes(false)));
        let texels: Vec<[u8; 4]> = dashes(true).pixels().map(|pixel| pixel.0).collect();
        let _lent = lend(&mut yard.scene, "along", vk::Format::R8G8B8A8_UNORM, [16, 256, 1], &texels);
        let mut middles = |sprite: &str| {
            let streak = "position = [0, -1, 0]\nspeed = 10\nstretch = 9.2\nsize = 4\nblend = 'add'";
            let picture = yard.play(&format!("{ONE}{streak}\nsprite = {{ {sprite} }}")).shot(0.1).0;
            assert_near(total(&picture), 4.0 * 96.0 / 2.0, 4.0, (path, sprite));
            [0, 1, 2, 3, 4, 5, 6, 7].map(|band| f64::from(pixel(&picture, 63, 22 + 12 * band)[0]))
        };
        for sprite in ["file = 'along.png'", "image = 'along'"] {
            for (band, value) in middles(sprite).into_iter().enumerate() {
                assert_near(value, f64::from(band % 2 == 0), 0.01, (path, sprite, band));
            }
        }
        middles("file = 'across.png'").into_iter().for_each(|value| assert_near(value, 0.5, 0.02, path));
    }
}

#[test]
fn a_streak_that_passes_the_camera_stays_beside_it() {
    for path in [QUADS, POINTS, TILED, SPLAT] {
        let mut yard = studio(path, [256, 256]);
        yard.scene.file.preview.ortho_height = None;
        yard.scene.file.preview.fov = 90.0;
        let scene = yard.play(&format!(
            "{ONE}position = [1, 0, 6]\ndirection = [0, 0, 1]\nspeed = 20\nstretch = 0.1\nsize = 0.1\nsprite = 'square'\nblend = 'add'"
        ));
        let mut lit_columns = |dt: f32| {
            let picture = scene.shot(dt).0;
            (0..256).filter(|&x| (0..256).any(|y| pixel(&picture, x, y)[0] > 0.0)).collect::<Vec<_>>()
        };
        assert_eq!(lit_columns(0.18), (216..256).collect::<Vec<_>>(), "{path}");
        // Its centre is now in the camera's plane, and its tail 1.05 m in front.
        assert_eq!(lit_columns(0.02), (250..256).collect::<Vec<_>>(), "{path}");
    }
}

#[test]
fn a_lamp_lights_the_part_of_a_large_sprite_that_is_near_it() {
    let lamp = "[lights]\nambient = [0, 0, 0]\nsun_color = [0, 0, 0]\n[[lights.point]]\nposition = [3, 0, 1]";
    for path in [QUADS, POINTS, TILED, SPLAT] {
        let mut yard = studio(path, [128, 128]);
        yard.scene.file.preview.ortho_height = Some(8.0);
        yard.scene.file.lights = parse(lamp, &[]).lights;
        for (lighting, expected) in [("sphere", 0.314), ("tint", 0.5)] {
            let text = format!("{ONE}size = 8\nsprite = 'square'\nblend = 'add'\nlighting = '{lighting}'");
            let found = pixel(&yard.play(&text).shot(0.1).0, 112, 64)[0];
            assert_near(found.into(), expected, 0.003, (path, lighting));
        }
    }
}

#[test]
fn a_ball_keeps_its_light_while_the_camera_turns() {
    let mut yard = studio(QUADS, [129, 65]);
    yard.scene.file.preview.ortho_height = None;
    yard.scene.file.lights =
        parse("[lights]\nambient = [0, 0, 0]\nsun_direction = [1, 0, 1]\nsun_color = [1, 1, 1]", &[]).lights;
    let scene = yard.play(&format!("{ONE}size = 12\nsprite = 'square'\nlighting = 'sphere'"));
    // The second puts its centre 40 pixels to the left.
    for (aside, column) in [(0.0, 64), (40.0 / 32.5 * 30_f32.to_radians().tan() * 10.0, 24)] {
        scene.file.preview.look_at = [aside, 0.0, 0.0];
        assert_near(pixel(&scene.shot(0.1).0, column, 32)[0].into(), 0.5_f64.sqrt(), 0.01, aside);
    }
}
