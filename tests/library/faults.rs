//! Allocations and Vulkan calls that fail.

use std::cell::Cell;
use std::ffi::{CStr, c_char};
use std::mem::transmute;
use std::sync::{Arc, OnceLock};

use spindrift::ash::{self, vk};
use spindrift::effect::EffectFile;
use spindrift::{Allocator, DebugView, Error, Sorter, System};
use spindrift_host::{CanvasDesc, Options, Rig, Work};

use crate::hosts::Ledger;
use crate::pictures::MIXED;
use crate::reference::Reference;
use crate::spy::{self, spy};
use crate::support::*;

/// Fails the first creation of `call`, then the second, and so on until it has none left to fail. Each must
/// come back as an error. The allocator makes one memory object for each block, so allocations count too.
fn despite_each_failure<T>(what: &str, mut call: impl FnMut() -> spindrift_host::Result<T>) -> T {
    for nth in 0.. {
        let failing = spy(|spy| *spy.failing.insert(spy.created + nth));
        let outcome = call();
        let has_failed = spy(|spy| spy.failing.take().is_some() && spy.created > failing);
        match outcome {
            Ok(value) if !has_failed && nth > 0 => return value,
            Err(spindrift_host::Error::Spindrift(error @ Error::Vulkan { .. })) if has_failed => {
                assert!(error.to_string().contains("the device is out of memory"), "{error}");
            }
            Ok(_) => panic!("{what} creates nothing, or hides the failure of creation {nth}"),
            Err(error) => panic!("{what}, creation {nth}: {error}"),
        }
    }
    unreachable!()
}

/// Has the spy count and fail allocations, which a suballocator would hide.
struct Counted(Ledger);

unsafe impl Allocator for Counted {
    fn allocate(&self, request: &spindrift::MemoryRequest) -> Result<spindrift::MemoryBlock, vk::Result> {
        unsafe { spy::create(std::ptr::null_mut(), || vk::Result::SUCCESS) }.result()?;
        self.0.allocate(request)
    }

    fn free(&self, block: spindrift::MemoryBlock) {
        self.0.free(block);
    }
}

fn assert_nothing_is_left(allocator: &Counted) {
    assert!(allocator.0.is_empty());
    spy(|spy| assert!(spy.live.is_empty() && spy.labels.is_empty() && spy.forbidden.is_empty()));
}

/// Children, a report, both strips and a mesh.
const KIN: [&str; 4] = [
    "emitter.0={ rate = 300, life = 0.2, speed = 5, report = 'death', trail = { seconds = 0.1, points = 4 } }",
    "emitter.1={ from = { emitter = 0, on = 'death' }, mesh = { file = 'cube.obj' } }",
    "emitter.2={ rate = 300, ribbon = true, speed = 1 }",
    "system.draw=quads",
];

fn mixed_with(changes: &[&str]) -> EffectFile {
    parse_with(MIXED, changes, &[("cube.obj", crate::kin::CUBE.as_bytes())]).unwrap()
}

/// It runs without the validation layer and the driver's compiler, which would see each of these pipelines hundreds of times.
#[test]
fn each_creation_of_a_new_system_can_fail_and_nothing_leaks() {
    spy(|spy| spy.skips_compiling = true);
    let device = spindrift_host::Device::new(&Options::default()).unwrap();
    let allocator = Arc::new(Counted(Ledger::new(&device)));
    let context = spy::context(&device, |desc| desc.allocator = Some(allocator.clone())).unwrap();
    let mut frame = 0;
    let mut collect = || {
        frame += 1;
        unsafe { context.begin_frame(frame, Some(frame - 1)) };
    };
    let fused = [
        "system.fused=true",
        "system.draw=points",
        "system.sort=none",
        "system.source=stream",
        "emitter.0.rate=fill",
    ];
    for changes in [
        &["system.capacity=9000", "emitter.0.blend=add"][..],
        &["system.sort_by=cell", "system.half_resolution=true", "force.0.type=turbulence"],
        &fused,
        &KIN,
    ] {
        let file = mixed_with(changes);
        let mut system = despite_each_failure("System::new", || {
            Ok(System::new(&context, &file.system).inspect_err(|_| collect())?)
        });
        despite_each_failure("add_effect", || {
            Ok(system.add_effect(&file.effect).inspect_err(|_| collect())?)
        });
        let target = CanvasDesc::new(&file.preview, [64, 48]).target();
        despite_each_failure("add_view", || Ok(system.add_view(&target).inspect_err(|_| collect())?));
    }
    despite_each_failure("Sorter::new", || Ok(Sorter::new(&context, 100)?));
    drop(context);
    assert_nothing_is_left(&allocator);
}

#[test]
fn heavy_a_running_system_outlives_each_failure() {
    let (_silence, device) = open(Options::default());
    let allocator = Arc::new(Counted(Ledger::new(&device)));
    let context = spy::context(&device, |desc| desc.allocator = Some(allocator.clone())).unwrap();
    let file =
        parse(MIXED, &["system.draw=quads", "emitter.0.life=1000", "emitter.0.color=[1, 0.5, 0.2, 0.5]"]);
    let mut rig = Rig::with(&device, context, &file, CanvasDesc::new(&file.preview, [96, 64])).unwrap();
    rig.system.set_profiling(true);
    despite_each_failure("the first frame", || rig.frame(0.1, Work::Draw));

    // After each failure comes a frame, whose picture must be the same.
    rig.frame(0.1, Work::Draw).unwrap();
    let expected = rig.picture().unwrap();
    let mut change = |what: &str, call: &dyn Fn(&mut Rig) -> spindrift_host::Result<()>| {
        despite_each_failure(what, || {
            call(&mut rig).inspect_err(|_| {
                rig.frame(0.0, Work::Draw).unwrap();
                assert!(rig.picture().unwrap() == expected, "after {what} failed");
            })
        });
    };
    change("cmd_snapshot", &|rig| rig.frame_with_particles(0.0, Work::Draw).map(drop));
    let sprite = png_file(image::GrayImage::new(2, 2));
    let other =
        parse_with("[[emitter]]\nsprite = { file = 'a.png' }", &[], &[("a.png", &sprite)]).unwrap().effect;
    change("add_effect", &|rig| Ok(rig.system.add_effect(&other).map(drop)?));
    change("set_debug_view", &|rig| Ok(rig.system.set_debug_view(rig.view, DebugView::Overdraw)?));

    rig.system.set_debug_view(rig.view, DebugView::Off).unwrap();
    let particles = rig.frame_with_particles(0.1, Work::Draw).unwrap();
    assert_eq!(particles.len(), 300);
    Reference::new(&rig, &particles).assert_matches(&rig.picture().unwrap(), 0.5, "at last");
    drop(rig);
    assert_nothing_is_left(&allocator);
}

