//! Spheres, boxes, height fields, distance fields and the depth buffer. `motion` has the planes.

use glam::{DQuat, DVec3};
use spindrift::ash::vk;
use spindrift::{CollisionDepth, Placement, Playback, SceneNormals, Step};
use spindrift_host::{Image, Work};

use crate::motion::RATES;
use crate::support::*;

const BULLET: &str = "[system]\ncapacity = 999\n[[emitter]]\nbursts = [{ count = 20 }]\nlife = 99\n";

/// A ramp that rises from -1 to 1 along X, and ignores Z.
fn ramp<T: image::Primitive + TryFrom<u32>>(white: u32) -> image::ImageBuffer<image::Luma<T>, Vec<T>> {
    image::ImageBuffer::from_fn(18, 3, |x, _| image::Luma([T::try_from(white / 17 * x).ok().unwrap()]))
}

#[test]
fn every_shape_reflects_about_its_normal_at_any_frame_rate() {
    let (ramp8, ramp16, ball) = (
        png_file(ramp::<u8>(255)),
        png_file(ramp::<u16>(65535)),
        vf_file(48, |p| [7.0 * (p.length() - 1.0)]),
    );
    let files = [("8.png", &ramp8[..]), ("16.png", &ramp16), ("ball.vf", &ball)];
    let on_ball = DVec3::new(0.6, 0.8, 0.0);
    let tilt = DQuat::from_rotation_z(30_f64.to_radians());
    let on_ramp = (DVec3::new(0.6, 0.3, 0.0), DVec3::new(-1.0, 2.0, 0.0).normalize());
    let heights =
        |file| format!("type = 'heightfield'\nfile = '{file}'\nmin = [-2, -1, -2]\nmax = [2, 1, 2]");
    let on_slab = DVec3::new(0.6, (0.5 + 0.3) / 30_f64.to_radians().cos(), 0.0);
    let cases = [
        ("type = 'sphere'\nradius = 1".to_owned(), (on_ball, on_ball), 1e-3),
        ("type = 'box'\nsize = [4, 1, 4]\nrotation = [0, 0, 30]".to_owned(), (on_slab, tilt * DVec3::Y), 1e-3),
        (heights("8.png"), on_ramp, 3e-3),
        (heights("16.png"), on_ramp, 3e-3),
        ("type = 'sdf'\nfile = 'ball.vf'\nmin = [-2, -2, -2]\nmax = [2, 2, 2]".to_owned(), (on_ball, on_ball), 0.15),
        ("type = 'depth'\n[preview]\neye = [0, 4, 3]\n[[preview.solid]]\ntype = 'box'\nsize = [4, 1, 4]\nrotation = [0, 0, 30]".to_owned(), (on_slab, tilt * DVec3::Y), 0.05),
    ];
    for (collider, (point, normal), tolerance) in cases {
        let velocity = -4.0 * DVec3::Y + 1.5 * 4.0 * normal.y * normal;
        let end = point + velocity * (1.0 - (3.0 - point.y) / 4.0);
        for (source, storage) in SOURCES.into_iter().zip([0.0, 0.02]) {
            let text = format!(
                "{BULLET}position = [0.6, 3, 0]\ndirection = [0, -1, 0]\nspeed = 4\n[[collider]]\n{collider}"
            );
            let mut scene = Scene::with_files(&text, &[source], &files);
            for hertz in RATES {
                for particle in scene.restart().run(1.0, hertz).particles() {
                    assert_close(
                        vector(particle.velocity),
                        velocity,
                        2.0 * (tolerance + storage),
                        (&collider, source, hertz),
                    );
                    assert_close(
                        vector(particle.position),
                        end,
                        tolerance + storage,
                        (&collider, source, hertz),
                    );
                }
            }
        }
    }
}

