//! The host's device.

use std::ffi::{CStr, c_char, c_void};
use std::ptr::{null, null_mut};
use std::sync::Arc;

use ash::vk::{self, Handle};
use spindrift::{Context, ContextDesc, Error, Hooks, Result, requirements};

use crate::arguments::{Growable, array, borrow, create, destroy, growable, pointer, refuse};
use crate::*;

/// In place of a frame's number: none has completed yet.
pub const SPINDRIFT_NO_FRAME: u64 = u64::MAX;

/// The library's hold on one device: pipelines and memory, shared by its systems.
pub struct SpindriftContext(pub(crate) Context);

/// The host's device, and what the host enabled on it.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftContextDesc {
    /// The size of this struct.
    pub size: u32,
    /// The `apiVersion` that the instance was made with: 1.2 or later, and 1.3 by default.
    pub api_version: u32,
    /// The host's own. Every Vulkan function is loaded through it.
    pub get_instance_proc_addr: PFN_vkGetInstanceProcAddr,
    /// The host's instance.
    pub instance: VkInstance,
    /// What `device` was made from.
    pub physical_device: VkPhysicalDevice,
    /// Made with the features `synchronization2` and `dynamicRendering`, and `spindrift_device_extension`'s
    /// list.
    pub device: VkDevice,
    /// The family of the command buffers. It must do graphics and compute.
    pub queue_family: u32,
    /// A second family for `spindrift_cmd_simulate`, or by default `VK_QUEUE_FAMILY_IGNORED`.
    pub compute_queue_family: u32,
    /// Whether the host enabled `VK_EXT_debug_utils`. If so, objects get names and passes get labels.
    pub debug_utils: VkBool32,
    /// The optional features that the host enabled. May be null.
    pub enabled_features: *const VkPhysicalDeviceFeatures,
    /// Where memory comes from. If both callbacks are null, the library has an allocator of its own. They run
    /// on any thread that calls the library, and must not call it back, throw or jump out.
    pub allocate_memory: SpindriftAllocateMemory,
    /// Where memory goes back to.
    pub free_memory: SpindriftFreeMemory,
    /// Given to both callbacks.
    pub user_data: *mut c_void,
    /// Used for every pipeline. May be null.
    pub pipeline_cache: VkPipelineCache,
    /// Whether the host enabled both `shaderInt64` and `shaderBufferInt64Atomics`. Splats whose colours differ then
    /// take one atomic a pixel, not three.
    pub int64_atomics: VkBool32,
    /// Whether the host enabled `computeFullSubgroups`. If so, compute shaders that shuffle between lanes, as the tiled
    /// path's do, require full subgroups.
    pub full_subgroups: VkBool32,
    /// Whether the host enabled `shaderSubgroupUniformControlFlow`.
    pub subgroup_uniform_control_flow: VkBool32,
    /// A pack from `spindrift compile`: the host's own GLSL, for all of the context's systems. May be null.
    pub hooks: *const c_void,
    /// Its length in bytes.
    pub hooks_length: usize,
    /// If the hooks read descriptor set 1, its layout. Each binding must be for the compute, vertex and
    /// fragment stages.
    pub hook_set_layout: VkDescriptorSetLayout,
}
growable!(SpindriftContextDesc, hook_set_layout: u64);

impl Default for SpindriftContextDesc {
    fn default() -> Self {
        Self {
            size: size_of::<Self>() as u32,
            api_version: vk::API_VERSION_1_3,
            get_instance_proc_addr: None,
            instance: null_mut(),
            physical_device: null_mut(),
            device: null_mut(),
            queue_family: 0,
            compute_queue_family: vk::QUEUE_FAMILY_IGNORED,
            debug_utils: vk::FALSE,
            enabled_features: null(),
            pipeline_cache: 0,
            int64_atomics: vk::FALSE,
            full_subgroups: vk::FALSE,
            subgroup_uniform_control_flow: vk::FALSE,
            hooks: null(),
            hooks_length: 0,
            hook_set_layout: 0,
            allocate_memory: None,
            free_memory: None,
            user_data: null_mut(),
        }
    }
}

/// The name of a device extension to enable, or null once `index`, counted from 0, is past the last.
/// `api_version` is the lower of the instance's and the device's. The name is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn spindrift_device_extension(api_version: u32, index: u32) -> *const c_char {
    requirements::extensions(api_version).get(index as usize).map_or(null(), |name| name.as_ptr())
}

