//! Curves, images, turning, softness and light, on every draw path.

use image::{Rgba, RgbaImage};
use spindrift::DebugView;
use spindrift::ash::vk;
use spindrift_host::{CanvasDesc, Image, Options, Picture};

use crate::pictures::{MIXED, PATHS, SECOND_EMITTER, check, shot_with_wall};
use crate::reference::{Reference, psnr};
use crate::support::*;

const ONE: &str = "[[emitter]]\nbursts = [{ count = 1 }]\nlife = 10\nsize = 4\n[preview]\neye = [0, 0, 10]\northo_height = 8\ncolor_format = 'rgba32f'\n";
const LIGHTS: &str = "[lights]\nambient = [0.1, 0.1, 0.2]\nsun_direction = [-1, 1, 1]\n\
    [[lights.point]]\nposition = [3, 0, 2]\ncolor = [9, 2, 0]\n[[lights.point]]\nposition = [-4, -2, 0]\ncolor = [0, 4, 9]\n";
/// A normal map of eight bits is off by a share of the light, so its lamps are dimmer.
pub const DIM_LIGHTS: &str = "[lights]\nambient = [0.1, 0.1, 0.2]\nsun_direction = [-1, 1, 1]\n\
    [[lights.point]]\nposition = [3, 0, 2]\ncolor = [3, 2, 0]\n[[lights.point]]\nposition = [-4, -2, 0]\ncolor = [0, 2, 3]\n";
const MOVING: [&str; 2] = ["emitter.0.spread=360", "emitter.0.speed=[1,4]"];

/// Smooth cells of 64 pixels that differ from their neighbours, with no symmetry, and clear around the edge.
pub fn sheet() -> Vec<u8> {
    png_file(RgbaImage::from_fn(192, 128, |x, y| {
        let (cell, u, v) = (x / 64 + 3 * (y / 64), (x % 64) as f32, (y % 64) as f32);
        let alpha = 1.0 - ((u - 36.0).powi(2) + (v - 26.0).powi(2)) / 500.0;
        Rgba([40 * cell as u8, 4 * u as u8, 255 - 4 * v as u8, (255.0 * alpha.max(0.0).powi(2)) as u8])
    }))
}

pub fn normal_map() -> Vec<u8> {
    png_file(RgbaImage::from_fn(192, 128, |x, y| {
        Rgba([64 + 2 * (x % 64) as u8, 190 - (y % 64) as u8 - 20 * (x / 64) as u8, 220, 255])
    }))
}

fn textured(text: &str, changes: &[&str]) -> Scene {
    let checker = png_file(RgbaImage::from_fn(256, 256, |x, y| {
        Rgba([[0, 0, 0, 255], [255; 4]][((x + y) % 2) as usize])
    }));
    // Red beside green that cannot be seen, beside opaque blue.
    let cells = png_file(RgbaImage::from_fn(300, 7, |x, _| {
        Rgba([[255, 0, 0, 255], [0, 255, 0, 0], [0, 0, 255, 255], [0, 0, 255, 255]][x as usize / 75])
    }));
    Scene::with_files(
        text,
        changes,
        &[
            ("sheet.png", &sheet()),
            ("normals.png", &normal_map()),
            ("checker.png", &checker),
            ("cells.png", &cells),
        ],
    )
}

pub fn total(picture: &Picture) -> f64 {
    picture.pixels.iter().map(|pixel| f64::from(pixel[0])).sum()
}

#[test]
fn curves_turns_stretches_and_fades_match_the_reference() {
    let curves = [
        "emitter.0.opacity=[{ at = 0.2, value = 1 }, { at = 0.45, value = 0.3 }]",
        "emitter.0.size_over_life=[{ at = 0, value = 0.5 }, { at = 0.3, value = 2 }, { at = 1, value = 0 }]",
        "emitter.0.emissive=[{ at = 0.2, value = [0, 0, 0] }, { at = 0.5, value = [6, 3, 0] }]",
        "emitter.0.near_fade=[8, 12]",
    ];
    let spun = [
        "emitter.1.angle=20",
        "emitter.1.spin=-100",
        "emitter.1.spin_damping=2",
        "emitter.1.size=2",
        "emitter.0.stretch=0.7",
        MOVING[0],
        MOVING[1],
    ];
    for path in PATHS {
        for changes in [&curves[..], &spun] {
            check(
                &mut Scene::sized(
                    &format!("{MIXED}{SECOND_EMITTER}"),
                    &[changes, &[path]].concat(),
                    [161, 97],
                ),
                0.6,
                (path, changes),
            );
        }
    }
}

