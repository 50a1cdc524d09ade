//! Bad arguments, and structs of other sizes.

use std::ffi::c_void;
use std::mem::offset_of;
use std::ptr::{null, null_mut};

use spindrift_c::SpindriftStatus::{BadArgument, BadEffect, Unsupported, VulkanFailed};
use spindrift_c::*;

use crate::host::*;

#[test]
fn nulls_are_refused_by_name() {
    unsafe {
        let host = Host::new(SpindriftSource::Pool);
        let (system, desc, file) = (host.system, host.context_desc(), parse(""));
        let null_is = |status, name: &str| fails(status, BadArgument, &format!("{name} is null"));
        let mut context = host.context;
        null_is(spindrift_context_create(null(), &mut context), "SpindriftContextDesc");
        assert!(context.is_null());
        null_is(spindrift_context_create(&desc, null_mut()), "context");
        null_is(
            spindrift_context_create(&SpindriftContextDesc { device: null_mut(), ..desc }, &mut context),
            "device",
        );
        null_is(spindrift_check_device(None, desc.instance, desc.physical_device), "get_instance_proc_addr");
        null_is(
            spindrift_check_device(desc.get_instance_proc_addr, null_mut(), desc.physical_device),
            "instance",
        );
        null_is(spindrift_begin_frame(null(), 0, 0), "context");
        null_is(spindrift_step_init(null_mut(), 8), "SpindriftStep");
        null_is(spindrift_file_load(null(), &mut null_mut()), "path");
        null_is(spindrift_file_parse(null(), 1, &mut null_mut()), "text");
        null_is(spindrift_kill(null_mut(), 1), "system");
        null_is(spindrift_add_effect(system, null(), &mut 0), "file");
        null_is(spindrift_add_effect(system, file, null_mut()), "effect");
        null_is(spindrift_loader_create(null_mut(), &mut null_mut()), "system");
        null_is(spindrift_prepare_effect(null(), file, &mut null_mut()), "loader");
        null_is(spindrift_add_prepared(system, null(), &mut 0), "prepared");
        null_is(spindrift_replace_prepared(system, 1, null()), "prepared");
        null_is(spindrift_move_to(system, 1, null()), "placement");
        null_is(spindrift_burst(system, 1, null(), 1), "emitter");
        null_is(spindrift_shift_origin(system, null()), "new_origin");
        null_is(spindrift_set_image(system, c"a".as_ptr(), 0, READ_ONLY), "view");
        null_is(
            spindrift_set_lights(system, &SpindriftLights { point_count: 1, ..Default::default() }),
            "points",
        );
        null_is(spindrift_feed(system, null(), 1, null_mut()), "batches");
        null_is(spindrift_cmd_simulate(system, null_mut(), &host.step), "cmd");
        null_is(spindrift_statistics(system, null_mut()), "SpindriftStatistics");
        spindrift_file_destroy(file);
        spindrift_file_destroy(null_mut());
        spindrift_system_destroy(null_mut());
        spindrift_context_destroy(null_mut());
    }
}

#[test]
fn unknown_values_are_refused_by_name() {
    unsafe {
        let host = Host::new(SpindriftSource::Pool);
        let desc = SpindriftSystemDesc { sort: 99, ..Default::default() };
        fails(
            spindrift_system_create(host.context, &desc, &mut null_mut()),
            BadArgument,
            "sort must be from 0 to 4, not 99",
        );
        let playback = SpindriftPlayback { priority: u32::MAX, ..Default::default() };
        fails(spindrift_play(host.system, host.add(""), &playback, null_mut()), BadArgument, "priority");
        for (target, name) in [
            (SpindriftTargetDesc { color_format: 9999, ..target() }, "color_format"),
            (SpindriftTargetDesc { stencil_format: -1, ..target() }, "stencil_format"),
            (SpindriftTargetDesc { samples: 3, ..target() }, "samples"),
            (SpindriftTargetDesc { depth_order: 2, ..target() }, "depth_order"),
        ] {
            fails(spindrift_add_view(host.system, &target, &mut 0), BadArgument, name);
        }
        fails(spindrift_set_image(host.system, c"a".as_ptr(), 1, 9999), BadArgument, "layout");
        fails(spindrift_file_load(c"\xff".as_ptr(), &mut null_mut()), BadArgument, "UTF-8");
        fails(spindrift_file_load(c"absent.toml".as_ptr(), &mut null_mut()), BadEffect, "absent.toml");
        let text = "format = 1\n[[emitter]]\nlife = -1";
        fails(
            spindrift_file_parse(text.as_ptr().cast(), text.len(), &mut null_mut()),
            BadEffect,
            "line 3: emitter.0.life",
        );
    }
}

