//! Vulkan's types as plain Rust, and their checks. The header takes the real ones from `vulkan.h`.
#![allow(missing_docs, non_camel_case_types, reason = "these are Vulkan's")]

use std::ffi::{c_char, c_void};

use ash::vk::{self, Handle};
use spindrift::Result;

use crate::arguments::refuse;

pub type VkInstance = *mut c_void;
pub type VkPhysicalDevice = *mut c_void;
pub type VkDevice = *mut c_void;
pub type VkCommandBuffer = *mut c_void;
pub type VkBuffer = u64;
pub type VkDescriptorSet = u64;
pub type VkDescriptorSetLayout = u64;
pub type VkDeviceMemory = u64;
pub type VkImageView = u64;
pub type VkPipelineCache = u64;
pub type VkRenderPass = u64;
pub type VkBool32 = u32;
pub type VkDeviceSize = u64;
pub type VkFormat = i32;
pub type VkImageLayout = i32;
pub type VkResult = i32;
pub type VkSampleCountFlagBits = u32;
pub type VkPhysicalDeviceFeatures = c_void;
pub type PFN_vkGetInstanceProcAddr =
    Option<unsafe extern "system" fn(VkInstance, *const c_char) -> Option<unsafe extern "system" fn()>>;

#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct VkRect2D {
    pub offset: [i32; 2],
    pub extent: [u32; 2],
}

#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct VkMemoryRequirements {
    pub size: VkDeviceSize,
    pub alignment: VkDeviceSize,
    pub memory_type_bits: u32,
}

pub(crate) fn rectangle(VkRect2D { offset: [x, y], extent: [width, height] }: VkRect2D) -> vk::Rect2D {
    vk::Rect2D { offset: vk::Offset2D { x, y }, extent: vk::Extent2D { width, height } }
}

pub(crate) fn handle<T: Handle>(raw: u64, name: &str) -> Result<T> {
    if raw == 0 { refuse(format!("{name} is null")) } else { Ok(T::from_raw(raw)) }
}

pub(crate) fn dispatchable<T: Handle>(raw: *mut c_void, name: &str) -> Result<T> {
    handle(raw as usize as u64, name)
}

/// A driver need not survive even a question about a format that does not exist.
pub(crate) fn known_format(raw: VkFormat, name: &str) -> Result<vk::Format> {
    let format = vk::Format::from_raw(raw);
    // ash prints the number of a value that has no name.
    if format!("{format:?}") == raw.to_string() {
        return refuse(format!("{name} is {raw}, which is no VkFormat"));
    }
    Ok(format)
}

pub(crate) fn sampled_layout(raw: VkImageLayout, name: &str) -> Result<vk::ImageLayout> {
    use vk::ImageLayout as Layout;
    match Layout::from_raw(raw) {
        layout @ (Layout::GENERAL
        | Layout::READ_ONLY_OPTIMAL
        | Layout::SHADER_READ_ONLY_OPTIMAL
        | Layout::DEPTH_READ_ONLY_OPTIMAL
        | Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL
        | Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL
        | Layout::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT) => Ok(layout),
        other => refuse(format!("{name} is {other:?}, which is no layout that shaders can sample")),
    }
}

pub(crate) fn sample_count(raw: VkSampleCountFlagBits, name: &str) -> Result<vk::SampleCountFlags> {
    if !raw.is_power_of_two() || raw > 64 {
        return refuse(format!("{name} is {raw}, which is no sample count"));
    }
    Ok(vk::SampleCountFlags::from_raw(raw))
}