#[test]
fn every_kind_of_lighting_matches_the_reference() {
    let emitters = ["tint", "velocity", "sphere"].map(|lighting| {
        format!("[[emitter]]\nshape = {{ type = 'box', size = [14, 9, 4] }}\nbursts = [{{ count = 25 }}]\nsize = 2.5\nangle = 70\nspeed = 1\nspread = 360\nemissive = [0.1, 0, 0]\nlighting = '{lighting}'\n")
    });
    for path in PATHS {
        check(&mut Scene::new(&format!("{MIXED}{}{LIGHTS}", emitters.concat()), &[path]), 2.0, path);
    }
}

#[test]
fn sheets_flipbooks_and_normal_maps_match_the_reference() {
    let large = [
        "emitter.0.size=14",
        "emitter.0.bursts.0.count=12",
        "emitter.0.angle=30",
        "emitter.0.color=[1,1,1,0.9]",
    ];
    let flipbook =
        "emitter.0.sprite={ file = 'sheet.png', columns = 3, rows = 2, frame = 'life', fit = true }";
    let lit = [
        "emitter.0.sprite={ file = 'sheet.png', columns = 3, rows = 2, frame = 4, normal_map = 'normals.png' }",
        "emitter.0.lighting=normal-map",
    ];
    for path in PATHS {
        for sprite in [&[flipbook][..], &lit] {
            check(
                &mut textured(
                    &format!("{MIXED}{SECOND_EMITTER}{DIM_LIGHTS}"),
                    &[&large[..], sprite, &[path]].concat(),
                )
                .resized([120, 90]),
                3.0,
                (path, sprite),
            );
        }
    }
}

#[test]
fn tiled_matches_quads_with_everything_on_and_different_sprites_make_one_draw() {
    let all = [
        "emitter.0.sprite={ file = 'sheet.png', columns = 3, rows = 2, frame = 'life', normal_map = 'normals.png', fit = true }",
        "emitter.0.lighting=normal-map",
        "emitter.0.size=[0.05,6]",
        "emitter.0.stretch=0.3",
        "emitter.0.soft=2",
        MOVING[0],
        MOVING[1],
        "emitter.1.sprite={ file = 'sheet.png', frame = 'random', columns = 2 }",
        "emitter.1.angle=[0,360]",
        "emitter.1.size=[1,4]",
    ];
    let [quads, tiled] = [PATHS[0], PATHS[2]].map(|path| {
        let mut scene = textured(&format!("{MIXED}{SECOND_EMITTER}{LIGHTS}"), &[&all[..], &[path]].concat());
        scene.system.set_profiling(true);
        let picture = shot_with_wall(&mut scene, 11.0).0;
        assert_eq!(scene.view_statistics().passes.iter().filter(|pass| pass.label == "quads").count(), 1);
        picture.pixels
    });
    // The few are on hard edges, which a rasterizer snaps.
    let apart = quads
        .iter()
        .zip(&tiled)
        .filter(|(a, b)| !glam::Vec4::from(**a).abs_diff_eq((**b).into(), 2.0 / 255.0))
        .count();
    assert!(apart < quads.len() / 50 && psnr(&quads, &tiled) > 50.0, "{apart} pixels differ");
}

#[test]
fn mip_levels_average_in_linear_light_and_cells_do_not_bleed() {
    for path in PATHS {
        let middle =
            |changes: &[&str]| textured(ONE, &[changes, &[path]].concat()).shot(0.1).0.pixels[32 * 96 + 48];
        assert_near(middle(&["emitter.0.sprite={ file = 'checker.png' }"])[0].into(), 0.5, 0.01, path);
        for size in ["emitter.0.size=6", "emitter.0.size=0.25"] {
            let picture =
                textured(ONE, &[path, size, "emitter.0.sprite={ file = 'cells.png', columns = 2 }"])
                    .shot(0.1)
                    .0;
            assert!(
                total(&picture) > 1.0
                    && picture.pixels.iter().all(|pixel| pixel[1] == 0.0 && pixel[2] == 0.0),
                "{path} {size}"
            );
        }
    }
}