#[test]
fn an_allocator_may_refuse() {
    unsafe extern "C" fn refuse(
        _: *mut c_void,
        _: *const SpindriftMemoryRequest,
        _: *mut SpindriftMemoryBlock,
    ) -> VkResult {
        ash::vk::Result::ERROR_OUT_OF_DEVICE_MEMORY.as_raw()
    }
    unsafe extern "C" fn free(_: *mut c_void, _: *const SpindriftMemoryBlock) {
        unreachable!();
    }
    unsafe {
        let (host, mut context) = (Host::new(SpindriftSource::Pool), null_mut());
        let desc = SpindriftContextDesc { allocate_memory: Some(refuse), ..host.context_desc() };
        fails(spindrift_context_create(&desc, &mut context), BadArgument, "free_memory");
        ok(spindrift_context_create(&SpindriftContextDesc { free_memory: Some(free), ..desc }, &mut context));
        fails(
            spindrift_system_create(context, &SpindriftSystemDesc::default(), &mut null_mut()),
            VulkanFailed,
            "OUT_OF_DEVICE_MEMORY",
        );
        spindrift_context_destroy(context);
    }
}

#[test]
fn smaller_structs_work_and_larger_ones_are_refused() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Pool);
        // An older header's struct ends before `priority`, and what follows it would be refused if it were read.
        let size = offset_of!(SpindriftPlayback, priority);
        let mut playback =
            SpindriftPlayback { stop_at: -1.0, priority: 99, detail: -1.0, ..Default::default() };
        ok(spindrift_playback_init(&mut playback, size));
        assert_eq!((playback.size as usize, playback.stop_at, playback.priority), (size, f32::INFINITY, 99));
        host.play(host.add("[[emitter]]\nrate = 8"), playback);
        host.step = SpindriftStep { size: 8, depth: 1, ..host.step };
        host.frame();

        let mut statistics = SpindriftStatistics { size: 16, born: 77, ..Default::default() };
        ok(spindrift_statistics(host.system, &mut statistics));
        assert_eq!((statistics.size, statistics.alive, statistics.born), (16, 2, 77));
        for (size, status, words) in
            [(0, BadArgument, "sizeof"), (12, BadArgument, "sizeof"), (800, Unsupported, "newer")]
        {
            statistics.size = size;
            fails(spindrift_statistics(host.system, &mut statistics), status, words);
        }
    }
}

#[test]
fn a_file_gives_its_settings_and_lights() {
    unsafe {
        let file = parse(
            "[system]\ncapacity = 9\nsort = 'odd-even'\nsort_passes = 'all'\n[[lights.point]]\nposition = [1, 2, 3]",
        );
        let (mut desc, mut lights) = (SpindriftSystemDesc::default(), SpindriftLights::default());
        ok(spindrift_file_system_desc(file, &mut desc));
        ok(spindrift_file_lights(file, &mut lights));
        let (sort, sort_passes) = (SpindriftSort::OddEven as u32, SPINDRIFT_ALL_PASSES);
        assert_eq!(desc, SpindriftSystemDesc { capacity: 9, sort, sort_passes, ..Default::default() });
        assert_eq!((lights.point_count, (*lights.points).position), (1, [1.0, 2.0, 3.0]));
        spindrift_file_destroy(file);
    }
}
