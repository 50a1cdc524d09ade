//! Pictures against the CPU reference.

use spindrift::Step;
use spindrift::ash::vk;
use spindrift_host::{CanvasDesc, Options};

use crate::reference::Reference;
use crate::support::*;

pub const MIXED: &str = "[system]\ncapacity = 1000\nalpha_cutoff = 1\n\
    [[emitter]]\nshape = { type = 'box', size = [18, 12, 6] }\nbursts = [{ count = 300 }]\nsize = 1.7\nlife = [1, 3]\n\
    color = [{ at = 0.1, value = [1, 0.1, 0, 0.9] }, { at = 0.3, value = [0, 1, 0.2, 0.5] }, { at = 0.4, value = [0.2, 0, 1, 0.7] }]\n\
    [preview]\neye = [1, 2, 10]\nbackground = [0.1, 0.2, 0.3]\ncolor_format = 'rgba32f'\n";
pub const SECOND_EMITTER: &str = "[[emitter]]\nshape = { type = 'box', size = [18, 12, 6] }\nbursts = [{ count = 60 }]\n\
    size = 1.1\nsprite = 'square'\nblend = 'add'\ncolor = [0.3, 0.6, 0.9, 0.4]\n";
pub const PATHS: [&str; 3] = ["system.draw=quads", "system.draw=points", "system.draw=tiled"];
pub const CAMERAS: [&[&str]; 4] = [
    &[],
    &["preview.reversed_z=true"],
    &["preview.ortho_height=11"],
    &["preview.ortho_height=11", "preview.reversed_z=true"],
];

#[track_caller]
pub fn check(scene: &mut Scene, tolerance: f32, what: impl std::fmt::Debug) {
    let (picture, particles) = scene.shot(0.5);
    let reference = Reference::new(scene, &particles);
    assert!(reference.coverage(scene) > 0.1, "{what:?} shows too little");
    reference.assert_matches(&picture, tolerance, what);
}

#[test]
fn alpha_and_additive_sprites_match_the_reference_with_every_camera() {
    for path in PATHS {
        for camera in CAMERAS {
            check(
                &mut Scene::sized(
                    &format!("{MIXED}{SECOND_EMITTER}"),
                    &[&[path], camera].concat(),
                    [161, 97],
                ),
                0.5,
                (path, camera),
            );
        }
    }
}

#[test]
fn a_stream_matches_the_reference() {
    for path in PATHS {
        check(
            &mut Scene::new(MIXED, &[path, "system.source=stream", "emitter.0.position=[3,0,0]"]),
            0.5,
            path,
        );
    }
    check(
        &mut Scene::new(
            MIXED,
            &["system.source=stream", "system.sort_direct=true", "system.sort_passes=all"],
        ),
        0.5,
        "direct",
    );
}

#[test]
fn more_quads_than_the_index_buffer_holds_are_each_drawn_once() {
    let many = [
        "system.capacity=40000",
        "emitter.0.bursts.0.count=32771",
        "emitter.0.blend=add",
        "emitter.0.size=1.5",
        "emitter.0.color=[1,1,1,0.01]",
    ];
    check(&mut Scene::new(MIXED, &many), 0.1, "32,771 quads");
}

#[test]
fn edge_pixels_are_right_on_targets_of_any_size() {
    for path in PATHS {
        let mut scene = Scene::new(MIXED, &[path, "emitter.0.life=100"]);
        for ([width, height], size) in [([1, 1], 90.0), ([33, 31], 4.0), ([1921, 1081], 1.2)] {
            let rig = &mut *scene;
            rig.file.effect.emitters[0].size = size.into();
            rig.system.replace_effect(rig.effect, &rig.file.effect).unwrap();
            let desc = CanvasDesc { extent: vk::Extent2D { width, height }, ..scene.canvas.desc };
            scene.set_canvas(desc).unwrap();
            let (picture, particles) = scene.shot(0.1);
            assert_eq!(particles.len(), 300);
            Reference::new(&scene, &particles).assert_matches(&picture, 0.5, (path, width));
        }
        let (view, mut target) = (scene.view, scene.canvas.desc.target());
        target.area.extent = vk::Extent2D::default();
        scene.system.set_target(view, &target).unwrap();
        assert!(scene.shot(0.1).0.pixels.iter().all(|&pixel| pixel == [0.1, 0.2, 0.3, 1.0]));
    }
}