#[test]
fn the_memory_for_children_strips_and_meshes_can_be_asked_for_again() {
    let (_silence, device) = open(Options::default());
    let allocator = Arc::new(Counted(Ledger::new(&device)));
    let context = spy::context(&device, |desc| desc.allocator = Some(allocator.clone())).unwrap();
    let file = mixed_with(&KIN);
    let mut rig = Rig::with(&device, context, &file, CanvasDesc::new(&file.preview, [96, 64])).unwrap();
    despite_each_failure("the first step", || rig.frame(0.3, Work::Simulate));
    despite_each_failure("the first picture", || rig.frame(0.0, Work::Draw));
    rig.finish().unwrap();
    let seen = rig.system.view_statistics(rig.view).unwrap();
    assert_eq!(seen.meshes, 30);
    assert!(seen.segments > 0 && rig.system.events().count() == 30);
    drop(rig);
    assert_nothing_is_left(&allocator);
}

#[test]
fn auto_keeps_to_quads_when_a_compute_path_finds_no_memory() {
    let (_silence, device) = open(Options::default());
    let mut rig = spy::rig(&device, &parse(MIXED, &["emitter.0.size=14", "emitter.0.life=100"])).unwrap();
    // In a still picture it keeps to its first choice, while the frames in flight get all that they need.
    (0..8).for_each(|_| rig.frame(0.0, Work::Draw).unwrap());
    rig.frame(0.1, Work::Draw).and_then(|()| rig.finish()).unwrap();
    let mut draw = |failing: Option<usize>| {
        spy(|spy| spy.failing = failing.map(|nth| spy.created + nth));
        rig.frame(0.1, Work::Draw).and_then(|()| rig.finish()).unwrap();
        rig.system.view_statistics(rig.view).unwrap().draw
    };
    assert_eq!([draw(Some(0)), draw(None)], [spindrift::Draw::Quads, spindrift::Draw::Tiled]);
}

thread_local! {
    static IS_LOST: Cell<bool> = const { Cell::new(false) };
}

/// A loader whose devices are lost once `IS_LOST` is set.
fn losing_entry() -> ash::Entry {
    static REAL: OnceLock<ash::Entry> = OnceLock::new();
    static DEVICE_PROC: OnceLock<vk::PFN_vkGetDeviceProcAddr> = OnceLock::new();
    static SUBMIT: OnceLock<vk::PFN_vkQueueSubmit> = OnceLock::new();
    type Function = unsafe extern "system" fn();

    unsafe extern "system" fn submit(
        queue: vk::Queue,
        count: u32,
        info: *const vk::SubmitInfo,
        fence: vk::Fence,
    ) -> vk::Result {
        if IS_LOST.get() {
            vk::Result::ERROR_DEVICE_LOST
        } else {
            SUBMIT.get().unwrap()(queue, count, info, fence)
        }
    }
    unsafe extern "system" fn device_proc(device: vk::Device, name: *const c_char) -> vk::PFN_vkVoidFunction {
        let real = DEVICE_PROC.get().unwrap()(device, name)?;
        if CStr::from_ptr(name) != c"vkQueueSubmit" {
            return Some(real);
        }
        SUBMIT.get_or_init(|| transmute::<Function, vk::PFN_vkQueueSubmit>(real));
        Some(transmute::<vk::PFN_vkQueueSubmit, Function>(submit))
    }
    unsafe extern "system" fn instance_proc(
        instance: vk::Instance,
        name: *const c_char,
    ) -> vk::PFN_vkVoidFunction {
        let real = REAL.get_or_init(|| ash::Entry::load().unwrap()).get_instance_proc_addr(instance, name)?;
        if CStr::from_ptr(name) != c"vkGetDeviceProcAddr" {
            return Some(real);
        }
        DEVICE_PROC.get_or_init(|| transmute::<Function, vk::PFN_vkGetDeviceProcAddr>(real));
        Some(transmute::<vk::PFN_vkGetDeviceProcAddr, Function>(device_proc))
    }
    unsafe { ash::Entry::from_static_fn(ash::StaticFn { get_instance_proc_addr: instance_proc }) }
}

#[test]
fn a_lost_device_gets_a_plain_message_and_everything_can_still_be_dropped() {
    let file = parse(MIXED, &[]);
    let options = Options { entry: Some(losing_entry()), ..Options::default() };
    let mut scene = Scene::with(&file, options, CanvasDesc::new(&file.preview, [8, 8]));
    (0..4).for_each(|_| scene.frame(0.1, Work::Draw).unwrap());
    IS_LOST.set(true);
    let message = scene.frame(0.1, Work::Draw).unwrap_err().to_string();
    assert!(message.starts_with("the device was lost"), "{message}");
}