/// Succeeds if the library can run on a device of `instance`, which must be of Vulkan 1.2 or later.
/// Otherwise the message says what the device lacks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_check_device(
    get_instance_proc_addr: PFN_vkGetInstanceProcAddr,
    instance: VkInstance,
    physical_device: VkPhysicalDevice,
) -> SpindriftStatus {
    guard(|| {
        let instance = load_instance(get_instance_proc_addr, instance)?;
        let missing = requirements::missing(&instance, dispatchable(physical_device, "physical_device")?);
        if missing.is_empty() {
            return Ok(());
        }
        Err(Error::Unsupported(format!("the device lacks {}", missing.join(", "))))
    })
}

/// # Safety
/// `instance` must be null or alive, and `loader` null or its `vkGetInstanceProcAddr`.
unsafe fn load_instance(loader: PFN_vkGetInstanceProcAddr, instance: VkInstance) -> Result<ash::Instance> {
    let Some(loader) = loader else { return refuse("get_instance_proc_addr is null".to_owned()) };
    let handle = dispatchable(instance, "instance")?;
    let load =
        |name: &CStr| loader(instance, name.as_ptr()).map_or(null(), |function| function as *const c_void);
    // ash aborts in a function that did not load.
    for name in [c"vkGetDeviceProcAddr", c"vkGetPhysicalDeviceProperties2"] {
        if load(name).is_null() {
            return Err(Error::Unsupported(format!(
                "the instance lacks {name:?}; it must be of Vulkan 1.2 or later"
            )));
        }
    }
    Ok(ash::Instance::load_with(load, handle))
}

/// Fills in the defaults. `size` is `sizeof *desc`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_context_desc_init(
    desc: *mut SpindriftContextDesc,
    size: usize,
) -> SpindriftStatus {
    Growable::init(desc, size)
}

/// Starts using a device. All that `desc` names must outlive the context and its systems, but for
/// `enabled_features` and `hooks`, which are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_context_create(
    desc: *const SpindriftContextDesc,
    context: *mut *mut SpindriftContext,
) -> SpindriftStatus {
    create(context, "context", || {
        let given = SpindriftContextDesc::read(desc)?;
        let instance = load_instance(given.get_instance_proc_addr, given.instance)?;
        let physical_device = dispatchable(given.physical_device, "physical_device")?;
        let device = ash::Device::load(instance.fp_v1_0(), dispatchable(given.device, "device")?);
        let mut desc = ContextDesc::new(&instance, physical_device, &device, given.queue_family);
        desc.api_version = given.api_version;
        desc.compute_queue_family =
            Some(given.compute_queue_family).filter(|&family| family != vk::QUEUE_FAMILY_IGNORED);
        desc.int64_atomics = given.int64_atomics != 0;
        desc.full_subgroups = given.full_subgroups != 0;
        desc.subgroup_uniform_control_flow = given.subgroup_uniform_control_flow != 0;
        let read_pack = || Hooks::from_bytes(array(given.hooks.cast(), given.hooks_length, "hooks")?);
        let hooks = (!given.hooks.is_null() || given.hooks_length != 0).then(read_pack).transpose()?;
        desc.hooks = hooks.as_ref();
        desc.hook_set_layout = Handle::from_raw(given.hook_set_layout);
        desc.debug_utils = given.debug_utils != 0;
        desc.pipeline_cache = Handle::from_raw(given.pipeline_cache);
        if !given.enabled_features.is_null() {
            desc.enabled_features = pointer(given.enabled_features.cast(), "enabled_features")?.read();
        }
        desc.allocator = match (given.allocate_memory, given.free_memory) {
            (Some(allocate), Some(free)) => {
                Some(Arc::new(Callbacks { allocate, free, user_data: given.user_data }))
            }
            (None, None) => None,
            _ => return refuse("give both allocate_memory and free_memory, or neither".to_owned()),
        };
        Context::new(&desc).map(SpindriftContext)
    })
}

/// Destroys a context, which may be null. Its Vulkan objects go once its systems are destroyed too, and by
/// then the GPU must have finished the library's commands.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_context_destroy(context: *mut SpindriftContext) {
    destroy(context);
}

/// Says that recording of `frame` begins, and that the GPU has finished every frame up to and including
/// `completed`, which may be `SPINDRIFT_NO_FRAME`. Frame numbers never fall. Call it once a frame before any
/// `spindrift_cmd_` function, while no other thread is inside one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_begin_frame(
    context: *const SpindriftContext,
    frame: u64,
    completed: u64,
) -> SpindriftStatus {
    guard(|| {
        let context = borrow(context, "context")?;
        if frame == SPINDRIFT_NO_FRAME {
            return refuse("frame is SPINDRIFT_NO_FRAME".to_owned());
        }
        context.0.begin_frame(frame, Some(completed).filter(|&frame| frame != SPINDRIFT_NO_FRAME));
        Ok(())
    })
}
