//! One effect in hosts with other axes and units. Each host's numbers are written out here, and not taken from the library.

use glam::camera::{lh, rh};
use glam::{Mat4, Quat, Vec3};
use spindrift::effect::{Fog, Lights, PointLight};
use spindrift::{Camera, FedSprite, HostMesh, Placement, Source, SpriteBatch, System};

use super::*;
use crate::kin::largest_difference;
use crate::kin::meshes::handed_over;

struct Host {
    settings: [&'static str; 3],
    unit: f32,
    is_left_handed: bool,
    /// From an effect's axes to its own.
    axes: fn(Vec3) -> Vec3,
}

const fn host(settings: [&'static str; 3], unit: f32, is_left_handed: bool, axes: fn(Vec3) -> Vec3) -> Host {
    Host { settings, unit, is_left_handed, axes }
}

const HOSTS: [Host; 4] = [
    host(["system.up=y", "system.handedness=right", "system.unit=1"], 1.0, false, |v| v),
    host(["system.up=z", "system.handedness=right", "system.unit=100"], 100.0, false, |v| {
        Vec3::new(v.x, -v.z, v.y)
    }),
    host(["system.up=y", "system.handedness=left", "system.unit=1"], 1.0, true, |v| {
        Vec3::new(v.x, v.y, -v.z)
    }),
    host(["system.up=z", "system.handedness=left", "system.unit=100"], 100.0, true, |v| {
        Vec3::new(v.x, v.z, v.y)
    }),
];

impl Host {
    fn point(&self, point: impl Into<Vec3>) -> Vec3 {
        (self.axes)(point.into()) * self.unit
    }

    fn camera(&self) -> Camera {
        let (eye, target, up) =
            (self.point([2.0, 3.0, 7.0]), self.point([0.5, 1.0, 0.0]), self.point(Vec3::Y).normalize());
        let (near, far) = (0.1 * self.unit, 100.0 * self.unit);
        match self.is_left_handed {
            true => camera_of(
                lh::view::look_at_mat4(eye, target, up),
                lh::proj::vulkan::perspective(1.0, 4.0 / 3.0, near, far),
            ),
            false => camera_of(
                rh::view::look_at_mat4(eye, target, up),
                rh::proj::vulkan::perspective(1.0, 4.0 / 3.0, near, far),
            ),
        }
    }

    fn placement(&self, position: [f32; 3], angle: f32) -> Placement {
        let axis = (self.axes)(Vec3::new(1.0, 2.0, 3.0).normalize());
        let rotation = Quat::from_axis_angle(axis, if self.is_left_handed { -angle } else { angle });
        Placement::at(self.point(position).into()).rotated(rotation.into())
    }
}

const EFFECT: &str = "[[emitter]]\nname = 'smoke'\nrate = 30\nshape = { type = 'box', size = [3, 1, 2] }\ndirection = [1, 2, 1]\n\
    speed = 4\nspread = 40\nlife = 2\nsize = 0.9\nlighting = 'sphere'\nreport = 'collision'\n\
    [[emitter]]\nname = 'rocks'\nrate = 6\nposition = [-2, 0, 1]\nspeed = 5\nspread = 50\nlife = 2\nsize = 0.7\nspin = 40\n\
    mesh = { file = 'wedge.obj' }\n\
    [[force]]\ntype = 'gravity'\n[[force]]\ntype = 'vortex'\nstrength = 3\n\
    [[collider]]\ntype = 'plane'\npoint = [0, -1, 0]\nbounce = 0.5\n\
    [[light]]\nposition = [1, 1, 2]\ncolor = [0, 9, 0]\nrange = 4\n";
/// It is not its own mirror image.
const WEDGE: &str = "v 0 0 0\nv 1 0 0\nv 0 2 0\nv 0.2 0.3 1.5\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";

#[test]
fn one_effect_gives_one_picture_whatever_the_hosts_up_axis_unit_and_handedness() {
    let mut first = None;
    for host in &HOSTS {
        let mut yard = studio(&host.settings);
        yard.put("wedge.obj", WEDGE.into());
        let scene = yard.play_as(EFFECT, host.placement([0.0, 1.0, -1.0], 0.3));
        let (view, instance, effect) = (scene.view, scene.instance, scene.effect);
        let mut lights = Lights::default();
        lights.sun_direction = (host.axes)(Vec3::new(-1.0, 2.0, 3.0)).into();
        lights.points = vec![PointLight::new(host.point([-1.0, 2.0, 2.0]).into(), [9.0, 0.0, 0.0])];
        lights.points[0].range = Some(5.0 * host.unit);
        scene.system.set_lights(&lights).unwrap();
        let mut fog = Fog::new([0.1, 0.2, 0.9], 0.1 / host.unit);
        (fog.height_falloff, fog.height) = (0.4 / host.unit, host.unit);
        scene.system.set_fog(view, Some(&fog)).unwrap();
        scene.system.set_bounds(instance, Some(9.0 * host.unit), false).unwrap();

        for step in 1..8 {
            scene
                .system
                .move_to(instance, host.placement([0.1 * step as f32, 1.0, -1.0], 0.3 + 0.05 * step as f32))
                .unwrap();
            scene.shot_with(0.2, &host.camera());
        }
        scene.system.shift_origin(host.point([0.5, 0.25, -0.5]).into()).unwrap();
        let (picture, particles) = scene.shot_with(0.1, &host.camera());
        let events: Vec<_> = scene.system.events().collect();
        scene.system.set_host_mesh(effect, "rocks", Some(HostMesh::new(3))).unwrap();
        let rock = handed_over(scene).1.into_iter().max_by(|a, b| a.lived.total_cmp(&b.lived)).unwrap();
        let to_world =
            Mat4::from_cols_array_2d(&[rock.rows[0], rock.rows[1], rock.rows[2], [0.0, 0.0, 0.0, 1.0]])
                .transpose();

        let mut vectors: Vec<Vec3> =
            particles.iter().flat_map(|found| [found.position, found.velocity]).map(Vec3::from).collect();
        for event in &events {
            vectors.extend([
                event.position.into(),
                event.velocity.into(),
                Vec3::from(event.normal) * host.unit,
            ]);
        }
        vectors.extend([to_world.transform_point3(host.point([0.2, 0.3, 1.5])), rock.velocity.into()]);
        let (expected_picture, expected) = first.get_or_insert_with(|| (picture.clone(), vectors.clone()));
        assert!(events.len() > 3 && picture.pixels.iter().filter(|pixel| pixel[2] > 0.05).count() > 1000);
        assert!(largest_difference(&picture, expected_picture) < 0.01, "{:?}", host.settings);
        assert_eq!(vectors.len(), expected.len());
        for (&found, &expected) in vectors.iter().zip(&*expected) {
            assert!(
                found.distance(host.point(expected)) < 1e-3 * host.unit,
                "{:?}: {found} {expected}",
                host.settings
            );
        }
    }
}

#[test]
fn fed_sprites_are_in_the_hosts_axes_and_unit() {
    let mut first = None;
    for host in [&HOSTS[0], &HOSTS[3]] {
        let mut yard = studio(&host.settings);
        let scene = &mut yard.scene;
        let mut desc = scene.file.system.clone();
        desc.source = Source::Host;
        scene.system = System::new(&scene.context, &desc).unwrap();
        let target = scene.canvas.desc.target();
        scene.view = scene.system.add_view(&target).unwrap();
        let effect = scene.system.add_effect(&parse(&square("size = 1"), &[]).effect).unwrap();
        let position = host.point([1.0, 2.0, 3.0]);
        scene.system.feed(&[SpriteBatch::new(effect, 1)]).unwrap()[0][0] =
            FedSprite::new(position.into(), host.unit, 20.0, [1.0; 4]);
        let (picture, particles) = scene.shot_with(0.0, &host.camera());
        assert!(position.distance(particles[0].position.into()) < 1e-5 * host.unit);
        assert!(picture.pixels.iter().filter(|pixel| pixel[0] > 0.5).count() > 300);
        assert!(largest_difference(&picture, first.get_or_insert_with(|| picture.clone())) < 0.01);
    }
}

#[test]
fn a_scale_in_the_view_matrix_changes_nothing_that_the_projection_undoes() {
    let mut yard = studio(&[]);
    let scene = yard.play(&emitter(&format!("{ONE}; size = 3; lighting = 'sphere'; near_fade = [0, 12]")));
    let view = rh::view::look_at_mat4(Vec3::new(1.0, 2.0, 7.0), Vec3::ZERO, Vec3::Y);
    for projection in [
        rh::proj::vulkan::perspective(1.0, 1.3, 0.1, 99.0),
        rh::proj::vulkan::orthographic(-4.0, 4.0, -3.0, 3.0, 0.1, 99.0),
    ] {
        let (plain, _) = scene.shot_with(0.1, &camera_of(view, projection));
        assert!(plain.pixels.iter().filter(|pixel| pixel[0] > 0.01).count() > 900);
        for scale in [Vec3::splat(75.0), Vec3::splat(0.01), Vec3::new(3.0, 3.0, 1.0)].map(Mat4::from_scale) {
            let (scaled, _) = scene.shot_with(0.0, &camera_of(scale * view, projection * scale.inverse()));
            assert!(largest_difference(&plain, &scaled) < 0.004, "{scale}");
        }
    }
}
