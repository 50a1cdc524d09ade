//! Bad input gets an error that names its cause, and the system goes on.

use glam::{Mat4, Vec3};
use spindrift::ash::vk;
use spindrift::assets::Asset;
use spindrift::effect::{Lights, Source};
use spindrift::{
    Camera, EffectId, FedSprite, InstanceId, Placement, Playback, SpriteBatch, Step, System, SystemDesc,
    ViewId,
};
use spindrift_host::Work;

use crate::pictures::{MIXED, check};
use crate::support::*;

#[track_caller]
fn refused<T, E: std::fmt::Display>(result: Result<T, E>, cause: &str) {
    let message = result.err().expect(cause).to_string();
    assert!(message.contains(cause), "{message:?} does not say {cause:?}");
}

#[test]
fn huge_deep_and_endless_files_are_refused() {
    let deep = 200_000;
    for (text, cause) in [
        (format!("a = {}", "[".repeat(deep)), "recurs"),
        (format!("a = {}", "{ a = ".repeat(deep / 2)), "recurs"),
        (format!("{}a = 1", "a.".repeat(deep)), "recurs"),
        (format!("[{}a]", "a.".repeat(deep)), "recurs"),
        ("#".repeat(1 << 20), "at most 1 MiB"),
        ("[[emitter]]\nsprite = { file = 'a.png' }\n".repeat(20_000), "the limit is 256"),
        ((0..50_000).map(|index| format!("k{index} = 1\n")).collect(), "unknown key"),
        ("\"\\u001b[2J\" = 1".to_owned(), "\u{fffd}[2J: unknown key"),
        (
            "[system]\nprewarm = 1e6\n[[emitter]]\nlife = 1e6\n[[collider]]\ntype = 'plane'".to_owned(),
            "3333 s would fit",
        ),
    ] {
        refused(try_parse(&text, &[]), cause);
    }
    refused(try_parse("", &[&format!("{}a=1", "a.".repeat(deep))]), "that is no key");
}

#[test]
fn an_image_that_claims_a_huge_size_or_is_cut_short_is_refused() {
    let mut huge = Vec::new();
    png::Encoder::new(&mut huge, 1 << 30, 1 << 30)
        .write_header()
        .unwrap()
        .write_chunk(png::chunk::IDAT, &[0; 9])
        .unwrap();
    refused(Asset::decode("a.png".as_ref(), &huge), "larger than 8192");
    let whole = png_file(image::GrayImage::from_fn(40, 40, |x, y| [(x * y) as u8].into()));
    for length in [0, 7, 20, whole.len() / 2] {
        refused(Asset::decode("a.png".as_ref(), &whole[..length]), "a.png: cannot decode");
    }
}

#[test]
fn each_bad_argument_names_its_cause_and_changes_nothing() {
    let mut scene = Scene::new(MIXED, &[]);
    let (effect, instance, view, target) =
        (scene.effect, scene.instance, scene.view, scene.canvas.desc.target());
    let system = &mut scene.system;
    let playback = |change: fn(&mut Playback, f32), bad| {
        let mut playback = Playback::default();
        change(&mut playback, bad);
        playback
    };
    for bad in [f32::NAN, f32::NEG_INFINITY, -2e9] {
        refused(system.play(effect, Placement::at([0.0, bad, 0.0])), "position");
        refused(system.move_to(instance, Placement::default().scaled(bad)), "scale");
        refused(system.play(effect, playback(|playback, bad| playback.prewarm = Some(bad), bad)), "prewarm");
        refused(system.play(effect, playback(|playback, bad| playback.stop_at = Some(bad), bad)), "stop_at");
        refused(system.set_detail(instance, bad), "detail");
        refused(system.set_tint(instance, [1.0, bad, 1.0, 1.0]), "tint");
        refused(system.set_size(instance, bad), "size");
        refused(system.set_time_scale(instance, bad), "time scale");
        refused(system.set_bounds(instance, Some(bad), false), "radius");
        refused(system.set_rate(instance, "0", bad), "rate");
        refused(system.shift_origin([bad; 3]), "origin");
        let mut lights = Lights::default();
        lights.ambient[0] = bad;
        refused(system.set_lights(&lights), "lights.ambient");
    }
    refused(system.teleport(instance, Placement::default().rotated([0.0; 4])), "quaternion");
    refused(system.set_tint(instance, [2.0; 4]), "alpha");
    refused(system.set_bounds(instance, None, true), "needs a bounding radius");
    refused(system.seek(instance, 1.0), "stateless");
    refused(system.feed(&[]), "host-fed");
    refused(system.play(EffectId::from_bits(view.to_bits()), Placement::default()), "effect is gone");
    refused(system.stop(InstanceId::from_bits(0)), "instance is gone");
    refused(system.remove_view(ViewId::from_bits(u64::MAX)), "view is gone");
    let mut wide = target;
    wide.area.extent.width = 1 << 20;
    refused(system.set_target(view, &wide), "would fit");
    let mut compressed = target;
    compressed.attachments.color_format = vk::Format::BC1_RGB_UNORM_BLOCK;
    refused(system.add_view(&compressed), "cannot blend");

    let recorded = scene.submit(|rig, cmd| unsafe {
        refused(rig.system.cmd_draw(cmd, view), "cmd_prepare");
        for dt in [f32::NAN, f32::INFINITY, -0.1] {
            refused(rig.system.cmd_simulate(cmd, &Step::new(dt)), "a step must be");
        }
        rig.record(cmd, 0.0, Work::Prepare)?;
        let Camera { view: eye, projection, .. } = rig.camera();
        let flat = Mat4::from_scale(Vec3::new(1.0, 0.0, 1.0)).to_cols_array_2d();
        for (camera, cause) in [
            (Camera::new(flat, projection), "singular"),
            (Camera::new(eye, [[0.0; 4]; 4]), "singular"),
            (Camera::new([[f32::NAN; 4]; 4], projection), "NaN"),
            (
                Camera::new(Mat4::from_cols_array_2d(&eye).transpose().to_cols_array_2d(), projection),
                "transposed",
            ),
        ] {
            refused(rig.system.cmd_prepare(cmd, view, &camera, Some(rig.canvas.scene_depth())), cause);
        }
        Ok(())
    });
    recorded.unwrap();
    check(&mut scene, 0.5, "after the errors");
    assert_eq!(scene.statistics().instances, 1);
}

