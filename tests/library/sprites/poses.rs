//! Shapes and facings, against the reference that casts rays.

use glam::{Quat, Vec3};
use spindrift::Placement;

use super::*;
use crate::looks::DIM_LIGHTS;
use crate::reference::psnr;
use crate::support::*;

const FEW: &str = "[[emitter]]\nshape = { type = 'box', size = [13, 7, 5] }\nbursts = [{ count = 7 }]\nlife = [1, 3]\n\
    spread = 360\nspeed = [1, 3]\nsize = 4\n\
    color = [{ at = 0.15, value = [1, 0.1, 0, 0.9] }, { at = 0.5, value = [0.2, 0.5, 1, 0.6] }]\n";
/// Flat sprites for the others to sort among.
const DOTS: &str = "[[emitter]]\nshape = { type = 'box', size = [13, 7, 5] }\nbursts = [{ count = 12 }]\nsize = 2\n\
    color = [0, 1, 0, 0.7]\n";
const FLAT_POSES: [&str; 4] = [
    "sprite = 'square'\naspect = 0.7\npivot = [0.5, -1]\nangle = 25\nspin = 90\nspin_damping = 1\n\
     spin_over_life = [{ at = 0.1, value = 2 }, { at = 0.2, value = -1 }, { at = 0.9, value = 3 }]",
    "aspect = 1.5\naspect_over_life = [{ at = 0, value = 0.2 }, { at = 0.5, value = 1 }]\nsort_offset = 2\n\
     size_by_speed = [{ at = 1.5, value = 0.6 }, { at = 2.5, value = 1.2 }]",
    "stretch = 1.5",
    "sprite = 'square'\nstretch = 0.8\npivot = [0, 1]",
];
const FACINGS: [&str; 6] = [
    "facing = 'eye'\nsprite = 'square'\nangle = 20",
    "facing = 'axis'\naxis = [1, 3, 1]\naspect = 1.4\npivot = [0, -1]\nstretch = 0.3",
    "facing = 'fixed'\nangle = 30\nsprite = 'square'",
    "facing = 'fixed'\naxis = [1, 1, -2]\nstretch = 0.5",
    "facing = 'velocity'\naspect = 0.8",
    "facing = 'velocity'\nsprite = 'square'\nspin = 100",
];

#[test]
fn every_shape_and_facing_matches_the_reference_with_every_camera() {
    for path in [QUADS, TILED] {
        with_each_camera(&mut studio(path, [160, 128]), |yard, camera| {
            for keys in FLAT_POSES.iter().chain(&FACINGS) {
                check(yard, &format!("{FEW}{keys}\n{DOTS}"), 0.6, (camera, keys));
            }
        });
    }
}

#[test]
fn points_take_the_poses_that_face_the_camera() {
    let mut yard = studio(POINTS, [160, 128]);
    yard.scene.file.preview.ortho_height = None;
    for keys in FLAT_POSES {
        crate::pictures::check(yard.play(&format!("{FEW}{keys}\n{DOTS}")), 0.6, keys);
    }
}

#[test]
fn the_splat_path_hands_tilted_sprites_to_the_quads() {
    let mut yard = studio(SPLAT, [160, 128]);
    yard.scene.file.preview.ortho_height = None;
    for keys in [FLAT_POSES[2], FACINGS[4]] {
        check(&mut yard, &format!("{FEW}blend = 'add'\n{keys}"), 0.6, keys);
    }
}

#[test]
fn tilted_sprites_have_their_pictures_softness_and_light_at_each_pixel() {
    let sheet = "sprite = { file = 'sheet.png', columns = 3, rows = 2, frame = 4, normal_map = 'normals.png', fit = true }";
    let large = FEW.replace("size = 4", "size = 9");
    let looks = [
        format!(
            "{large}{sheet}\nlighting = 'normal-map'\nfacing = 'fixed'\naxis = [1, 1, -3]\nflip = [1, 0]\nangle = 40"
        ),
        format!("{large}{sheet}\nlighting = 'normal-map'\nflip = [0, 1]\nsoft = 2\naspect = 'image'"),
        format!("{FEW}lighting = 'sphere'\nfacing = 'velocity'\nsoft = 2"),
        format!("{FEW}lighting = 'tint'\nstretch = 1\nsoft = 1\nemissive = [0, 0.2, 0]"),
        format!("{FEW}lighting = 'velocity'\nfacing = 'axis'"),
    ];
    for path in [QUADS, TILED] {
        let mut yard = studio(path, [160, 128]);
        yard.scene.file.lights = parse(DIM_LIGHTS, &[]).lights;
        yard.scene.file.preview.eye = [1.0, 3.0, 10.0];
        for ortho_height in [None, Some(12.0)] {
            yard.scene.file.preview.ortho_height = ortho_height;
            for text in &looks {
                check(&mut yard, text, 3.0, (ortho_height, text.strip_prefix(FEW)));
            }
        }
    }
}