/// Draws a frame whose scene has a wall `distance` away, over the left 40 columns.
pub fn shot_with_wall(
    scene: &mut Scene,
    distance: f32,
) -> (spindrift_host::Picture, Vec<spindrift::Particle>) {
    let snapshot = scene.submit(|rig, cmd| unsafe {
        let depth = glam::Mat4::from_cols_array_2d(&rig.camera().projection)
            .project_point3(-distance * glam::Vec3::Z)
            .z;
        let clear_value = vk::ClearValue { depth_stencil: vk::ClearDepthStencilValue { depth, stencil: 0 } };
        let wall = vk::ClearAttachment {
            aspect_mask: vk::ImageAspectFlags::DEPTH,
            color_attachment: 0,
            clear_value,
        };
        let rect = vk::Extent2D { width: 40, ..rig.canvas.desc.extent }.into();
        rig.system.cmd_simulate(cmd, &Step::new(0.5))?;
        rig.canvas.scene(cmd, || {
            rig.device.raw.cmd_clear_attachments(
                cmd,
                &[wall],
                &[vk::ClearRect { rect, base_array_layer: 0, layer_count: 1 }],
            )
        });
        rig.system.cmd_prepare(cmd, rig.view, &rig.camera(), Some(rig.canvas.scene_depth()))?;
        rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, rig.view))?;
        Ok(rig.system.cmd_snapshot(cmd, Some(rig.view))?)
    });
    (scene.picture().unwrap(), snapshot.unwrap().particles().unwrap())
}

#[test]
fn the_hosts_depth_hides_what_is_behind_it() {
    for path in PATHS {
        for camera in CAMERAS {
            let mut scene = Scene::new(MIXED, &[&[path], camera].concat());
            let (picture, particles) = shot_with_wall(&mut scene, 10.0);
            let reference = Reference::with(&scene, &scene.camera(), &particles, |x, _| {
                if x < 40 { 10.0 } else { f64::INFINITY }
            });
            reference.assert_matches(&picture, 0.5, (path, camera));
            assert!(reference.pixels != Reference::new(&scene, &particles).pixels);
        }
    }
}

#[test]
fn linear_one_half_is_188_in_srgb_and_one_half_in_a_float_target() {
    let grey =
        "[[emitter]]\nbursts = [{ count = 1 }]\nsize = 5\nsprite = 'square'\ncolor = [0.5, 0.5, 0.5, 1]";
    // The exact code is 187.52, and Vulkan lets a driver round that either way.
    let srgb_188 = ((188.0_f64 / 255.0 + 0.055) / 1.055).powf(2.4);
    for path in PATHS {
        for (format, expected) in
            [("preview.color_format=srgb8", (srgb_188, 0.006)), ("preview.color_format=rgba16f", (0.5, 0.0))]
        {
            let picture = Scene::new(grey, &[path, format]).shot(0.1).0;
            assert_near(picture.pixels[32 * 96 + 48][0].into(), expected.0, expected.1, (path, format));
        }
    }
}

#[test]
fn a_transparent_target_composites_to_the_direct_picture() {
    for path in PATHS {
        let file = parse(&format!("{MIXED}{SECOND_EMITTER}"), &[path]);
        let canvas = CanvasDesc::new(&file.preview, [96, 64]);
        let direct = Scene::with(&file, Options::default(), canvas).shot(0.5).0;
        let layer =
            Scene::with(&file, Options::default(), CanvasDesc { background: [0.0; 4], ..canvas }).shot(0.5).0;
        for (direct, layer) in direct.pixels.iter().zip(&layer.pixels) {
            let composited =
                glam::Vec4::from(*layer) + glam::Vec4::from(canvas.background) * (1.0 - layer[3]);
            assert!(composited.abs_diff_eq((*direct).into(), 1.0 / 255.0), "{path}");
        }
    }
}
