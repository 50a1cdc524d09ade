//! Each hook changes a result by a known amount. `hooks.glsl` has their code.

use std::sync::LazyLock;

use glam::{Vec3, dvec3};
use spindrift::ash::vk;
use spindrift::{Context, Draw, Hooks, Placement};
use spindrift_host::{CanvasDesc, Options, Rig, UniformSet, Work};

use super::packs::compile;
use super::*;
use crate::kin::{SIZE, named};

static HOOKS: LazyLock<Hooks> = LazyLock::new(|| {
    let pack = compile(&[("hooks.glsl", include_str!("hooks.glsl"))], &["pool", "stream"]);
    Hooks::from_bytes(&pack.unwrap_or_else(|error| panic!("{error}"))).unwrap()
});
/// The hooks' uniform, at two dynamic offsets.
const UNIFORMS: [[f32; 4]; 2] = [[0.5, 0.25, 1.0, 0.2], [1.0, 1.0, 0.0, 0.0]];

/// Plays an effect in the flat view, in a context with the hooks.
fn play(text: &str, changes: &[&str], check: impl FnOnce(&mut Rig, &UniformSet)) {
    let (_silence, device) = open(Options::default());
    let set = UniformSet::new(&device, 2, &UNIFORMS).unwrap();
    let mut desc = device.context_desc();
    desc.hooks = Some(&HOOKS);
    assert!(unsafe { Context::new(&desc) }.err().unwrap().to_string().contains("hook_set_layout"));
    desc.hook_set_layout = set.layout();
    let changes = [&[FLAT_VIEW, "system.capacity=100"], changes].concat();
    let file = parse_with(text, &changes, &[("cube.obj", CUBE.as_bytes())]).unwrap();
    let context = unsafe { Context::new(&desc) }.unwrap();
    let mut rig = Rig::with(&device, context, &file, CanvasDesc::new(&file.preview, SIZE)).unwrap();
    unsafe { rig.system.set_hook_set(set.handle(), &[0]) };
    check(&mut rig, &set);
}

fn picture_after(rig: &mut Rig, dt: f32) -> Picture {
    rig.frame(dt, Work::Draw).unwrap();
    rig.picture().unwrap()
}

/// Born at (-3, -2, 0), it leaves with 1 m/s along Y, and is pushed by (1, 0.5, 2) m/s².
const PUSHED: &str = "material = 1; parameters = [-3, -2, 0, 2]; speed = 0.5";

fn pushed_after(seconds: f64) -> DVec3 {
    dvec3(-3.0, -2.0 + seconds, 0.0) + dvec3(1.0, 0.5, 2.0) * seconds * seconds / 2.0
}

#[test]
fn each_hook_changes_the_picture_by_a_known_amount_on_quads_tiles_and_splats() {
    // These are small enough to be splatted, and cover whole pixels.
    let speck = |keys: &str| square(&format!("blend = 'add'; size = 0.125; {keys}"));
    let lights = "[lights]\nambient = [0.125, 0.125, 0.125]\nsun_color = [1, 1, 1]\n";
    let shaded = "material = 4; lighting = 'tint'; parameters = [0, 0, 0.25, 0]";
    let text = speck(PUSHED)
        + &speck(&format!("{shaded}; position = [-1, 2, 0]"))
        + &speck(&format!("{shaded}; position = [1, 2, 0]"))
        + &speck(
            "material = 5; parameters = [1, 2, 0.25, 0.5]; color = [1, 1, 1, 0.5]; position = [2, 2, 0]",
        )
        + &speck("material = 6; parameters = [0, 0, 0, 0.25]; position = [3, 1, 2]")
        + &speck("material = 7; parameters = [0, 0, 0, 0.1]; position = [3, 0, 2]")
        + &speck("material = 8; position = [2, -1, 0]")
        + &speck("color = [0.1, 0.2, 0.3]; position = [2, -2, 0]")
        + lights;
    for (path, draw) in [(QUADS, Draw::Quads), (TILED, Draw::Tiled), (SPLAT, Draw::Splat)] {
        play(&text, &[path], |rig, set| {
            rig.system.set_profiling(true);
            rig.frame(1.0, Work::Simulate).unwrap();
            let picture = picture_after(rig, 1.0);
            for (x, y, expected) in [
                (pushed_after(2.0).x, pushed_after(2.0).y, DVec3::ONE),
                (-1.0, 2.0, dvec3(0.125, 0.125, 0.375)),
                (1.0, 2.0, dvec3(0.625, 0.625, 0.875)),
                (2.0, 2.0, dvec3(0.5, 0.5, 0.25) * 0.25),
                (3.0, 1.0, dvec3(3.0 + 1.0 / 32.0, 1.0 - 1.0 / 32.0, 2.0) / 4.0),
                (3.0, 0.0, dvec3(0.2, 0.8, 1.0)),
                (2.0, -1.0, dvec3(0.75, 0.75, 96.5 / 128.0)),
                (2.0, -2.0, dvec3(0.1, 0.2, 0.3)),
            ] {
                assert_close(color_at(&picture, x, y), expected, 2e-3, (path, x, y));
            }
            assert_eq!(picture.pixels.iter().filter(|pixel| pixel[..3] != [0.0; 3]).count(), 8 * 4, "{path}");
            assert_eq!(rig.system.view_statistics(rig.view).unwrap().draw, draw);

            rig.system.set_parameters(rig.instance, Some([1.0, 0.5, 1.0, 1.0])).unwrap();
            unsafe { rig.system.set_hook_set(set.handle(), &[UniformSet::STRIDE]) };
            assert_close(color_at(&picture_after(rig, 0.0), 2.0, 2.0), dvec3(0.5, 0.25, 0.0), 2e-3, path);
            rig.system.set_parameters(rig.instance, None).unwrap();
            assert_close(color_at(&picture_after(rig, 0.0), 2.0, 2.0), dvec3(0.25, 0.5, 0.0), 2e-3, path);

            assert!(rig.system.set_parameters(rig.instance, Some([f32::NAN; 4])).is_err());
            unsafe { rig.system.set_hook_set(vk::DescriptorSet::null(), &[]) };
            assert!(rig.frame(0.0, Work::Draw).unwrap_err().to_string().contains("set_hook_set"));
        });
    }
}