#[test]
fn a_sprite_that_passes_the_camera_is_clipped_at_the_near_plane() {
    for path in [QUADS, TILED] {
        with_each_camera(&mut studio(path, [96, 64]), |yard, camera| {
            // Their centres are in front of the camera, beside it and behind it.
            for z in [6, 10, 14] {
                let keys =
                    format!("{ONE}position = [1, 1, {z}]\nsize = 30\nfacing = 'fixed'\naxis = [0.1, 1, 0]");
                check(yard, &keys, 0.6, (camera, z));
            }
        });
    }
}

#[test]
fn tilted_sprites_hold_in_an_area_of_the_target_that_is_flipped_and_offset() {
    for path in [QUADS, TILED] {
        let mut yard = studio(path, [160, 128]);
        yard.scene.file.preview.ortho_height = None;
        yard.scene.file.lights = parse(DIM_LIGHTS, &[]).lights;
        let scene = yard.play(&format!("{FEW}facing = 'velocity'\nlighting = 'sphere'"));
        let large = scene.canvas.desc;
        let extent = vk::Extent2D { width: 80, height: 64 };
        scene.set_canvas(CanvasDesc { extent, ..large }).unwrap();
        let small = scene.shot(0.5).0;
        scene.set_canvas(large).unwrap();
        let (view, mut target) = (scene.view, large.target());
        target.area = vk::Rect2D { offset: vk::Offset2D { x: 50, y: 30 }, extent };
        target.flip_y = true;
        scene.system.set_target(view, &target).unwrap();
        let inset = scene.shot(0.0).0;
        let unflipped: Vec<_> =
            (0..80 * 64).map(|index| pixel(&inset, 50 + index % 80, 93 - index / 80)).collect();
        assert!(small.pixels.iter().any(|pixel| pixel[0] > 0.05));
        assert!(psnr(&unflipped, &small.pixels) > 55.0, "{path}");
    }
}

#[test]
fn an_instance_turns_the_axis_and_the_top() {
    let mut yard = studio(QUADS, [96, 64]);
    let sprite =
        format!("{ONE}size = 50\naspect = 0.5\nsprite = {{ file = 'sheet.png', columns = 3, rows = 2 }}\n");
    yard.scene.file.preview.eye = [0.0, 0.0, 100.0];
    let turn = Quat::from_rotation_z(1.0);
    let axis = format!("axis = {:?}", (turn * Vec3::Y).to_array());
    for (own, plain) in [
        ("facing = 'axis'", format!("facing = 'axis'\n{axis}")),
        ("facing = 'fixed'\naxis = [0, 0, 1]", format!("angle = {}", 1_f32.to_degrees())),
    ] {
        let turned =
            yard.play_as(&format!("{sprite}{own}"), Placement::default().rotated(turn.into())).shot(0.1).0;
        let expected = yard.play(&format!("{sprite}{plain}")).shot(0.1).0;
        assert!(turned.pixels.iter().any(|pixel| pixel[2] > 0.1), "{own}");
        assert!(psnr(&turned.pixels, &expected.pixels) > 60.0, "{own}");
    }
}

