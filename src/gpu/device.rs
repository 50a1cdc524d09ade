//! The host's device, the frames that it has finished, and the objects that wait for them.

use std::collections::VecDeque;
use std::ffi::{CStr, CString};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use ash::{ext, khr, vk};

use super::garbage::Garbage;
use super::memory::{Allocator, DefaultAllocator};
use super::{ContextDesc, Hooked, Hooks, Shapes, lock, requirements};
use crate::error::require;
use crate::{Error, Result};

/// Drivers of GPUs that rasterize a render pass only once it has ended.
const TILERS: [vk::DriverId; 8] = [
    vk::DriverId::ARM_PROPRIETARY,
    vk::DriverId::IMAGINATION_PROPRIETARY,
    vk::DriverId::MESA_AGXV,
    vk::DriverId::MESA_PANVK,
    vk::DriverId::MESA_TURNIP,
    vk::DriverId::MESA_V3DV,
    vk::DriverId::MOLTENVK,
    vk::DriverId::QUALCOMM_PROPRIETARY,
];

/// Mali GPUs before the G710 lose the device if a render pass has over 180 MB of varyings. The rest is left
/// to the host.
const MALI_VARYING_BYTES: u64 = 150_000_000;
/// The architecture of the G710, as the top four bits of a device's ID. That it lifts the limit is an assumption.
const FIRST_MALI_WITHOUT_LIMIT: u32 = 10;

pub(crate) struct Gpu {
    pub device: ash::Device,
    pub limits: vk::PhysicalDeviceLimits,
    pub features: vk::PhysicalDeviceFeatures,
    pub has_int64_atomics: bool,
    pub shapes: Shapes,
    /// Whether memory that the CPU writes may be across a bus.
    pub is_discrete: bool,
    /// What the vertices of a view's draws may pass on, if there is a limit.
    pub most_varying_bytes: Option<u64>,
    pub hooked: Hooked,
    pub(super) hook_set_layout: vk::DescriptorSetLayout,
    pub(super) has_full_subgroups: bool,
    pub(super) has_uniform_control_flow: bool,
    pub(super) instance: ash::Instance,
    pub(super) physical_device: vk::PhysicalDevice,
    pub(super) synchronization: khr::synchronization2::DeviceFn,
    pub(super) rendering: khr::dynamic_rendering::DeviceFn,
    pub(super) debug: Option<ext::debug_utils::Device>,
    pub(super) families: Vec<u32>,
    pub(super) timestamp_bits: u32,
    pub(super) pipeline_cache: vk::PipelineCache,
    pub(super) allocator: Arc<dyn Allocator>,
    pub(super) pipeline_flags: vk::PipelineCreateFlags,
    driver: vk::DriverId,
    graveyard: Mutex<VecDeque<(u64, Garbage)>>,
    frame: AtomicU64,
    first_unfinished: AtomicU64,
}

impl Gpu {
    /// # Safety
    /// As for [`Context::new`](crate::Context::new).
    pub(super) unsafe fn new(desc: &ContextDesc) -> Result<Self> {
        let &ContextDesc { instance, physical_device, device, .. } = desc;
        require!(
            desc.api_version >= requirements::MIN_API_VERSION,
            "api_version must be Vulkan 1.2 or later"
        );
        require!(
            desc.hook_set_layout != vk::DescriptorSetLayout::null()
                || !desc.hooks.is_some_and(Hooks::read_the_hosts_set),
            "the hooks read descriptor set 1, and the context has no hook_set_layout"
        );
        let missing = requirements::missing(instance, physical_device);
        if !missing.is_empty() {
            return Err(Error::Unsupported(format!("the device lacks {}", missing.join(", "))));
        }
        let families = instance.get_physical_device_queue_family_properties(physical_device);
        let family = families.get(desc.queue_family as usize).copied().unwrap_or_default();
        require!(
            family.queue_flags.contains(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE),
            "queue family {} does not do both graphics and compute",
            desc.queue_family
        );

        let second = desc.compute_queue_family.filter(|&second| second != desc.queue_family);
        let compute =
            second.map_or(family, |second| families.get(second as usize).copied().unwrap_or_default());
        require!(
            compute.queue_flags.contains(vk::QueueFlags::COMPUTE),
            "compute_queue_family does not do compute"
        );

        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        let mut subgroups = vk::PhysicalDeviceSubgroupProperties::default();
        let mut all =
            vk::PhysicalDeviceProperties2::default().push_next(&mut driver).push_next(&mut subgroups);
        instance.get_physical_device_properties2(physical_device, &mut all);
        let properties = all.properties;
        let in_core = properties.api_version.min(desc.api_version) >= vk::API_VERSION_1_3;
        // Vulkan 1.3 has the extensions' functions under their names without KHR.
        let load = |name: &CStr| {
            let core_name = name.to_bytes().strip_suffix(b"KHR").and_then(|name| CString::new(name).ok());
            let name = if in_core { core_name.as_deref().unwrap_or(name) } else { name };
            let function = instance.get_device_proc_addr(device.handle(), name.as_ptr());
            function.map_or(std::ptr::null(), |function| function as *const std::ffi::c_void)
        };
        if load(c"vkCmdPipelineBarrier2KHR").is_null() || load(c"vkCmdBeginRenderingKHR").is_null() {
            let message = "the device was made without synchronization2 and dynamic rendering, or api_version is not the instance's";
            return Err(Error::Unsupported(message.to_owned()));
        }

        let is_old_mali = driver.driver_id == vk::DriverId::ARM_PROPRIETARY
            && properties.device_id >> 28 < FIRST_MALI_WITHOUT_LIMIT;
        Ok(Self {
            is_discrete: properties.device_type == vk::PhysicalDeviceType::DISCRETE_GPU,
            most_varying_bytes: is_old_mali.then_some(MALI_VARYING_BYTES),
            hooked: desc.hooks.map(|hooks| hooks.hooked.clone()).unwrap_or_default(),
            hook_set_layout: desc.hook_set_layout,
            has_full_subgroups: desc.full_subgroups,
            has_uniform_control_flow: desc.subgroup_uniform_control_flow,
            device: device.clone(),
            limits: properties.limits,
            features: desc.enabled_features,
            has_int64_atomics: desc.int64_atomics,
            shapes: Shapes::for_device(driver.driver_id, subgroups.subgroup_size, &properties.limits),
            instance: instance.clone(),
            physical_device,
            synchronization: khr::synchronization2::DeviceFn::load(load),
            rendering: khr::dynamic_rendering::DeviceFn::load(load),
            debug: desc.debug_utils.then(|| ext::debug_utils::Device::new(instance, device)),
            families: std::iter::once(desc.queue_family).chain(second).collect(),
            timestamp_bits: family.timestamp_valid_bits.min(compute.timestamp_valid_bits),
            pipeline_cache: desc.pipeline_cache,
            allocator: match &desc.allocator {
                Some(allocator) => allocator.clone(),
                None => Arc::new(DefaultAllocator::new(instance, physical_device, device)?),
            },
            pipeline_flags: desc.pipeline_flags,
            driver: driver.driver_id,
            graveyard: Mutex::default(),
            frame: AtomicU64::new(0),
            first_unfinished: AtomicU64::new(0),
        })
    }

