//! Colour attachments besides the first: motion vectors, coverage, and those that are left alone.

use glam::camera::rh;
use glam::{Mat4, Vec2, Vec3};
use spindrift::ash::vk;
use spindrift::{Draw, Output, Placement, TargetDesc};
use spindrift_host::{Canvas, CanvasDesc, Options, Use, barrier};

use super::*;

const SIZE: Vec2 = Vec2::new(128.0, 96.0);
const FORMAT: vk::Format = vk::Format::R32G32B32A32_SFLOAT;
/// What the host has drawn into each extra attachment.
const BEFORE: [f32; 4] = [0.25, -0.5, 0.75, 1.0];
const ALL: [Output; 3] = [Output::Coverage, Output::Nothing, Output::MotionVectors];

/// A host whose pass has more canvases than its own, and no depth.
struct Pass {
    extras: Vec<Canvas>,
    yard: Yard,
}

fn target_with(outputs: &[Output], extent: vk::Extent2D) -> TargetDesc {
    outputs.iter().fold(TargetDesc::dynamic(FORMAT, extent), |target, &output| {
        target.with_attachment(FORMAT, output).unwrap()
    })
}

impl Pass {
    fn new(changes: &[&str], outputs: &[Output]) -> Self {
        let mut yard = flat_studio(changes);
        let rig = &mut *yard.scene;
        let desc = CanvasDesc { background: BEFORE, ..rig.canvas.desc };
        rig.system.set_target(rig.view, &target_with(outputs, desc.extent)).unwrap();
        Self { extras: outputs.iter().map(|_| Canvas::new(&rig.device, desc).unwrap()).collect(), yard }
    }

    /// The pictures of all its attachments.
    fn frame(&mut self, dt: f32, camera: &Camera) -> Vec<Picture> {
        let buffers = self.yard.scene.submit(|rig, cmd| unsafe {
            rig.system.cmd_simulate(cmd, &Step::new(dt))?;
            rig.system.cmd_prepare_meshes(cmd, rig.view, camera)?;
            rig.system.cmd_prepare(cmd, rig.view, camera, None)?;
            let canvases: Vec<_> = std::iter::once(&rig.canvas).chain(&self.extras).collect();
            canvases.iter().for_each(|canvas| canvas.scene(cmd, || {}));
            barrier(&rig.device, cmd, Use::COLOR, Use::COLOR);
            let attachment = vk::RenderingAttachmentInfo::default()
                .image_layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL);
            let colors: Vec<_> =
                canvases.iter().map(|canvas| attachment.image_view(canvas.color.view.handle)).collect();
            let info = vk::RenderingInfo::default().render_area(rig.canvas.desc.extent.into()).layer_count(1);
            rig.device.cmd_begin_rendering(cmd, &info.color_attachments(&colors));
            rig.system.cmd_draw_meshes(cmd, rig.view)?;
            rig.system.cmd_draw(cmd, rig.view)?;
            rig.device.cmd_end_rendering(cmd);
            canvases.iter().map(|canvas| canvas.download(cmd)).collect::<Result<Vec<_>, _>>()
        });
        self.yard.scene.finish().unwrap();
        buffers.unwrap().into_iter().map(|buffer| self.yard.scene.canvas.decode(buffer)).collect()
    }
}

/// A view and its projection, which are moving.
fn lens_at(frame: u32) -> [Mat4; 2] {
    let time = frame as f32;
    let view = rh::view::look_at_mat4(
        Vec3::new(0.3 * time, 0.2 * time, 7.0 - 0.4 * time),
        Vec3::X * -0.1 * time,
        Vec3::Y,
    );
    [view, rh::proj::vulkan::perspective(1.0 + 0.02 * time, 4.0 / 3.0, 0.1, 100.0)]
}

/// From 0 to 1.
fn on_screen([view, projection]: [Mat4; 2], point: Vec3) -> Vec2 {
    (projection * view).project_point3(point).truncate() * 0.5 + 0.5
}

