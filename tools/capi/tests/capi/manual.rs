//! The manual's examples of the C API. A test of the program's holds the manual against this file and `manual.c`.

use std::process::Command;

use crate::example::{EXAMPLE, STRICT, VALIDATION, install};
use crate::host::open;
use crate::support::{CRATE, run};

#[test]
fn the_c_examples_run() {
    let prefix = install("capi-manual");
    run(Command::new("cc")
        .current_dir(&prefix)
        .args(STRICT.split(' '))
        .args([&format!("{CRATE}/tests/capi/manual.c"), &format!("{EXAMPLE}/engine.c")])
        .args(["-I", EXAMPLE, "-Iinclude", "-Llib", "-lspindrift", "-lvulkan", "-o", "manual"]));
    let printed =
        run(Command::new(prefix.join("manual")).env("LD_LIBRARY_PATH", prefix.join("lib")).envs(VALIDATION));
    assert_eq!(printed, ("3 deaths; last error: \"\"\n".to_owned(), String::new()));
    std::fs::remove_dir_all(prefix).unwrap();
}

#[test]
#[allow(clippy::missing_transmute_annotations, reason = "the reader's version of ash names the type")]
fn a_rust_host_makes_a_context_from_raw_handles() {
    let host = open();
    let (entry, instance, device) = (&host.instance.entry, &host.instance.raw, &host.raw);
    let (physical_device, queue_family) = (host.chosen.physical, host.context_desc().queue_family);

    use ash::vk::Handle; // your version
    use spindrift_c::*;

    let desc = SpindriftContextDesc {
        get_instance_proc_addr: unsafe { std::mem::transmute(entry.static_fn().get_instance_proc_addr) },
        instance: instance.handle().as_raw() as _,
        physical_device: physical_device.as_raw() as _,
        device: device.handle().as_raw() as _,
        queue_family,
        ..Default::default()
    };
    let mut context = std::ptr::null_mut();
    assert_eq!(unsafe { spindrift_context_create(&desc, &mut context) }, SpindriftStatus::Ok);

    unsafe { spindrift_context_destroy(context) };
}
