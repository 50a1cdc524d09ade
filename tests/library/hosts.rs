//! The many ways that hosts set up their devices and targets.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use glam::camera::{lh, rh};
use glam::{Mat4, Vec3};
use spindrift::ash::{self, vk};
use spindrift::{
    Allocator, Camera, FedSprite, MemoryBlock, MemoryRequest, MemoryUse, SpriteBatch, Step, System,
    SystemDesc, TargetDesc,
};
use spindrift_host::{CanvasDesc, Device, Options, Own, Picture, Rig, Work};

use crate::pictures::{MIXED, PATHS, check, shot_with_wall};
use crate::reference::{Reference, psnr};
use crate::render_pass::RenderPass;
use crate::spy::{self, spy};
use crate::support::*;

const FEW: [&str; 2] = ["emitter.0.bursts.0.count=60", "emitter.0.size=3"];

#[test]
fn core_13_with_no_optional_feature_and_12_with_extensions_both_work() {
    for api_version in [vk::API_VERSION_1_3, vk::API_VERSION_1_2] {
        let options = || Options { api_version, optional_features: false, ..Options::default() };
        for changes in [&[PATHS[0]][..], &[PATHS[2]], &["system.half_resolution=true", "emitter.0.size=6"]] {
            let file = parse(MIXED, changes);
            let mut scene = Scene::with(&file, options(), CanvasDesc::new(&file.preview, [96, 64]));
            let (picture, particles) = scene.shot(0.5);
            assert!(psnr(&picture.pixels, &Reference::new(&scene, &particles).pixels) > 35.0, "{changes:?}");
        }
        let (_silence, device) = open(options());
        let refused = Rig::new(&device, &parse(MIXED, &[PATHS[1]]), [8, 8]).err().unwrap();
        assert!(refused.to_string().contains("largePoints"));
    }
}

#[test]
fn any_colour_format_sample_count_and_depth_format_will_do() {
    use vk::{Format, SampleCountFlags as Samples};
    for path in PATHS {
        let mut scene = Scene::new(MIXED, &[path, FEW[0], FEW[1]]);
        for (color_format, depth_format, samples) in [
            (Format::R8G8B8A8_SRGB, Format::D16_UNORM, Samples::TYPE_1),
            (Format::R8G8B8A8_UNORM, Format::D32_SFLOAT_S8_UINT, Samples::TYPE_1),
            (Format::R16G16B16A16_SFLOAT, Format::D32_SFLOAT, Samples::TYPE_4),
        ] {
            let desc = CanvasDesc { color_format, depth_format, samples, ..scene.canvas.desc };
            scene.restart().set_canvas(desc).unwrap();
            let (picture, particles) = shot_with_wall(&mut scene, 10.0);
            let reference = Reference::with(&scene, &scene.camera(), &particles, |x, _| {
                if x < 40 { 10.0 } else { f64::INFINITY }
            });
            assert!(psnr(&picture.pixels, &reference.pixels) > 45.0, "{path} {color_format:?}");
        }
    }
}

/// Draws a frame with a camera and a target of the test's own.
fn shot_through(
    scene: &mut Scene,
    camera: &Camera,
    target: &TargetDesc,
) -> (Picture, Vec<spindrift::Particle>) {
    let drawn = scene.restart().submit(|rig, cmd| unsafe {
        rig.system.set_target(rig.view, target)?;
        rig.system.cmd_simulate(cmd, &Step::new(0.5))?;
        rig.canvas.scene(cmd, || {});
        rig.system.cmd_prepare(cmd, rig.view, camera, Some(rig.canvas.scene_depth()))?;
        Ok(rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, rig.view))?)
    });
    drawn.unwrap();
    (scene.picture().unwrap(), scene.particles())
}

#[test]
fn infinite_reversed_depth_flipped_viewports_and_left_hands_give_the_same_picture() {
    let (eye, fov) = (Vec3::new(1.0, 2.0, 10.0), 60_f32.to_radians());
    let view = rh::view::look_at_mat4(eye, Vec3::ZERO, Vec3::Y);
    let left_handed = Mat4::from_scale(Vec3::new(1.0, 1.0, -1.0)) * view;
    for path in PATHS {
        let mut scene = Scene::new(
            MIXED,
            &[path, "preview.reversed_z=true", "emitter.0.angle=25", "emitter.0.lighting=sphere"],
        );
        for (view, projection, flip_y) in [
            (view, rh::proj::vulkan::perspective_infinite_reverse(fov, 1.5, 0.1), false),
            (view, rh::proj::directx::perspective_infinite_reverse(fov, 1.5, 0.1), true),
            (left_handed, lh::proj::directx::perspective(fov, 1.5, 100.0, 0.1), true),
        ] {
            let mut target = scene.canvas.desc.target();
            target.flip_y = flip_y;
            let (picture, particles) = shot_through(
                &mut scene,
                &Camera::new(view.to_cols_array_2d(), projection.to_cols_array_2d()),
                &target,
            );
            Reference::new(&scene, &particles).assert_matches(&picture, 1.0, (path, flip_y));
        }
    }
}