/// Holds each pixel that one flat thing covers against its motion and the camera's. `normal` is that of its plane, if it
/// does not face the camera.
fn check_motion(pass: &mut Pass, keys: &str, normal: Option<Vec3>) {
    let text = emitter(&format!("{ONE}; size = 2; direction = [1, 1, 0.5]; speed = 3; {keys}")) + GRAVITY;
    let scene = pass.yard.play(&text);
    let (view, instance, source) = (scene.view, scene.instance, scene.file.system.source);
    let scale = Vec2::new(-2.0, 96.0);
    scene.system.set_motion_scale(view, scale.into()).unwrap();
    let mut origin = Vec3::ZERO;
    let mut last = None;
    for frame in 0..5 {
        let system = &mut pass.yard.scene.system;
        if keys.contains("follow") {
            system
                .move_to(instance, Placement::at((Vec3::NEG_X * 0.4 * frame as f32 - origin).into()))
                .unwrap();
        }
        if frame == 2 {
            origin = Vec3::new(5.0, -3.0, 1.0);
            system.shift_origin(origin.into()).unwrap();
        }
        system.set_paused(instance, frame == 4).unwrap();
        let jitter = Vec2::new(0.4, -0.3) * (frame as f32 - 1.5);
        system.set_jitter(view, jitter.into()).unwrap();
        let lens @ [to_view, projection] = lens_at(frame);
        let jittered = Mat4::from_translation((2.0 * jitter / SIZE).extend(0.0)) * projection;
        let pictures = pass.frame(0.1, &camera_of(to_view * Mat4::from_translation(origin), jittered));
        let position = Vec3::from(pass.yard.scene.particles()[0].position) + origin;

        let Some((last_lens, last_position)) = last.replace((lens, position)) else { continue };
        let normal = normal.unwrap_or(to_view.row(2).truncate());
        let eye = to_view.inverse().w_axis.truncate();
        let covered: Vec<_> = (0..128 * 96).filter(|&index| pictures[1].pixels[index][0] == 1.0).collect();
        assert!(covered.len() > 300, "{source} {keys}: {}", covered.len());
        for index in covered {
            let now = (Vec2::new((index % 128) as f32, (index / 128) as f32) + 0.5 - jitter) / SIZE;
            let ray = (projection * to_view).inverse().project_point3((now * 2.0 - 1.0).extend(0.5)) - eye;
            let point = eye + ray * ((position - eye).dot(normal) / ray.dot(normal));
            let expected = on_screen(last_lens, point - position + last_position) - now;
            let found = Vec2::from_slice(&pictures[3].pixels[index]) / scale;
            assert!(
                ((found - expected) * SIZE).length() < 0.03,
                "{source} {keys} in frame {frame}: {found} is not {expected}"
            );
        }
    }
}

#[test]
fn motion_vectors_match_the_projected_motion_of_the_particle_and_the_camera() {
    let mut pass = Pass::new(&[], &ALL);
    pass.yard.put("pane.obj", "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n".into());
    check_motion(&mut pass, "sprite = 'square'; follow = 1", None);
    check_motion(
        &mut pass,
        "sprite = 'square'; facing = 'fixed'; axis = [1, 0, 2]; trail = { seconds = 0.1, width = 0 }",
        Some(Vec3::new(1.0, 0.0, 2.0)),
    );
    check_motion(&mut pass, "mesh = { file = 'pane.obj' }", Some(Vec3::Z));
    check_motion(
        &mut Pass::new(&["system.source=stream", "system.draw=points", "system.sort=odd-even"], &ALL),
        "sprite = 'square'",
        None,
    );
    check_motion(
        &mut Pass::new(&["system.source=stateless"], &ALL),
        "sprite = 'square'; blend = 'add'",
        None,
    );
}