#[test]
fn a_fitted_polygon_shades_fewer_pixels_for_the_same_picture() {
    let [quad, fitted] = [false, true].map(|fit| {
        let mut scene = textured(
            ONE,
            &[
                &format!("emitter.0.sprite={{ file = 'sheet.png', columns = 3, rows = 2, fit = {fit} }}"),
                "emitter.0.size=7",
            ],
        )
        .resized([300, 300]);
        let (picture, view) = (scene.shot(0.1).0, scene.view);
        scene.system.set_debug_view(view, DebugView::Overdraw).unwrap();
        (picture, scene.shot(0.1).0.pixels.iter().filter(|pixel| pixel[2] > 0.5).count())
    });
    assert!(quad.0 == fitted.0 && fitted.1 < quad.1 / 2 && fitted.1 > 0, "{} of {}", fitted.1, quad.1);
}

#[test]
fn a_sprite_can_be_the_hosts_own_image() {
    for path in PATHS {
        let mut scene = Scene::new(ONE, &[path, "emitter.0.sprite={ image = 'decal', columns = 2 }"]);
        let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST;
        let image = Image::new(
            &scene.device,
            vk::Format::R16G16B16A16_SFLOAT,
            vk::Extent3D { width: 8, height: 4, depth: 1 },
            vk::SampleCountFlags::TYPE_1,
            usage,
        )
        .unwrap();
        let filled = scene.submit(|rig, cmd| unsafe {
            fill(rig, cmd, &image, [1.0, 0.5, 0.0, 0.5]);
            rig.system.set_image("decal", image.view.handle, vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL);
            Ok(())
        });
        filled.unwrap();
        assert_eq!(scene.shot(0.1).0.pixels[32 * 96 + 48], [0.5, 0.25, 0.0, 1.0], "{path}");
    }
}

#[test]
fn sprites_that_multiply_are_drawn_before_the_others() {
    for path in PATHS {
        let changes = [path, "emitter.1.blend=multiply", "emitter.1.size=3", "emitter.0.bursts.0.count=60"];
        check(&mut Scene::new(&format!("{MIXED}{SECOND_EMITTER}"), &changes), 0.5, path);
    }
}

#[test]
fn soft_particles_fade_the_same_with_one_sample_and_with_four() {
    for (path, samples) in PATHS
        .into_iter()
        .flat_map(|path| [(path, vk::SampleCountFlags::TYPE_1), (path, vk::SampleCountFlags::TYPE_4)])
    {
        let file =
            parse(MIXED, &[path, "emitter.0.soft=3", "emitter.0.size=2.5", "preview.color_format=rgba16f"]);
        let mut scene = Scene::with(
            &file,
            Options::default(),
            CanvasDesc { samples, ..CanvasDesc::new(&file.preview, [96, 64]) },
        );
        let (picture, particles) = shot_with_wall(&mut scene, 11.0);
        let wall = |x, _| if x < 40 { 11.0 } else { f64::INFINITY };
        let soft = Reference::with(&scene, &scene.camera(), &particles, wall).pixels;
        scene.file.effect.emitters[0].soft = 0.0;
        let hard = Reference::with(&scene, &scene.camera(), &particles, wall).pixels;
        assert!(
            psnr(&picture.pixels, &soft) > 50.0 && psnr(&picture.pixels, &hard) < 30.0,
            "{path} {samples:?}"
        );
    }
}

#[test]
fn a_stretched_sprite_with_no_velocity_grows_from_nothing() {
    for path in PATHS {
        let mut scene = Scene::new(
            ONE,
            &[
                path,
                "emitter.0.stretch=1",
                "emitter.0.size_over_life=[{ at = 0.1, value = 0 }, { at = 1, value = 1 }]",
            ],
        );
        let light = [0.5, 0.6, 2.0, 2.0].map(|dt| total(&scene.shot(dt).0));
        assert!(light[0] == 0.0 && light.is_sorted_by(|a, b| a < b), "{path}: {light:?}");
    }
}

#[test]
fn sizes_angles_and_frames_are_random_and_kept_for_life() {
    let row = [
        "emitter.0.bursts.0.count=40",
        "emitter.0.shape={ type = 'box', size = [11, 7, 0] }",
        "emitter.0.size=1",
        "emitter.0.sprite={ file = 'sheet.png', columns = 3, rows = 2 }",
    ];
    let plain = textured(ONE, &row).shot(0.1).0;
    for random in ["emitter.0.size=[0.5,1.5]", "emitter.0.angle=[-90,90]", "emitter.0.sprite.frame=random"] {
        let mut scene = textured(ONE, &[&row[..], &[random]].concat());
        let first = scene.shot(0.1).0;
        assert!(psnr(&first.pixels, &plain.pixels) < 40.0 && first == scene.shot(3.0).0, "{random}");
    }
}