#[test]
fn a_view_keeps_to_its_area_of_the_framebuffer() {
    for changes in PATHS.map(|path| [path, "emitter.0.soft=1"]) {
        let mut scene = Scene::sized(MIXED, &changes, [50, 40]);
        let (camera, mut target) = (scene.camera(), scene.canvas.desc.target());
        let mut seeded = spindrift::Playback::default();
        seeded.seed = Some(1);
        let mut draw = |scene: &mut Scene, offset| {
            target.area.offset = offset;
            let view = scene.restart_at(seeded).view;
            scene.system.set_target(view, &target).unwrap();
            let drawn = scene.submit(|rig, cmd| unsafe {
                rig.system.cmd_simulate(cmd, &Step::new(0.5))?;
                rig.canvas.scene(cmd, || {});
                rig.system.cmd_prepare(cmd, view, &camera, Some(rig.canvas.scene_depth()))?;
                Ok(rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, view))?)
            });
            drawn.and_then(|()| scene.picture()).unwrap().pixels
        };
        let alone = draw(&mut scene, vk::Offset2D::default());
        for (index, pixel) in
            draw(&mut scene.resized([96, 64]), vk::Offset2D { x: 33, y: 7 }).into_iter().enumerate()
        {
            let (x, y) = ((index % 96).wrapping_sub(33), (index / 96).wrapping_sub(7));
            let expected = if x < 50 && y < 40 { alone[y * 50 + x] } else { [0.1, 0.2, 0.3, 1.0] };
            assert!(glam::Vec4::from(pixel).abs_diff_eq(expected.into(), 1e-3), "{changes:?} at {index}");
        }
    }
}

#[test]
fn a_classic_render_pass_will_do() {
    for path in PATHS {
        let mut scene = Scene::new(MIXED, &[path]);
        let (view, desc, pass) = (scene.view, scene.canvas.desc, RenderPass::new(&scene));
        let target = TargetDesc::dynamic(desc.color_format, desc.extent).in_render_pass(pass.pass.handle, 0);
        scene.system.set_target(view, &target).unwrap();
        pass.draw(&mut scene, 0.5);
        let (picture, particles) = (scene.picture().unwrap(), scene.particles());
        Reference::new(&scene, &particles).assert_matches(&picture, 0.5, path);
    }
}

#[test]
fn views_and_systems_can_be_resized_and_destroyed_with_three_frames_in_flight() {
    for path in PATHS {
        let mut scene = Scene::sized(MIXED, &[path, "emitter.0.life=100"], [200, 200]);
        for frame in 0..12 {
            let rig = &mut *scene;
            let mut target = rig.canvas.desc.target();
            target.area.extent = vk::Extent2D { width: 17 * frame, height: 200 - 9 * frame };
            match frame % 4 {
                1 => rig
                    .system
                    .remove_view(std::mem::replace(&mut rig.view, spindrift::ViewId::from_bits(0)))
                    .unwrap(),
                3 => {
                    rig.system = System::new(&rig.context, &rig.file.system).unwrap();
                    rig.effect = rig.system.add_effect(&rig.file.effect).unwrap();
                    rig.system.play(rig.effect, spindrift::Placement::default()).unwrap();
                }
                _ => rig.system.set_target(rig.view, &target).unwrap(),
            }
            if frame % 2 == 1 {
                rig.view = rig.system.add_view(&target).unwrap();
            }
            rig.frame(0.1, Work::Draw).unwrap();
        }
        check(&mut scene.resized([96, 64]), 0.5, path);
    }
}

/// One allocation for each block, at an offset, and filled with rubbish.
pub struct Ledger {
    device: Arc<Device>,
    blocks: Mutex<(u64, HashMap<u64, String>)>,
}

impl Ledger {
    pub fn new(device: &Arc<Device>) -> Self {
        Self { device: device.clone(), blocks: Mutex::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.lock().unwrap().1.is_empty()
    }
}

unsafe impl Allocator for Ledger {
    fn allocate(&self, request: &MemoryRequest) -> Result<MemoryBlock, vk::Result> {
        let (raw, offset) = (&self.device.raw, request.requirements.alignment);
        let info = vk::MemoryAllocateInfo::default().allocation_size(offset + request.requirements.size);
        unsafe {
            // Both test drivers have one memory type, which is all things at once.
            let memory = raw.allocate_memory(&info, None)?;
            let mapped = raw.map_memory(memory, offset, vk::WHOLE_SIZE, Default::default())?.cast::<u8>();
            mapped.write_bytes(0xcd, request.requirements.size as usize);
            let (next, blocks) = &mut *self.blocks.lock().unwrap();
            *next += 1;
            blocks.insert(*next, request.name.to_owned());
            Ok(MemoryBlock::new(
                memory,
                offset,
                if request.usage == MemoryUse::Device { std::ptr::null_mut() } else { mapped },
                *next,
            ))
        }
    }