#[test]
fn a_sprite_tumbles_at_its_rate_about_an_axis_of_its_own() {
    let mut yard = studio(QUADS, [256, 64]);
    yard.scene.file.preview.eye = [0.0, 0.0, 100.0];
    let scene = yard.play(
        "[[emitter]]\nposition = [-96, 0, 0]\nshape = { type = 'line', to = [96, 0, 0], even = true }\nbursts = [{ count = 4 }]\n\
         life = 10\nsize = 36\nsprite = 'square'\nfacing = 'fixed'\naxis = [0, 0, 1]\ntumble = 90",
    );
    // The area that each shows, as a share of its own.
    let mut shown_after = |seconds: f32| {
        let picture = scene.shot(seconds).0;
        let sum = |nth: u32| {
            (0..64 * 64).map(|index| pixel(&picture, 64 * nth + index % 64, index / 64)[0]).sum::<f32>()
        };
        [0, 1, 2, 3].map(|nth| f64::from(sum(nth)) / (36.0 * 36.0))
    };
    let [quarter, half, whole] = [1.0, 1.0, 2.0].map(&mut shown_after);
    // With an axis whose Z is z, its normal's Z is z² after a quarter turn, and 2z² - 1 after a half.
    for nth in 0..4 {
        assert_near(half[nth], (2.0 * quarter[nth] - 1.0).abs(), 0.06, (quarter, half));
        assert_near(whole[nth], 1.0, 0.03, whole);
    }
    assert!(quarter.iter().any(|share| (share - quarter[0]).abs() > 0.1), "{quarter:?}");
}

#[test]
fn aspects_flips_and_tints_are_random_and_kept_for_life() {
    let mut yard = studio(QUADS, [512, 32]);
    let row = "[[emitter]]\nposition = [-252, 0, 0]\nshape = { type = 'line', to = [252, 0, 0], even = true }\n\
        bursts = [{ count = 64 }]\nlife = 10\nsize = 4\nsprite = 'square'\n";
    let mut columns = |keys: &str| {
        let scene = yard.play(&format!("{row}{keys}"));
        let picture = scene.shot(0.1).0;
        assert!(picture == scene.shot(2.0).0, "{keys}");
        let sum = |x, rows: std::ops::Range<u32>| {
            rows.map(|y| glam::Vec4::from(pixel(&picture, x, y))).sum::<glam::Vec4>()
        };
        (0..64).map(|nth| [0..16, 16..32].map(|rows| sum(8 * nth + 4, rows))).collect::<Vec<_>>()
    };

    let heights: Vec<_> = columns("aspect = [1, 5]").iter().map(|[top, _]| f64::from(top.x) / 2.0).collect();
    assert!(heights.iter().all(|height| (0.99..5.01).contains(height)));
    assert_near(mean(heights), 3.0, 0.45, "the mean aspect");

    let hanging =
        columns("pivot = [0, -1]\nflip = [0, 0.25]").iter().filter(|[_, foot]| foot.x > 3.9).count();
    assert!((7..=26).contains(&hanging), "{hanging} of 64");

    let tints: Vec<_> =
        columns("tint = ['#ff0000', [0, 1, 0], [0, 0, 1, 1]]").iter().map(|[top, _]| top / 2.0).collect();
    assert!(
        tints.iter().all(|tint| (tint.truncate().element_sum() - 1.0).abs() < 0.01 && tint.x * tint.z == 0.0)
    );
    assert_near(mean(tints.iter().map(|tint| tint.y.into())), 0.5, 0.12, "the mean green");
    assert!(tints.iter().any(|tint| tint.x > 0.7) && tints.iter().any(|tint| tint.z > 0.7));
}

#[test]
fn a_sort_offset_counts_in_every_order() {
    let text = format!(
        "{ONE}size = 9\nsprite = 'square'\ncolor = [1, 0, 0]\nposition = [0, 0, -1]\nsort_offset = 1.5\n\
         {ONE}size = 9\nsprite = 'square'\ncolor = [0, 0, 1]\n"
    );
    for order in
        [["system.sort=odd-even", "system.sort_by=distance"], ["system.sort=radix", "system.sort_by=depth"]]
    {
        let mut yard = Yard::new(&order);
        assert_eq!(pixel(&yard.play(&text).shot(0.1).0, 48, 32), [1.0, 0.0, 0.0, 1.0], "{order:?}");
        assert_eq!(pixel(&yard.play(&text.replace("1.5", "0.5")).shot(0.1).0, 48, 32), [0.0, 0.0, 1.0, 1.0]);
    }
}