#[test]
fn nothing_tunnels_at_a_hundred_metres_a_second() {
    let spray = format!(
        "{BULLET}rate = 1500\ndirection = [1, 0, 0]\nspeed = 100\nspread = 0.2\n{GRAVITY}[[collider]]\n"
    );
    for source in SOURCES {
        for collider in [
            "type = 'box'\ncenter = [5, 0, 0]\nsize = [0.05, 99, 99]",
            "type = 'sphere'\ncenter = [5, 0, 0]\nradius = 0.2",
            "type = 'plane'\npoint = [5, 0, 0]\nnormal = [-1, 0, 0]",
        ] {
            let particles = Scene::new(&format!("{spray}{collider}"), &[source]).run(0.5, 30.0).particles();
            assert!(
                particles.len() == 770 && particles.iter().all(|particle| particle.position[0] < 5.0),
                "{source} {collider}"
            );
        }
    }
}

#[test]
fn no_particle_ends_a_step_inside_even_if_born_there() {
    let hills = image::ImageBuffer::from_fn(17, 17, |x, z| image::Luma([((x * 7 + z * 13) % 5 * 60) as u8]));
    let ground = |p: DVec3| {
        let at = (p + 4.0) * 2.0;
        let corner = |dx: u32, dz: u32| {
            f64::from(hills[((at.x as u32 + dx).min(16), (at.z as u32 + dz).min(16))].0[0]) / 255.0
        };
        let row = |dz| corner(0, dz) + (corner(1, dz) - corner(0, dz)) * at.x.fract();
        if p.x.abs().max(p.z.abs()) < 4.0 {
            p.y + 3.0 - (row(0) + (row(1) - row(0)) * at.z.fract())
        } else {
            1.0
        }
    };
    let text = format!(
        "{BULLET}rate = 300\nshape = {{ type = 'box', size = [6, 6, 6] }}\nspread = 360\nspeed = [0, 6]\n{GRAVITY}\
        [[collider]]\ntype = 'sphere'\ncenter = [-1.5, 0, 0]\nradius = 1\n[[collider]]\ntype = 'box'\ncenter = [1.5, 0, 0]\nsize = [1, 2, 3]\nrotation = [0, 0, 30]\n\
        [[collider]]\ntype = 'heightfield'\nfile = 'hills.png'\nmin = [-4, -3, -4]\nmax = [4, -2, 4]\nfriction = 0.1"
    );
    for (source, storage) in SOURCES.into_iter().zip([1e-6, 0.008]) {
        let mut scene = Scene::with_files(&text, &[source], &[("hills.png", &png_file(hills.clone()))]);
        for dt in [1.0 / 30.0, 1.0 / 240.0, 0.2].repeat(10) {
            for p in scene
                .frame_with_particles(dt, Work::Simulate)
                .unwrap()
                .iter()
                .map(|particle| vector(particle.position))
            {
                let in_box = (DQuat::from_rotation_z(-30_f64.to_radians()) * (p - 1.5 * DVec3::X)).abs()
                    - DVec3::new(0.5, 1.0, 1.5);
                let clearances = [
                    p.distance(-1.5 * DVec3::X) - 1.0,
                    in_box.max_element(),
                    ground(p).max(p.x.abs().max(p.z.abs()) - 4.0),
                ];
                assert!(
                    clearances.iter().all(|&clearance| clearance > -storage),
                    "{source}: {p} has {clearances:?}"
                );
            }
        }
    }
}

#[test]
fn a_moving_collider_strikes_what_stands_in_its_way() {
    let paddle = "[[collider]]\ntype = 'box'\ncenter = [-3.025, 0, 0]\nsize = [0.05, 1, 1]\n";
    for (source, tolerance) in SOURCES.into_iter().zip([1e-3, 0.05]) {
        let mut by_file = Scene::new(&format!("{BULLET}{paddle}velocity = [10, 0, 0]"), &[source]);
        let mut by_host = Scene::new(BULLET, &[source]);
        let paddle = by_host.system.add_effect(&parse(paddle, &[]).effect).unwrap();
        for hertz in [7.0, 30.0, 240.0] {
            let mut playback = Playback::default();
            playback.acts_on_all = true;
            let instance = by_host.restart().system.play(paddle, playback).unwrap();
            for frame in 1..=hertz as u32 {
                by_host
                    .system
                    .move_to(instance, Placement::at([10.0 * frame as f32 / hertz as f32, 0.0, 0.0]))
                    .unwrap();
                by_host.run(1.0 / hertz, hertz);
            }
            by_host.system.kill(instance).unwrap();
            for particle in [by_file.restart().run(1.0, hertz).particles(), by_host.particles()].concat() {
                assert_close(vector(particle.position), 15.0 * 0.7 * DVec3::X, tolerance, (source, hertz));
            }
        }
    }
}

