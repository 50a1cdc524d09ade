//! What the library needs of a device, so that a host can ask before it creates one.
//!
//! Enable the features `synchronization2` and `dynamicRendering`, and the extensions that
//! [`extensions`] lists. `largePoints` is needed only for [`Draw::Points`](crate::Draw::Points), and
//! `vertexPipelineStoresAndAtomics` only for [`fused`](crate::SystemDesc::fused) to take effect.
//! [Extra attachments](crate::Attachments::extra) need `independentBlend`.
//! [`int64_atomics`](crate::ContextDesc::int64_atomics) makes coloured splats faster. Where the device has
//! [`full_subgroups`](crate::ContextDesc::full_subgroups) and
//! [`subgroup_uniform_control_flow`](crate::ContextDesc::subgroup_uniform_control_flow), enable them too.

use std::ffi::CStr;

use ash::vk;

use super::constants::WIDE_GROUP;

/// The oldest Vulkan version that works.
pub const MIN_API_VERSION: u32 = vk::API_VERSION_1_2;

/// Storage buffers that one shader binds at most.
pub(crate) const STORAGE_BUFFERS: u32 = 16;

/// The device extensions to enable, given the lower of the instance's and the device's version.
pub fn extensions(api_version: u32) -> &'static [&'static CStr] {
    if api_version >= vk::API_VERSION_1_3 {
        &[]
    } else {
        &[ash::khr::dynamic_rendering::NAME, ash::khr::synchronization2::NAME]
    }
}

/// What a device lacks, in words. Empty if the library can run on it.
///
/// # Safety
/// `physical_device` must come from `instance`, which must be alive.
pub unsafe fn missing(instance: &ash::Instance, physical_device: vk::PhysicalDevice) -> Vec<String> {
    let vk::PhysicalDeviceProperties { api_version, limits, .. } =
        instance.get_physical_device_properties(physical_device);
    if api_version < MIN_API_VERSION {
        return vec!["Vulkan 1.2".to_owned()];
    }
    let offered = instance.enumerate_device_extension_properties(physical_device).unwrap_or_default();
    let mut missing: Vec<String> = extensions(api_version)
        .iter()
        .filter(|&&name| !offered.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name)))
        .map(|name| name.to_string_lossy().into_owned())
        .collect();
    if limits.max_compute_work_group_invocations.min(limits.max_compute_work_group_size[0]) < WIDE_GROUP {
        missing.push(format!("workgroups of {WIDE_GROUP} invocations"));
    }
    if limits.max_per_stage_descriptor_storage_buffers < STORAGE_BUFFERS {
        missing.push(format!("{STORAGE_BUFFERS} storage buffers in one shader"));
    }
    let mut subgroups = vk::PhysicalDeviceSubgroupProperties::default();
    instance.get_physical_device_properties2(
        physical_device,
        &mut vk::PhysicalDeviceProperties2::default().push_next(&mut subgroups),
    );
    let operations =
        vk::SubgroupFeatureFlags::VOTE | vk::SubgroupFeatureFlags::BALLOT | vk::SubgroupFeatureFlags::SHUFFLE;
    if !subgroups.supported_operations.contains(operations) {
        missing.push("subgroup vote, ballot and shuffle".to_owned());
    }
    missing
}
