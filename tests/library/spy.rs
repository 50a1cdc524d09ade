//! A wrapped function table, which only the library is given: it sees every call that the library makes,
//! and can drop a barrier or fail a creation.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::ffi::{CStr, c_char, c_void};
use std::mem::transmute;

use spindrift::ash::{self, vk};
use spindrift::effect::EffectFile;
use spindrift::{Context, ContextDesc};
use spindrift_host::{CanvasDesc, Device, Rig};

type Function = unsafe extern "system" fn();

/// One for each test thread.
#[derive(Default)]
pub struct Spy {
    pub real: HashMap<&'static str, Function>,
    /// Calls that a guest in someone's engine must never make.
    pub forbidden: Vec<&'static str>,
    pub created: usize,
    pub live: HashSet<u64>,
    pub named: HashSet<u64>,
    /// Makes the creation with this number fail.
    pub failing: Option<usize>,
    /// Pipelines are made up, and the driver never hears of them. For a test that runs none.
    pub skips_compiling: bool,
    /// Stands in for the device's limit.
    pub storage_buffer_range: Option<u32>,
    /// The same for the texels of a buffer's view.
    pub texel_buffer_elements: Option<u32>,
    /// And for its driver, which decides the kernels' shapes.
    pub driver: Option<vk::DriverId>,
    pub device_type: Option<vk::PhysicalDeviceType>,
    /// Makes up how long a call took, in ticks, from the number of its timestamps.
    pub ticks_for: Option<fn(u32) -> u64>,
    /// Each barrier, as the label around it and how many barriers that label has had.
    pub barriers: Vec<String>,
    pub dropping: Option<usize>,
    pub stages: vk::PipelineStageFlags2,
    pub calls: Calls,
    pub labels: Vec<String>,
    pub pipeline_caches: HashSet<vk::PipelineCache>,
    /// The queue families of each buffer. The driver is told of the first alone.
    pub sharing: HashSet<Vec<u32>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Calls {
    pub pipelines: usize,
    pub dispatches_and_draws: usize,
    pub barriers: usize,
    /// Fills, updates and copies.
    pub transfers: usize,
    /// Updates, push constants and the regions of copies.
    pub bytes_in_command_buffer: usize,
    pub texels_uploaded: u32,
}

/// What the library does meanwhile, on this thread.
pub fn calls_in(work: impl FnOnce()) -> Calls {
    spy(|spy| spy.calls = Calls::default());
    work();
    spy(|spy| spy.calls)
}

fn count_transfer(bytes: usize) {
    spy(|spy| {
        spy.calls.transfers += 1;
        spy.calls.bytes_in_command_buffer += bytes;
    });
}

thread_local! {
    static SPY: RefCell<Spy> = RefCell::default();
}

pub fn spy<T>(look: impl FnOnce(&mut Spy) -> T) -> T {
    SPY.with_borrow_mut(look)
}

unsafe fn real<F: Copy>(name: &str) -> F {
    let function = spy(|spy| spy.real[name]);
    std::mem::transmute_copy(&function)
}

/// Runs a creation, unless it is the one to fail.
pub unsafe fn create(handle: *mut u64, run: impl FnOnce() -> vk::Result) -> vk::Result {
    let fails = spy(|spy| {
        spy.created += 1;
        spy.failing == Some(spy.created - 1)
    });
    if fails {
        return vk::Result::ERROR_OUT_OF_DEVICE_MEMORY;
    }
    let result = run();
    if result == vk::Result::SUCCESS && !handle.is_null() {
        spy(|spy| spy.live.insert(*handle));
    }
    result
}

fn is_made_up(handle: u64) -> bool {
    spy(|spy| spy.skips_compiling) && handle % 2 == 1
}

/// Defines `wrapper_for`. In each body, the first name stands for the driver's function.
macro_rules! wrappers {
    ($($($name:literal)|+ => |$real:ident, $($argument:ident: $type:ty),*| -> $result:ty $body:block)*) => {
        fn wrapper_for(name: &str) -> Option<(&'static str, Function)> {
            $(wrappers!(@each name, [$($name)+], $real, ($($argument: $type),*), $result, $body);)*
            None
        }
    };
    (@each $wanted:ident, [$($name:literal)+], $real:ident, $arguments:tt, $result:ty, $body:block) => {
        $(wrappers!(@one $wanted, $name, $real, $arguments, $result, $body);)+
    };
    (@one $wanted:ident, $name:literal, $real:ident, ($($argument:ident: $type:ty),*), $result:ty, $body:block) => {
        if $wanted.trim_end_matches("KHR") == $name {
            type Signature = unsafe extern "system" fn($($type),*) -> $result;
            unsafe extern "system" fn wrapper($($argument: $type),*) -> $result {
                let $real = ($name, real::<Signature>($name));
                $body
            }
            return Some(($name, unsafe { transmute::<Signature, Function>(wrapper) }));
        }
    };
}

type Any = *const c_void;

wrappers! {
    "vkCreateBufferView" | "vkCreateImage" | "vkCreateImageView" | "vkCreateSampler" | "vkCreateShaderModule" | "vkCreatePipelineLayout"
    | "vkCreateDescriptorSetLayout" | "vkCreateDescriptorPool" | "vkCreateQueryPool" | "vkAllocateMemory"
    => |real, device: vk::Device, info: Any, callbacks: Any, handle: *mut u64| -> vk::Result {
        if real.0 == "vkCreateImage" {
            let info = (*info.cast::<vk::ImageCreateInfo>()).sharing_mode(vk::SharingMode::EXCLUSIVE);
            return create(handle, || real.1(device, (&raw const info).cast(), callbacks, handle));
        }
        create(handle, || real.1(device, info, callbacks, handle))
    }
    "vkCreateBuffer" => |real, device: vk::Device, info: *const vk::BufferCreateInfo<'static>, callbacks: Any, handle: *mut u64| -> vk::Result {
        let shared = if (*info).sharing_mode == vk::SharingMode::CONCURRENT { (*info).queue_family_index_count } else { 0 };
        spy(|spy| spy.sharing.insert(std::slice::from_raw_parts((*info).p_queue_family_indices, shared as usize).to_vec()));
        create(handle, || real.1(device, &(*info).sharing_mode(vk::SharingMode::EXCLUSIVE), callbacks, handle))
    }
    "vkCreateComputePipelines" | "vkCreateGraphicsPipelines"
    => |real, device: vk::Device, cache: vk::PipelineCache, count: u32, info: Any, callbacks: Any, handle: *mut u64| -> vk::Result {
        spy(|spy| spy.pipeline_caches.insert(cache));
        spy(|spy| spy.calls.pipelines += count as usize);
        *handle = 0;
        create(handle, || {
            if !spy(|spy| spy.skips_compiling) {
                return real.1(device, cache, count, info, callbacks, handle);
            }
            // The driver's own handles are addresses, and so even.
            *handle = spy(|spy| 2 * spy.created as u64 + 1);
            vk::Result::SUCCESS
        })
    }
    "vkAllocateDescriptorSets" => |real, device: vk::Device, info: Any, sets: Any| -> vk::Result {
        create(std::ptr::null_mut(), || real.1(device, info, sets))
    }
    "vkBindBufferMemory" | "vkBindImageMemory" => |real, device: vk::Device, object: u64, memory: u64, offset: u64| -> vk::Result {
        create(std::ptr::null_mut(), || real.1(device, object, memory, offset))
    }
    "vkGetPhysicalDeviceProperties2" => |real, physical: vk::PhysicalDevice, all: *mut vk::PhysicalDeviceProperties2<'static>| -> () {
        real.1(physical, all);
        let range = &mut (*all).properties.limits.max_storage_buffer_range;
        *range = spy(|spy| spy.storage_buffer_range).unwrap_or(*range);
        let texels = &mut (*all).properties.limits.max_texel_buffer_elements;
        *texels = spy(|spy| spy.texel_buffer_elements).unwrap_or(*texels);
        let kind = &mut (*all).properties.device_type;
        *kind = spy(|spy| spy.device_type).unwrap_or(*kind);
        let mut next = (*all).p_next.cast::<vk::BaseOutStructure>();
        while !next.is_null() {
            if (*next).s_type == vk::StructureType::PHYSICAL_DEVICE_DRIVER_PROPERTIES {
                let driver = &mut (*next.cast::<vk::PhysicalDeviceDriverProperties>()).driver_id;
                *driver = spy(|spy| spy.driver).unwrap_or(*driver);
            }
            next = (*next).p_next;
        }
    }
    "vkDestroyBuffer" | "vkDestroyBufferView" | "vkDestroyImage" | "vkDestroyImageView" | "vkDestroySampler" | "vkDestroyShaderModule"
    | "vkDestroyPipelineLayout" | "vkDestroyDescriptorSetLayout" | "vkDestroyDescriptorPool" | "vkDestroyQueryPool"
    | "vkDestroyPipeline" | "vkFreeMemory" => |real, device: vk::Device, handle: u64, callbacks: Any| -> () {
        spy(|spy| (!spy.live.remove(&handle)).then(|| spy.forbidden.push(real.0)));
        if !is_made_up(handle) {
            real.1(device, handle, callbacks)
        }
    }
    "vkQueueSubmit" | "vkQueueSubmit2" | "vkQueueWaitIdle" | "vkDeviceWaitIdle" | "vkWaitForFences" | "vkWaitSemaphores"
    | "vkGetDeviceQueue" | "vkGetDeviceQueue2" | "vkCreateFence" | "vkCreateCommandPool" | "vkCmdPipelineBarrier"
    => |real, _first: Any| -> vk::Result {
        spy(|spy| spy.forbidden.push(real.0));
        vk::Result::SUCCESS
    }
    "vkGetQueryPoolResults"
    => |real, device: vk::Device, pool: u64, first: u32, count: u32, size: usize, data: Any, stride: u64, flags: vk::QueryResultFlags| -> vk::Result {
        spy(|spy| flags.contains(vk::QueryResultFlags::WAIT).then(|| spy.forbidden.push(real.0)));
        let result = real.1(device, pool, first, count, size, data, stride, flags);
        if let Some(ticks_for) = spy(|spy| spy.ticks_for) {
            let ticks = std::slice::from_raw_parts_mut(data.cast::<u64>().cast_mut(), count as usize);
            ticks.fill(0);
            ticks[count as usize - 1] = ticks_for(count);
        }
        result
    }
    "vkCmdPipelineBarrier2" => |real, cmd: vk::CommandBuffer, info: *const vk::DependencyInfo<'static>| -> () {
        let drops = spy(|spy| {
            if let Some(barrier) = (*info).p_memory_barriers.as_ref() {
                spy.stages |= barrier.src_stage_mask | barrier.dst_stage_mask;
            }
            spy.calls.barriers += 1;
            let kind = if (*info).image_memory_barrier_count > 0 { " (image)" } else { "" };
            spy.barriers.push(spy.labels.join(" / ") + kind);
            spy.dropping == Some(spy.barriers.len() - 1)
        });
        if !drops {
            real.1(cmd, info)
        }
    }
    "vkCmdBeginDebugUtilsLabelEXT" => |real, cmd: vk::CommandBuffer, label: *const vk::DebugUtilsLabelEXT<'static>| -> () {
        spy(|spy| spy.labels.push((*label).label_name_as_c_str().unwrap().to_string_lossy().into_owned()));
        real.1(cmd, label)
    }
    "vkCmdEndDebugUtilsLabelEXT" => |real, cmd: vk::CommandBuffer| -> () {
        spy(|spy| spy.labels.pop().is_none().then(|| spy.forbidden.push(real.0)));
        real.1(cmd)
    }
    "vkSetDebugUtilsObjectNameEXT" => |real, device: vk::Device, info: *const vk::DebugUtilsObjectNameInfoEXT<'static>| -> vk::Result {
        spy(|spy| spy.named.insert((*info).object_handle));
        if is_made_up((*info).object_handle) { vk::Result::SUCCESS } else { real.1(device, info) }
    }
    "vkCmdDispatch" => |real, cmd: vk::CommandBuffer, x: u32, y: u32, z: u32| -> () {
        spy(|spy| spy.calls.dispatches_and_draws += 1);
        real.1(cmd, x, y, z)
    }
    "vkCmdDispatchIndirect" => |real, cmd: vk::CommandBuffer, buffer: u64, offset: u64| -> () {
        spy(|spy| spy.calls.dispatches_and_draws += 1);
        real.1(cmd, buffer, offset)
    }
    "vkCmdDrawIndirect" | "vkCmdDrawIndexedIndirect" => |real, cmd: vk::CommandBuffer, buffer: u64, offset: u64, count: u32, stride: u32| -> () {
        spy(|spy| spy.calls.dispatches_and_draws += 1);
        real.1(cmd, buffer, offset, count, stride)
    }
    "vkCmdDraw" => |real, cmd: vk::CommandBuffer, vertices: u32, instances: u32, first: u32, first_instance: u32| -> () {
        spy(|spy| spy.calls.dispatches_and_draws += 1);
        real.1(cmd, vertices, instances, first, first_instance)
    }
    "vkCmdPushConstants" => |real, cmd: vk::CommandBuffer, layout: u64, stages: u32, offset: u32, size: u32, data: Any| -> () {
        spy(|spy| spy.calls.bytes_in_command_buffer += size as usize);
        real.1(cmd, layout, stages, offset, size, data)
    }
    "vkCmdUpdateBuffer" => |real, cmd: vk::CommandBuffer, buffer: u64, offset: u64, size: u64, data: Any| -> () {
        count_transfer(size as usize);
        real.1(cmd, buffer, offset, size, data)
    }
    "vkCmdFillBuffer" => |real, cmd: vk::CommandBuffer, buffer: u64, offset: u64, size: u64, word: u32| -> () {
        count_transfer(0);
        real.1(cmd, buffer, offset, size, word)
    }
    "vkCmdCopyBuffer" => |real, cmd: vk::CommandBuffer, from: u64, to: u64, count: u32, regions: Any| -> () {
        count_transfer(count as usize * size_of::<vk::BufferCopy>());
        real.1(cmd, from, to, count, regions)
    }
    "vkCmdCopyBufferToImage"
    => |real, cmd: vk::CommandBuffer, from: u64, to: u64, layout: u32, count: u32, regions: *const vk::BufferImageCopy| -> () {
        count_transfer(count as usize * size_of::<vk::BufferImageCopy>());
        for region in std::slice::from_raw_parts(regions, count as usize) {
            let vk::Extent3D { width, height, depth } = region.image_extent;
            spy(|spy| spy.calls.texels_uploaded += width * height * depth * region.image_subresource.layer_count);
        }
        real.1(cmd, from, to, layout, count, regions)
    }
    "vkGetDeviceProcAddr" => |real, device: vk::Device, name: *const c_char| -> vk::PFN_vkVoidFunction {
        wrap(CStr::from_ptr(name), real.1(device, name))
    }
    // Adds a family that does compute alone, which no software driver has.
    "vkGetPhysicalDeviceQueueFamilyProperties" => |real, physical: vk::PhysicalDevice, count: *mut u32, families: *mut vk::QueueFamilyProperties| -> () {
        *count = 1;
        if !families.is_null() {
            real.1(physical, count, families);
            *families.add(1) = (*families).queue_flags(vk::QueueFlags::COMPUTE);
        }
        *count = 2;
    }
}

