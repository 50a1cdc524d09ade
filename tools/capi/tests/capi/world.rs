//! The host's axes, fog, gamma, attachments and hooks.

use std::ptr::{null, null_mut};

use ash::vk::{self, Handle};
use spindrift_c::*;
use spindrift_host::UniformSet;
use spindrift_shaders::{PackDesc, compile_pack};

use crate::host::*;

#[track_caller]
fn assert_close(got: [u8; 3], expected: [u8; 3]) {
    assert!(
        got.iter().zip(expected).all(|(got, expected)| got.abs_diff(expected) <= 1),
        "{got:?}, not {expected:?}"
    );
}

#[test]
fn a_files_settings_lights_and_fog_come_in_the_hosts_axes() {
    let settings = "[system]\nup = 'z'\nhandedness = 'left'\nunit = 100\ncapacity = 8\n";
    let light = "[[lights.point]]\nposition = [1, 2, 3]\nrange = 4\n";
    let text = format!("{settings}{light}[fog]\ndensity = 0.5\n{SQUARE}{ONE}position = [0, 0.005, -0.005]");
    unsafe {
        let file = parse(&text.replace("size = 0.5", "size = 0.005"));
        let (mut desc, mut lights, mut fog) = Default::default();
        ok(spindrift_file_system_desc(file, &mut desc));
        ok(spindrift_file_lights(file, &mut lights));
        ok(spindrift_file_fog(file, &mut fog));
        assert_eq!(((*lights.points).position, *lights.point_ranges), ([100.0, 300.0, 200.0], 400.0));
        assert_eq!(fog.density, 0.005);

        let mut host = Host::with(open(), &desc, |_| {});
        host.play(host.add_file(file), at([0.5, 0.0, 0.0]));
        host.frame();
        assert_eq!([host.color_at(0.5, -0.5), host.color_at(0.5, 0.5)], [[255; 3], [0; 3]]);
    }
}

#[test]
fn a_lights_range_fog_and_gamma_change_a_sprite_by_known_amounts() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Pool);
        let (system, view) = (host.system, host.view);
        // The smallest sprites are lit at their centres.
        let effect = host.add(&format!("{SQUARE}{ONE}lighting = 'tint'").replace("0.5", "0.25"));
        host.play(effect, at([0.125, 0.125, 0.5]));
        let mut seen_after = |status| {
            ok(status);
            host.frame();
            host.color_at(0.1, 0.1)
        };
        // At 1 m a lamp gives a half, and at half its range (15 / 16)² of that.
        let lamp = SpindriftPointLight { position: [0.125, 0.125, 1.5], color: [1.0, 0.0, 0.0] };
        let lights = SpindriftLights {
            ambient: [0.0, 0.5, 0.0],
            sun_color: [0.0; 3],
            point_count: 1,
            points: &lamp,
            point_ranges: &2.0,
            ..Default::default()
        };
        assert_close(seen_after(spindrift_set_lights(system, &lights)), [112, 128, 0]);
        let fog = SpindriftFog { color: [0.0, 0.0, 1.0], density: 2.0 * 2_f32.ln(), ..Default::default() };
        assert_close(seen_after(spindrift_set_fog(system, view, &fog)), [56, 64, 128]);
        ok(spindrift_set_fog(system, view, null()));
        let encoded = SpindriftTargetDesc { gamma_encoded: 1, ..target() };
        assert_close(seen_after(spindrift_set_target(system, view, &encoded)), [177, 188, 0]);
    }
}

#[test]
fn other_attachments_take_motion_vectors_and_coverage() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Pool);
        let (system, view) = (host.system, host.view);
        let extras = [SpindriftOutput::Coverage, SpindriftOutput::MotionVectors]
            .map(|output| host.add_attachment(vk::Format::R16G16_SFLOAT, output));
        let mut target = SpindriftTargetDesc { extra_count: 8, extras: extras.as_ptr(), ..target() };
        fails(spindrift_set_target(system, view, &target), SpindriftStatus::BadArgument, "at most 7");
        target.extra_count = 2;
        ok(spindrift_set_target(system, view, &target));
        ok(spindrift_set_motion_scale(system, view, -2.0, -4.0));
        host.play(host.add(&format!("{SQUARE}{ONE}direction = [1, 0, 0]\nspeed = 1")), at([-0.5, 0.0, 0.5]));
        host.frame();
        // It moves right by an eighth of the area. The camera did not really move, so a jitter of a pixel seems as much upward.
        ok(spindrift_set_jitter(system, view, 0.0, -1.0));
        host.frame();
        // As halves: a coverage of 1, and motion of 0.25 and 0.5.
        for (attachment, channel, expected) in [(1, 0, 0x3c00), (2, 0, 0x3400), (2, 1, 0x3800)] {
            let bytes = host.bytes_at(attachment, 0.0, 0.0);
            let half = u16::from_le_bytes([bytes[2 * channel], bytes[2 * channel + 1]]);
            assert!(half.abs_diff(expected) <= 2, "{half:#x}, not {expected:#x}");
        }
    }
}

#[test]
fn a_hook_reads_the_hosts_set_and_an_instances_parameters() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let hooks = &folder.join("capi-hooks.glsl");
    let glsl = "layout(set = 1, binding = 0) uniform Mine { vec4 share; };
        void spindrift_birth(SpindriftParticle particle, inout SpindriftBirth birth) {
            birth.position += share.xyz * particle.parameters.xyz;
        }";
    std::fs::write(hooks, glsl).unwrap();
    let pack = compile_pack(&PackDesc { hooks, sources: &["pool"], command: "the command" }).unwrap();
    let device = open();
    let set = UniformSet::new(&device, 0, &[[0.0; 4], [0.5; 4]]).unwrap();
    unsafe {
        let mut host =
            Host::with(device, &SpindriftSystemDesc { capacity: 8, ..Default::default() }, |desc| {
                desc.hooks = pack.as_ptr().cast();
                desc.hooks_length = pack.len() - 1;
                fails(
                    spindrift_context_create(desc, &mut null_mut()),
                    SpindriftStatus::BadArgument,
                    "`the command`",
                );
                desc.hooks_length = pack.len();
                desc.hook_set_layout = set.layout().as_raw();
            });
        ok(spindrift_set_hook_set(host.system, set.handle().as_raw(), 1, &UniformSet::STRIDE));
        let instance =
            host.play(host.add(&format!("{SQUARE}parameters = [1, 1, 0, 0]")), at([0.0, 0.0, 0.5]));
        for (parameters, place) in [([-1.0, -1.0, 0.0, 0.0].as_ptr(), -0.5), (null(), 0.5)] {
            ok(spindrift_set_parameters(host.system, instance, parameters));
            ok(spindrift_burst(host.system, instance, c"0".as_ptr(), 1));
            host.frame();
            assert_eq!([host.color_at(place, place), host.color_at(0.0, 0.0)], [[255; 3], [0; 3]]);
        }
    }
}