    fn free(&self, block: MemoryBlock) {
        self.blocks.lock().unwrap().1.remove(&block.token).unwrap();
        unsafe { self.device.raw.free_memory(block.memory, None) };
    }
}

#[test]
fn the_hosts_allocator_and_pipeline_cache_are_used_and_no_memory_is_taken_to_be_zero() {
    let (_silence, device) = open(Options::default());
    let ledger = Arc::new(Ledger::new(&device));
    let cache = Own::new(
        &device,
        unsafe { device.raw.create_pipeline_cache(&Default::default(), None) },
        ash::Device::destroy_pipeline_cache,
    )
    .unwrap();
    let setups = [
        &[PATHS[0]][..],
        &[PATHS[2], SOURCES[1]],
        &["system.sort=radix", "system.source=stateless"],
        &["system.sort=odd-even", "system.sort_passes=all"],
        &["system.sort_by=cell"],
        &["system.draw=splat", "emitter.0.blend=add", "system.source=stream"],
    ];
    for changes in setups {
        let context = spy::context(&device, |desc| {
            (desc.allocator, desc.pipeline_cache) = (Some(ledger.clone() as Arc<dyn Allocator>), cache.handle)
        })
        .unwrap();
        let file = parse(MIXED, changes);
        let mut rig = Rig::with(&device, context, &file, CanvasDesc::new(&file.preview, [96, 64])).unwrap();
        let particles = rig.frame_with_particles(0.5, Work::Draw).unwrap();
        assert!(
            particles.len() == 300
                && ledger.blocks.lock().unwrap().1.values().any(|name| name == "sprite paints")
        );
        Reference::new(&rig, &particles).assert_matches(&rig.picture().unwrap(), 0.5, changes);
    }
    assert!(ledger.is_empty());
    assert_eq!(spy(|spy| spy.pipeline_caches.clone()), [cache.handle].into());
}

#[test]
fn host_fed_sprites_from_several_threads_take_every_sort_and_path_in_pixel_coordinates() {
    let looks = "[[emitter]]\nsprite = 'square'\n[[emitter]]\nsprite = 'square'\nblend = 'add'\ncolor = [1, 1, 0.5, 1]";
    for changes in [
        &[PATHS[1], "system.sort=radix"][..],
        &[PATHS[2]],
        &["system.sort=bitonic"],
        &["system.sort=odd-even", "system.sort_passes=all"],
    ] {
        let mut scene = Scene::new(looks, changes);
        let mut desc: SystemDesc = scene.file.system.clone();
        (desc.source, desc.capacity) = (spindrift::Source::Host, 10);
        let mut system = System::new(&scene.context, &desc).unwrap();
        let (effect, view) = (
            system.add_effect(&scene.file.effect).unwrap(),
            system.add_view(&scene.canvas.desc.target()).unwrap(),
        );
        let mut batches = [SpriteBatch::new(effect, 3), SpriteBatch::new(effect, 1)];
        batches[1].emitter = 1;
        let sprites = [
            vec![
                FedSprite::new([20.0, 10.0, 1.0], 8.0, 0.0, [1.0, 0.0, 0.0, 1.0]),
                FedSprite::new([24.0, 10.0, 0.0], 8.0, 0.0, [0.0, 1.0, 0.0, 1.0]),
                FedSprite::new([f32::NAN; 3], 8.0, 0.0, [1.0; 4]),
            ],
            vec![FedSprite::new([60.0, 40.0, 0.0], 20.0, 45.0, [1.0; 4])],
        ];
        for frame in 0..5 {
            let drawn = scene.submit(|rig, cmd| unsafe {
                // The last frame is not fed, and shows the one before.
                let slices = if frame < 4 { system.feed(&batches)? } else { Vec::new() };
                std::thread::scope(|threads| {
                    slices
                        .into_iter()
                        .zip(&sprites)
                        .for_each(|(slice, sprites)| drop(threads.spawn(|| slice.copy_from_slice(sprites))))
                });
                system.cmd_simulate(cmd, &Step::new(0.0))?;
                rig.canvas.scene(cmd, || {});
                system.cmd_prepare(
                    cmd,
                    view,
                    &Camera::pixels(rig.canvas.desc.extent),
                    Some(rig.canvas.scene_depth()),
                )?;
                Ok(rig.canvas.blend(cmd, || system.cmd_draw(cmd, view))?)
            });
            drawn.unwrap();
        }
        let picture = scene.picture().unwrap();
        let colors = [(15, 6), (16, 6), (23, 13), (24, 13), (24, 14), (71, 40), (69, 49)]
            .map(|(x, y)| picture.pixels[y * 96 + x][..3].to_vec());
        let (black, red, green) = ([0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]);
        assert_eq!(colors, [black, red, red, green, black, [1.0, 1.0, 0.5], black], "{changes:?}");
        assert!(
            system.feed(&[SpriteBatch::new(effect, 11)]).unwrap_err().to_string().contains("capacity of 10")
        );
    }
}
