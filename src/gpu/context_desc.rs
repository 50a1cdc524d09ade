//! What the host tells the library about its device.

use std::sync::Arc;

use ash::vk;

use super::{Allocator, Hooks};

/// The host's device, and what the host enabled on it.
#[derive(Clone)]
#[non_exhaustive]
pub struct ContextDesc<'a> {
    /// The host's instance.
    pub instance: &'a ash::Instance,
    /// The physical device that `device` was made from.
    pub physical_device: vk::PhysicalDevice,
    /// The host's device, made with what [`requirements`](crate::requirements) lists.
    pub device: &'a ash::Device,
    /// The family of the command buffers that the library records into. It must do graphics and compute.
    pub queue_family: u32,
    /// A second family, which need only do compute, that [`cmd_simulate`](crate::System::cmd_simulate) may be
    /// recorded for. The library's resources are then shared by both, with no transfers of ownership.
    pub compute_queue_family: Option<u32>,
    /// The `apiVersion` that the instance was made with. Vulkan 1.3 by default.
    pub api_version: u32,
    /// The optional features that the host enabled. None by default.
    pub enabled_features: vk::PhysicalDeviceFeatures,
    /// Whether the host enabled both `shaderInt64` and `shaderBufferInt64Atomics`. Splats whose colours differ then
    /// take one atomic a pixel, not three.
    pub int64_atomics: bool,
    /// Whether the host enabled `computeFullSubgroups`. If so, compute shaders that shuffle between lanes, as the tiled
    /// path's do, require full subgroups.
    pub full_subgroups: bool,
    /// Whether the host enabled `shaderSubgroupUniformControlFlow`. The tiled path then asks that its lanes meet again
    /// after each branch.
    pub subgroup_uniform_control_flow: bool,
    /// Whether the host enabled `VK_EXT_debug_utils`. If so, objects get names and passes get labels.
    pub debug_utils: bool,
    /// Used for every pipeline. May be null.
    pub pipeline_cache: vk::PipelineCache,
    /// Given to every pipeline: for example `CAPTURE_STATISTICS_KHR`.
    pub pipeline_flags: vk::PipelineCreateFlags,
    /// Where memory comes from. `None` gives the library a gpu-allocator of its own.
    pub allocator: Option<Arc<dyn Allocator>>,
    /// Compiled hooks, for all of the context's systems. The library does not validate their SPIR-V.
    pub hooks: Option<&'a Hooks>,
    /// If the hooks read descriptor set 1, its layout. Each binding must be for the compute, vertex and
    /// fragment stages.
    pub hook_set_layout: vk::DescriptorSetLayout,
}

impl<'a> ContextDesc<'a> {
    /// Describes a Vulkan 1.3 device with no optional features.
    pub fn new(
        instance: &'a ash::Instance,
        physical_device: vk::PhysicalDevice,
        device: &'a ash::Device,
        queue_family: u32,
    ) -> Self {
        Self {
            instance,
            physical_device,
            device,
            queue_family,
            compute_queue_family: None,
            api_version: vk::API_VERSION_1_3,
            enabled_features: vk::PhysicalDeviceFeatures::default(),
            int64_atomics: false,
            full_subgroups: false,
            subgroup_uniform_control_flow: false,
            debug_utils: false,
            pipeline_cache: vk::PipelineCache::null(),
            pipeline_flags: vk::PipelineCreateFlags::empty(),
            allocator: None,
            hooks: None,
            hook_set_layout: vk::DescriptorSetLayout::null(),
        }
    }
}