#[test]
fn each_of_many_sorted_sprites_gets_its_own_motion_and_outputs_blend_by_its_share() {
    let mut pass = Pass::new(&[], &ALL);
    let moving = |keys: &str| square(&format!("size = 1; direction = [1, 0, 0]; {keys}"));
    let text = moving("position = [-3, 2, 3]; speed = 1; angle = 1")
        + &moving("position = [-3, 0, 1]; speed = 2; color = [1, 1, 1, 0.5]")
        + &moving("position = [0, 2, 2]; speed = -1; blend = 'add'; color = [0.1, 0.5, 0.2, 0.5]")
        + &moving("position = [0, 0, 0]; speed = 1; blend = 'multiply'; color = [0, 0, 0]");
    let camera = pass.yard.play(&text).camera();
    // In its first frame a particle goes by its velocity.
    for _ in 0..2 {
        let pictures = pass.frame(0.1, &camera);
        for (x, y, speed, share) in [
            (-3.0, 2.0, 1.0, 1.0),
            (-3.0, 0.0, 2.0, 0.5),
            (0.0, 2.0, -1.0, 0.25),
            (0.0, 0.0, 1.0, 0.0),
            (3.0, 0.0, 0.0, 0.0),
        ] {
            let before = Vec4::from(BEFORE);
            let coverage = before.with_x(share + (1.0 - share) * before.x);
            let motion = before.lerp(Vec4::new(-speed * 0.1 / 8.0, 0.0, before.z, before.w), share);
            assert!(
                coverage.abs_diff_eq(at(&pictures[1], x, y).into(), 1e-4),
                "{x} {y}: {:?}",
                at(&pictures[1], x, y)
            );
            assert!(
                motion.abs_diff_eq(at(&pictures[3], x, y).into(), 1e-4),
                "{x} {y}: {:?}",
                at(&pictures[3], x, y)
            );
        }
        assert!(pictures[2].pixels.iter().all(|&pixel| pixel == BEFORE));
    }
}

#[test]
fn every_path_leaves_other_attachments_alone_and_one_output_needs_no_other() {
    for (path, output) in [
        (TILED, Output::Nothing),
        (SPLAT, Output::Nothing),
        (QUADS, Output::Coverage),
        (QUADS, Output::MotionVectors),
    ] {
        let mut pass = Pass::new(&[path], &[output]);
        let camera =
            pass.yard.play(&square("size = 0.125; blend = 'add'; position = [0.0625, 0.0625, 0]")).camera();
        let pictures = pass.frame(0.1, &camera);
        assert_eq!(color_at(&pictures[0], 0.06, 0.06), DVec3::ONE, "{path}");
        let changed = pictures[1].pixels.iter().filter(|&&pixel| pixel != BEFORE).count();
        assert_eq!(changed, if output == Output::Nothing { 0 } else { 4 }, "{path} {output:?}");
    }
}

#[test]
fn what_cannot_write_an_output_says_so_and_auto_keeps_to_quads() {
    let (_silence, device) = open(Options::default());
    let extent = vk::Extent2D { width: 8, height: 8 };
    let refusal = |context: &spindrift::Context, change: &str, target: TargetDesc| {
        let mut system = spindrift::System::new(context, &parse("", &[change]).system).unwrap();
        system.add_view(&target).unwrap_err().to_string()
    };
    let full = context(&device);
    let unorm = TargetDesc::dynamic(FORMAT, extent)
        .with_attachment(vk::Format::R8G8_UNORM, Output::MotionVectors)
        .unwrap();
    for (change, target, words) in [
        (TILED, target_with(&ALL, extent), "draw = \"tiled\" writes no motion vectors"),
        (SPLAT, target_with(&[Output::Coverage], extent), "draw = \"splat\" writes no"),
        ("system.half_resolution=true", target_with(&ALL, extent), "half_resolution writes no"),
        (QUADS, target_with(&[Output::Coverage; 2], extent), "two colour attachments take Coverage"),
        (QUADS, unorm, "not R8G8_UNORM"),
    ] {
        assert!(refusal(&full, change, target).contains(words), "{words}");
    }
    let plain =
        crate::spy::context(&device, |desc| desc.enabled_features.independent_blend = vk::FALSE).unwrap();
    assert!(refusal(&plain, QUADS, target_with(&[Output::Nothing], extent)).contains("independentBlend"));
    assert!(target_with(&[Output::Nothing; 7], extent).with_attachment(FORMAT, Output::Nothing).is_err());

    let mut pass = Pass::new(&[], &ALL);
    let scene = &mut pass.yard.scene;
    let file = parse(&emitter("bursts = [{ count = 9000 }]; blend = 'add'; size = 0.05"), &[]);
    scene.system = spindrift::System::new(&scene.context, &file.system).unwrap();
    let target = target_with(&ALL, scene.canvas.desc.extent);
    scene.view = scene.system.add_view(&target).unwrap();
    scene.add_and_play(&file.effect, Placement::default());
    let camera = scene.camera();
    pass.frame(0.1, &camera);
    let statistics = pass.yard.scene.view_statistics();
    assert_eq!((statistics.draw, statistics.visible), (Draw::Quads, 9000));
}
