//! A context for RADV's null device, which compiles pipelines but has no memory and no images.

use std::ffi::{CStr, c_void};
use std::sync::{Arc, Mutex, PoisonError};

use ash::vk;
use spindrift::{Allocator, Context, MemoryBlock, MemoryRequest, MemoryUse};

use crate::{Device, Result};

/// Gives the CPU somewhere to write, and the device nothing.
#[derive(Default)]
struct Pretend(Mutex<Vec<Vec<u128>>>);

unsafe impl Allocator for Pretend {
    fn allocate(&self, request: &MemoryRequest) -> Result<MemoryBlock, vk::Result> {
        let size = if request.usage == MemoryUse::Device { 0 } else { request.requirements.size as usize };
        let mut block = vec![0; size.div_ceil(size_of::<u128>())];
        let mapped = block.as_mut_ptr().cast();
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(block);
        Ok(MemoryBlock::new(vk::DeviceMemory::null(), 0, mapped, 0))
    }

    fn free(&self, _: MemoryBlock) {}
}

extern "system" fn bind_nothing(_: vk::Device, _: u64, _: vk::DeviceMemory, _: vk::DeviceSize) -> vk::Result {
    vk::Result::SUCCESS
}

/// Leaves the handle null, which is safe to destroy.
/// # Safety
/// As for the Vulkan function that it stands in for.
unsafe extern "system" fn create_nothing(
    _: vk::Device,
    _: *const c_void,
    _: *const c_void,
    handle: *mut u64,
) -> vk::Result {
    *handle = 0;
    vk::Result::SUCCESS
}

extern "system" fn require_nothing(_: vk::Device, _: u64, _: *mut vk::MemoryRequirements) {}

impl Device {
    /// A context whose buffers are bound to no memory, and whose images and views do not exist.
    ///
    /// # Safety
    /// The device must be RADV's null device, and nothing may be recorded with the context.
    pub unsafe fn memoryless_context(&self, hooks: Option<&spindrift::Hooks>) -> Result<Context> {
        let load = |name: &CStr| match name.to_bytes() {
            b"vkBindBufferMemory" | b"vkBindImageMemory" => bind_nothing as *const c_void,
            b"vkCreateImage" | b"vkCreateImageView" | b"vkCreateBufferView" => {
                create_nothing as *const c_void
            }
            b"vkGetImageMemoryRequirements" => require_nothing as *const c_void,
            _ => self
                .instance
                .raw
                .get_device_proc_addr(self.raw.handle(), name.as_ptr())
                .map_or(std::ptr::null(), |found| found as _),
        };
        let device = ash::Device::load_with(load, self.raw.handle());
        let mut desc = self.context_desc();
        desc.device = &device;
        desc.allocator = Some(Arc::new(Pretend::default()) as Arc<dyn Allocator>);
        desc.debug_utils = false;
        desc.hooks = hooks;
        Ok(Context::new(&desc)?)
    }
}