#[test]
fn a_shadow_falls_across_large_sprites_strips_and_meshes_in_the_hosts_axes() {
    let shaded = "material = 4; lighting = 'tint'; color = [1, 1, 1, 0.5]";
    let sprites = square(&format!("{shaded}; size = 2; position = [0, 2, 0]; erosion = 0.01"))
        + &square("material = 6; parameters = [0, 0, 0, 0.0025]; size = 1; position = [3, 1, -2]")
        + "[lights]\nambient = [0, 0, 0]\nsun_direction = [0, 0, -1]\nsun_color = [1, 1, 1]\n";
    let others = emitter(&format!(
        "{shaded}; bursts = [{{ count = 2 }}]; shape = {{ type = 'points', list = [[-1, 0, 0], [1, 0, 0]], even = true }}; size = 1; ribbon = true; sprite = 'square'"
    )) + &emitter(&format!(
        "{ONE}; material = 4; parameters = [0.5, 0, 0, 0]; size = 1; position = [0, -2, 0]; mesh = {{ file = 'cube.obj' }}"
    ));
    for (path, text) in [(QUADS, others + &sprites), (TILED, sprites)] {
        play(&text, &[path, "system.up=z", "system.handedness=left", "system.unit=100"], |rig, _| {
            let picture = picture_after(rig, 0.1);
            let mut expected = vec![
                (-0.1, 2.0, DVec3::ZERO),
                (0.1, 2.0, DVec3::splat(0.25)),
                // The host's Y is negative there.
                (3.0, 1.0, dvec3(3.0 + 1.0 / 32.0, 0.0, 1.0 - 1.0 / 32.0) / 4.0),
            ];
            if path == QUADS {
                // The cube's front has the host's +Y as its normal.
                expected.extend([
                    (-0.1, 0.0, DVec3::ZERO),
                    (0.1, 0.0, DVec3::splat(0.25)),
                    (0.1, -2.0, dvec3(0.5, 1.0, 0.0)),
                ]);
            }
            for (x, y, color) in expected {
                assert_close(color_at(&picture, x, y), color, 2e-3, (path, x, y));
            }
        });
    }
}

#[test]
fn hooks_move_every_kind_of_particle_and_their_nonsense_is_ignored() {
    let text = emitter(&format!("name = 'styled'; {ONE}; {PUSHED}; flatten = 1; follow = 1"))
        + &emitter(&format!("name = 'parent'; {ONE}; material = 3; position = [1, 0, 0]"))
        + &emitter(&format!(
            "name = 'child'; life = 10; {PUSHED}; from = {{ emitter = 'parent', on = 'birth' }}"
        ))
        + &emitter(&format!("name = 'sprung'; {ONE}; material = 2; parameters = [0, 1, 0, 9]"))
        + &emitter(&format!("name = 'stopped'; {ONE}; {PUSHED}"))
        + "[[collider]]\ntype = 'plane'\npoint = [-2.5, 0, 0]\nnormal = [-1, 0, 0]\nbounce = 0\nfriction = 0\nemitters = 'stopped'\n";
    play(&text, &[QUADS], |rig, _| {
        (0..99).for_each(|_| rig.frame(0.02, Work::Simulate).unwrap());
        let particles = rig.frame_with_particles(0.02, Work::Simulate).unwrap();
        for (name, expected) in [
            ("styled", pushed_after(2.0)),
            ("parent", DVec3::X),
            ("child", pushed_after(2.0) + DVec3::X),
            ("sprung", DVec3::Y * (1.0 - 6_f64.cos())),
            ("stopped", pushed_after(2.0).with_x(-2.5)),
        ] {
            assert_close(vector(named(&particles, name)[0].position), expected, 2e-3, name);
        }
    });
}

#[test]
fn a_streams_hooks_see_the_hosts_world_far_from_the_origin() {
    let text = emitter(&format!("{ONE}; material = 2; parameters = [50000, 100, 0, 9]"));
    play(&text, &[QUADS, "system.source=stream", "system.up=z", "system.unit=100"], |rig, _| {
        rig.system.teleport(rig.instance, Placement::at([50_000.0, 0.0, 0.0])).unwrap();
        (0..49).for_each(|_| rig.frame(0.02, Work::Simulate).unwrap());
        let found = Vec3::from(rig.frame_with_particles(0.02, Work::Simulate).unwrap()[0].position);
        assert_close(found.as_dvec3(), dvec3(50_000.0, 100.0 * (1.0 - 3_f64.cos()), 0.0), 1.0, "a spring");

        rig.system
            .replace_effect(rig.effect, &parse(&emitter(&format!("life = 10; {PUSHED}")), &[]).effect)
            .unwrap();
        rig.system.burst(rig.instance, "0", 1).unwrap();
        let particles = rig.frame_with_particles(1.0, Work::Simulate).unwrap();
        let newborn = particles.iter().find(|particle| particle.age < 1.5).unwrap();
        assert_close(vector(newborn.position), dvec3(49_997.5, -1.75, 101.0), 0.2, "a birth");
    });
}
