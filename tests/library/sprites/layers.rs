//! Masks, erosion, ramps, scrolling and volumes.

use std::f64::consts::TAU;

use image::{Rgba, RgbaImage};

use super::*;
use crate::support::*;

const FEW: &str = "[[emitter]]\nshape = { type = 'box', size = [60, 20, 4] }\nbursts = [{ count = 4 }]\nlife = [1, 3]\nsize = 70\n";
const SHEET: &str = "sprite = { file = 'sheet.png', columns = 3, rows = 2, frame = 'life' }";

/// It tiles, and has no symmetry.
fn waves() -> Vec<u8> {
    png_file(RgbaImage::from_fn(128, 64, |x, y| {
        let wave = |phase: f64| {
            (150.0 + 50.0 * (TAU * (f64::from(x) + 2.0 * f64::from(y)) / 64.0 + phase).sin()) as u8
        };
        Rgba([wave(0.0), wave(1.0), 255 - (x / 64 * 100) as u8, wave(2.0)])
    }))
}

/// A lump that is off centre along each axis.
fn lump() -> Vec<u8> {
    vf_file(16, |at| [(6.0 - 2.5 * at.distance(glam::dvec3(0.3, 0.5, 0.4))).max(0.0)])
}

#[test]
fn each_matches_the_reference_alone_and_together() {
    let mask = "mask = { file = 'waves.png', columns = 2, fps = 3, scroll = [-0.2, 0.7] }";
    let erosion = "erosion = [{ at = 0, value = 0 }, { at = 1, value = 0.8 }]";
    let ramp = "ramp = [{ at = 0, value = '#ff0000' }, { at = 0.6, value = [0, 1, 0.5, 0.5] }]";
    let looks = [
        ("sprite = { file = 'waves.png', columns = 2, scroll = [0.3, 0.5] }".to_owned(), 8.0),
        (format!("{SHEET}\n{ramp}"), 4.0),
        (format!("{SHEET}\n{mask}\nangle = 30"), 6.0),
        (format!("{erosion}\nblend = 'multiply'\ncolor = [0.2, 0.5, 0.1]"), 1.0),
        (
            format!(
                "sprite = 'square'\n{mask}\n{erosion}\n{ramp}\nfacing = 'fixed'\naxis = [0.1, 0, 1]\nlighting = 'tint'"
            ),
            16.0,
        ),
    ];
    for path in [QUADS, TILED] {
        let mut yard = studio(path, [128, 96]);
        let canvas = CanvasDesc { background: [0.3, 0.3, 0.3, 1.0], ..yard.scene.canvas.desc };
        yard.scene.set_canvas(canvas).unwrap();
        yard.put("waves.png", waves());
        for (keys, tolerance) in &looks {
            check(&mut yard, &format!("{FEW}{keys}"), *tolerance, keys);
        }
    }
}

#[test]
fn the_scene_cuts_into_a_volume() {
    for path in [QUADS, TILED] {
        let mut yard = studio(path, [96, 64]);
        yard.put("lump.vf", lump());
        yard.put("even.vf", vf_file(8, |_| [2.0]));
        // The wall is 0.1 m behind the middle of a box of 4 m.
        yard.scene.file.preview.ortho_height = Some(8.0);
        let (picture, _) =
            check(&mut yard, &format!("{ONE}size = 4\nsprite = {{ volume = 'even.vf' }}"), 2.0, "even");
        for (x, depth) in [(36, 2.1), (44, 4.0)] {
            assert_near(
                pixel(&picture, x, 32)[0].into(),
                1.0 - (-2.0_f64 * depth / 4.0).exp(),
                0.008,
                (path, x),
            );
        }
        // With the camera half way from its front to its centre, it has faded by about half.
        let inside = yard
            .play(&format!("{ONE}size = 4\nposition = [0, 0, 8.9]\nsprite = {{ volume = 'even.vf' }}"))
            .shot(0.1)
            .0;
        assert_near(pixel(&inside, 48, 32)[0].into(), 0.5 * (1.0 - (-2.0_f64).exp()), 0.06, path);
        with_each_camera(&mut yard, |yard, camera| {
            let lumps = "[[emitter]]\nshape = { type = 'box', size = [9, 3, 5] }\nbursts = [{ count = 4 }]\nsize = 8\n\
                sprite = { volume = 'lump.vf' }\ncolor = [1, 0.5, 0.2]";
            check(yard, lumps, 5.0, camera);
        });
    }
}