    /// # Safety
    /// As for [`Context::begin_frame`](crate::Context::begin_frame).
    pub(super) unsafe fn begin_frame(&self, frame: u64, completed: Option<u64>) {
        let frame = frame.max(self.frame());
        let first_unfinished = completed.map_or(0, |completed| completed.saturating_add(1)).min(frame);
        self.frame.store(frame, Ordering::Relaxed);
        self.first_unfinished.fetch_max(first_unfinished, Ordering::Relaxed);
        let mut graveyard = lock(&self.graveyard);
        let finished = graveyard.iter().take_while(|(frame, _)| self.has_finished(*frame)).count();
        for (_, garbage) in graveyard.drain(..finished) {
            garbage.destroy(&self.device, &*self.allocator);
        }
    }

    pub fn frame(&self) -> u64 {
        self.frame.load(Ordering::Relaxed)
    }

    pub fn has_finished(&self, frame: u64) -> bool {
        frame < self.first_unfinished.load(Ordering::Relaxed)
    }

    pub(super) fn has_timestamps(&self) -> bool {
        self.timestamp_bits > 0
    }

    /// Whether timestamps inside a render pass tell how long its draws take.
    pub fn can_time_draws(&self) -> bool {
        self.has_timestamps() && !TILERS.contains(&self.driver)
    }

    pub fn has_compute_queue(&self) -> bool {
        self.families.len() > 1
    }

    pub(super) fn sharing_mode(&self) -> vk::SharingMode {
        if self.has_compute_queue() { vk::SharingMode::CONCURRENT } else { vk::SharingMode::EXCLUSIVE }
    }

    pub fn format_supports(&self, format: vk::Format, features: vk::FormatFeatureFlags) -> bool {
        let properties =
            unsafe { self.instance.get_physical_device_format_properties(self.physical_device, format) };
        properties.optimal_tiling_features.contains(features)
    }

    /// The most bytes in one image of this kind.
    pub fn largest_image(&self, kind: vk::ImageType, format: vk::Format, usage: vk::ImageUsageFlags) -> u64 {
        let found = unsafe {
            self.instance.get_physical_device_image_format_properties(
                self.physical_device,
                format,
                kind,
                vk::ImageTiling::OPTIMAL,
                usage,
                vk::ImageCreateFlags::empty(),
            )
        };
        // Vulkan promises 2 GiB.
        found.map_or(1 << 31, |properties| properties.max_resource_size)
    }

    /// Destroys something once the frame being recorded has finished.
    pub(super) fn retire(&self, garbage: Garbage) {
        lock(&self.graveyard).push_back((self.frame(), garbage));
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        let graveyard = std::mem::take(&mut *lock(&self.graveyard));
        // The host promised in `Context::new` that the GPU has finished by now.
        for (_, garbage) in graveyard {
            unsafe { garbage.destroy(&self.device, &*self.allocator) };
        }
    }
}
