//! Device memory from the host's callbacks.

use std::ffi::{CString, c_char, c_void};

use ash::vk::{self, Handle};
use spindrift::{Allocator, MemoryBlock, MemoryRequest};

use crate::{Choice, VkBool32, VkDeviceMemory, VkDeviceSize, VkMemoryRequirements, VkResult};

/// What the library asks the host's allocator for. It is valid during the callback.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftMemoryRequest {
    /// The size of this struct in the library.
    pub size: u32,
    /// A `SpindriftMemoryUse`.
    pub usage: u32,
    /// True for a buffer, false for an image with optimal tiling.
    pub linear: VkBool32,
    /// What the memory will hold.
    pub name: *const c_char,
    /// Size, alignment and the memory types that will do.
    pub requirements: VkMemoryRequirements,
}

/// What the host's allocator hands out.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct SpindriftMemoryBlock {
    /// The memory object that holds the block.
    pub memory: VkDeviceMemory,
    /// Where in it the block starts.
    pub offset: VkDeviceSize,
    /// The block's first byte in the host's address space. May be null for `SPINDRIFT_MEMORY_USE_DEVICE`.
    pub mapped: *mut c_void,
    /// The allocator's own mark, to know the block again.
    pub token: u64,
}

/// Fills in a zeroed `block` and returns `VK_SUCCESS`, or returns why not. The block must meet the request,
/// overlap no other, and stay valid until it is freed.
pub type SpindriftAllocateMemory = Option<
    unsafe extern "C" fn(
        user_data: *mut c_void,
        request: *const SpindriftMemoryRequest,
        block: *mut SpindriftMemoryBlock,
    ) -> VkResult,
>;

/// Takes back a block that the GPU has finished with.
pub type SpindriftFreeMemory =
    Option<unsafe extern "C" fn(user_data: *mut c_void, block: *const SpindriftMemoryBlock)>;

pub(crate) struct Callbacks {
    pub allocate: unsafe extern "C" fn(
        *mut c_void,
        *const SpindriftMemoryRequest,
        *mut SpindriftMemoryBlock,
    ) -> VkResult,
    pub free: unsafe extern "C" fn(*mut c_void, *const SpindriftMemoryBlock),
    pub user_data: *mut c_void,
}

// The header tells the host on which threads its callbacks run.
unsafe impl Send for Callbacks {}
unsafe impl Sync for Callbacks {}

unsafe impl Allocator for Callbacks {
    fn allocate(&self, request: &MemoryRequest) -> Result<MemoryBlock, vk::Result> {
        let name = CString::new(request.name).unwrap_or_default();
        let vk::MemoryRequirements { size, alignment, memory_type_bits } = request.requirements;
        let request = SpindriftMemoryRequest {
            size: size_of::<SpindriftMemoryRequest>() as u32,
            usage: request.usage.number(),
            linear: request.linear.into(),
            name: name.as_ptr(),
            requirements: VkMemoryRequirements { size, alignment, memory_type_bits },
        };
        let mut block = SpindriftMemoryBlock::default();
        vk::Result::from_raw(unsafe { (self.allocate)(self.user_data, &request, &mut block) }).result()?;
        if block.memory == 0 {
            return Err(vk::Result::ERROR_INITIALIZATION_FAILED);
        }
        Ok(MemoryBlock::new(Handle::from_raw(block.memory), block.offset, block.mapped.cast(), block.token))
    }

    fn free(&self, block: MemoryBlock) {
        let MemoryBlock { memory, offset, mapped, token, .. } = block;
        let block = SpindriftMemoryBlock { memory: memory.as_raw(), offset, mapped: mapped.cast(), token };
        unsafe { (self.free)(self.user_data, &block) };
    }
}