fn wrap(name: &CStr, function: vk::PFN_vkVoidFunction) -> vk::PFN_vkVoidFunction {
    let Some((name, wrapper)) = wrapper_for(name.to_str().unwrap()) else { return function };
    let function = function?;
    spy(|spy| spy.real.insert(name, function));
    Some(wrapper)
}

/// A context whose calls go through the spy.
pub fn context(device: &Device, customize: impl FnOnce(&mut ContextDesc)) -> spindrift::Result<Context> {
    let pointer =
        |function: vk::PFN_vkVoidFunction| function.map_or(std::ptr::null(), |function| function as Any);
    let handle = device.instance.raw.handle();
    unsafe {
        let load = |name: &CStr| {
            pointer(wrap(name, device.instance.entry.get_instance_proc_addr(handle, name.as_ptr())))
        };
        let instance = ash::Instance::load_with(load, handle);
        let wrapped = ash::Device::load(instance.fp_v1_0(), device.raw.handle());
        let mut desc = device.context_desc();
        (desc.instance, desc.device) = (&instance, &wrapped);
        customize(&mut desc);
        Context::new(&desc)
    }
}

pub fn rig(device: &std::sync::Arc<Device>, file: &EffectFile) -> spindrift_host::Result<Rig> {
    Rig::with(device, context(device, |_| {})?, file, CanvasDesc::new(&file.preview, [64, 48]))
}
