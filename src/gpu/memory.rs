use std::collections::HashMap;
use std::sync::Mutex;

use ash::vk;
use gpu_allocator::{AllocationError, AllocationSizes, MemoryLocation, vulkan};

use super::lock;
use crate::{Error, Result};

/// Who reads and writes a block of memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemoryUse {
    /// The GPU alone.
    Device,
    /// The CPU writes it. It must be mapped and `HOST_COHERENT`.
    Upload,
    /// The CPU reads it. It must be mapped and `HOST_COHERENT`, and should be `HOST_CACHED`.
    Readback,
}

/// What the library asks an [`Allocator`] for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct MemoryRequest<'a> {
    /// What the memory will hold.
    pub name: &'a str,
    /// Size, alignment and the memory types that will do.
    pub requirements: vk::MemoryRequirements,
    /// Who will use it.
    pub usage: MemoryUse,
    /// True for a buffer, false for an image with optimal tiling.
    pub linear: bool,
}

/// What an [`Allocator`] hands out.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct MemoryBlock {
    /// The memory object that holds the block.
    pub memory: vk::DeviceMemory,
    /// Where in it the block starts.
    pub offset: vk::DeviceSize,
    /// The block's first byte in the host's address space. May be null for [`MemoryUse::Device`].
    pub mapped: *mut u8,
    /// The allocator's own mark, to know the block again.
    pub token: u64,
}

impl MemoryBlock {
    /// Describes a block.
    pub fn new(memory: vk::DeviceMemory, offset: vk::DeviceSize, mapped: *mut u8, token: u64) -> Self {
        Self { memory, offset, mapped, token }
    }
}

// A mapping belongs to no thread.
unsafe impl Send for MemoryBlock {}
unsafe impl Sync for MemoryBlock {}

/// A source of device memory.
///
/// # Safety
/// A block must meet its request, overlap no other, and stay valid until it is freed.
pub unsafe trait Allocator: Send + Sync {
    /// Finds a block, or says why not.
    fn allocate(&self, request: &MemoryRequest) -> Result<MemoryBlock, vk::Result>;
    /// Takes back a block that the GPU has finished with.
    fn free(&self, block: MemoryBlock);
}

pub(super) struct DefaultAllocator(Mutex<Heap>);

struct Heap {
    allocator: vulkan::Allocator,
    allocations: HashMap<u64, vulkan::Allocation>,
    next_token: u64,
}

impl DefaultAllocator {
    pub fn new(
        instance: &ash::Instance,
        physical_device: vk::PhysicalDevice,
        device: &ash::Device,
    ) -> Result<Self> {
        let allocator = vulkan::Allocator::new(&vulkan::AllocatorCreateDesc {
            instance: instance.clone(),
            device: device.clone(),
            physical_device,
            debug_settings: Default::default(),
            buffer_device_address: false,
            // A guest in someone's engine should not sit on gpu-allocator's 256 MiB blocks.
            allocation_sizes: AllocationSizes::new(16 << 20, 4 << 20),
        })
        .map_err(|error| Error::creating("the allocator")(result_of(&error)))?;
        Ok(Self(Mutex::new(Heap { allocator, allocations: HashMap::new(), next_token: 0 })))
    }
}

unsafe impl Allocator for DefaultAllocator {
    fn allocate(&self, request: &MemoryRequest) -> Result<MemoryBlock, vk::Result> {
        let mut heap = lock(&self.0);
        let desc = vulkan::AllocationCreateDesc {
            name: request.name,
            requirements: request.requirements,
            location: match request.usage {
                MemoryUse::Device => MemoryLocation::GpuOnly,
                MemoryUse::Upload => MemoryLocation::CpuToGpu,
                MemoryUse::Readback => MemoryLocation::GpuToCpu,
            },
            linear: request.linear,
            allocation_scheme: vulkan::AllocationScheme::GpuAllocatorManaged,
        };
        let allocation = heap.allocator.allocate(&desc).map_err(|error| result_of(&error))?;
        let mapped = allocation.mapped_ptr().map_or(std::ptr::null_mut(), |pointer| pointer.as_ptr().cast());
        let block =
            MemoryBlock::new(unsafe { allocation.memory() }, allocation.offset(), mapped, heap.next_token);
        heap.next_token += 1;
        heap.allocations.insert(block.token, allocation);
        Ok(block)
    }

    fn free(&self, block: MemoryBlock) {
        let mut heap = lock(&self.0);
        if let Some(Err(error)) =
            heap.allocations.remove(&block.token).map(|found| heap.allocator.free(found))
        {
            log::error!("cannot free memory: {error}");
        }
    }
}

fn result_of(error: &AllocationError) -> vk::Result {
    log::warn!("gpu-allocator: {error}");
    match error {
        AllocationError::OutOfMemory => vk::Result::ERROR_OUT_OF_DEVICE_MEMORY,
        AllocationError::FailedToMap(_) => vk::Result::ERROR_MEMORY_MAP_FAILED,
        _ => vk::Result::ERROR_INITIALIZATION_FAILED,
    }
}