#[test]
fn a_capacity_beyond_the_device_is_told_one_that_fits() {
    let (_silence, device) = open(Default::default());
    let target = spindrift::TargetDesc::dynamic(vk::Format::R8G8B8A8_UNORM, vk::Extent2D::default());
    // Whatever the driver, it is said to bind as little as Vulkan allows.
    crate::spy::spy(|spy| spy.storage_buffer_range = Some(1 << 27));
    let context = crate::spy::context(&device, |_| {}).unwrap();
    for (source, capacity) in
        [(Source::Pool, 16_000_000), (Source::Stream, 16_000_000), (Source::Stateless, 8_000_000)]
    {
        let attempt = |capacity| {
            let mut desc = SystemDesc::pool(capacity);
            (desc.source, desc.draw) = (source, spindrift::Draw::Quads);
            System::new(&context, &desc)?.add_view(&target)
        };
        let message = attempt(capacity).unwrap_err().to_string();
        let fits =
            message.strip_suffix(" would fit").and_then(|rest| rest.rsplit(' ').next()).expect(&message);
        assert!(
            attempt(fits.parse().unwrap()).is_ok() && attempt(fits.parse::<u32>().unwrap() + 20_000).is_err(),
            "{message}"
        );
        unsafe { context.begin_frame(source as u64 + 1, Some(source as u64)) };
    }
}

#[test]
fn fed_sprites_that_are_not_finite_are_not_drawn_on_any_path() {
    for path in ["system.draw=quads", "system.draw=tiled", "system.draw=splat"] {
        let mut scene =
            Scene::new("[[emitter]]\nsprite = 'square'\nblend = 'add'", &[path, "system.capacity=9"]);
        let rig = &mut *scene;
        rig.file.system.source = Source::Host;
        rig.system = System::new(&rig.context, &rig.file.system).unwrap();
        let effect = rig.system.add_effect(&rig.file.effect).unwrap();
        rig.view = rig.system.add_view(&rig.canvas.desc.target()).unwrap();
        let (nan, white) = (f32::NAN, [1.0; 4]);
        rig.system.feed(&[SpriteBatch::new(effect, 8)]).unwrap()[0].copy_from_slice(&[
            FedSprite::new([0.0; 3], 0.5, 0.0, [0.25, 0.25, 0.25, 1.0]),
            FedSprite::new([nan; 3], 1.0, 0.0, white),
            FedSprite::new([f32::INFINITY, 0.0, 0.0], 1.0, 0.0, white),
            FedSprite::new([0.0; 3], nan, 0.0, white),
            FedSprite::new([0.0; 3], f32::INFINITY, 0.0, white),
            FedSprite::new([0.0; 3], -1.0, 0.0, white),
            FedSprite::new([0.0; 3], 1.0, nan, white),
            FedSprite::new([0.0; 3], 1.0, 0.0, [nan; 4]),
        ]);
        let pixels = scene.shot(0.0).0.pixels;
        assert!(
            pixels.iter().all(|pixel| (0.0..=0.25).contains(&pixel[0])) && pixels[32 * 96 + 48][0] == 0.25,
            "{path}"
        );
        assert_eq!(scene.view_statistics().visible, 1, "{path}");
    }
}