#[test]
fn a_turntable_carries_what_lies_on_it() {
    let text = format!(
        "{BULLET}position = [1, 0, 0]\n{GRAVITY}[[collider]]\ntype = 'plane'\nfriction = 1\nangular_velocity = [0, 30, 0]"
    );
    let particle = &Scene::new(&text, &[]).run(3.0, 60.0).particles()[0];
    assert_close(vector(particle.position), -DVec3::Z, 0.03, "a quarter turn");
}

const LEDGE: &str = "[[collider]]\ntype = 'depth'\nthickness = 0.3\nbounce = 1\n[preview]\neye = [0, 0, 10]\northo_height = 4\n\
    [[preview.solid]]\ntype = 'box'\ncenter = [-5, 0, -1]\nsize = [10, 10, 2]\n[[preview.solid]]\ntype = 'plane'\npoint = [0, 0, -3]\nnormal = [0, 0, 1]";

#[test]
fn depth_normals_ignore_the_drop_at_an_edge_and_particles_pass_behind_the_thickness() {
    for order in ["preview.reversed_z=false", "preview.reversed_z=true"] {
        let row = "position = [-0.2, 0, 1]\nshape = { type = 'line', to = [0.2, 0, 1] }\ndirection = [0, 0, -1]\nspeed = 5\n";
        let particles =
            Scene::new(&format!("{BULLET}{row}{LEDGE}"), &[order, "emitter.0.bursts.0.count=200"])
                .run(1.0, 30.0)
                .particles();
        for particle in particles {
            assert_close(vector(particle.velocity), 5.0 * DVec3::Z, 0.05, order);
            assert_near(
                particle.position[2].into(),
                if particle.position[0] < 0.0 { 4.0 } else { -2.0 },
                0.02,
                order,
            );
        }
        let behind = "position = [1, 0, -1]\ndirection = [-1, 0, 0]\nspeed = 2\n";
        assert_near(
            Scene::new(&format!("{BULLET}{behind}{LEDGE}"), &[order]).run(1.0, 30.0).particles()[0].position
                [0]
            .into(),
            -1.0,
            1e-4,
            order,
        );
    }
}

#[test]
fn depth_collisions_take_normals_from_the_hosts_g_buffer() {
    bounce_off_a_normal("system.up=y", [0.8, 0.5, 0.9, 0.0], DVec3::new(4.8, 0.0, 1.4));
    bounce_off_a_normal("system.up=z", [0.8, 0.1, 0.5, 0.0], DVec3::new(4.8, -1.4, 0.0));
}

fn bounce_off_a_normal(up: &str, texel: [f32; 4], velocity: DVec3) {
    let mut scene = Scene::new(
        &format!("{BULLET}position = [-1, 0, 1]\ndirection = [0, 0, -1]\nspeed = 5\n{LEDGE}"),
        &[up],
    );
    let (usage, extent) =
        (vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST, scene.canvas.desc.extent);
    let image = Image::new(
        &scene.device,
        vk::Format::R8G8B8A8_UNORM,
        extent.into(),
        vk::SampleCountFlags::TYPE_1,
        usage,
    )
    .unwrap();
    scene.frame(0.0, Work::Prepare).unwrap();
    let stepped = scene.submit(|rig, cmd| unsafe {
        fill(rig, cmd, &image, texel);
        let mut depth =
            CollisionDepth::new(rig.canvas.scene_depth(), extent, rig.camera(), rig.canvas.desc.depth_order);
        depth
            .normals
            .insert(SceneNormals::new(image.view.handle, vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL))
            .unsigned = true;
        let mut step = Step::new(0.3);
        step.depth = Some(depth);
        Ok(rig.system.cmd_simulate(cmd, &step)?)
    });
    stepped.unwrap();
    assert_close(vector(scene.particles()[0].velocity), velocity, 0.1, up);
}
