//! The engine's one allocator, which Spindrift shares.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use ash::vk;
use gpu_allocator::vulkan::{Allocation, AllocationCreateDesc, AllocationScheme, Allocator};
use gpu_allocator::{AllocationError, MemoryLocation};
use spindrift::{MemoryBlock, MemoryRequest, MemoryUse};

pub struct Memory(Mutex<Heap>);

struct Heap {
    allocator: Allocator,
    /// What Spindrift holds, by where it lies.
    lent: HashMap<(vk::DeviceMemory, u64), Allocation>,
}

impl Memory {
    pub fn new(allocator: Allocator) -> Self {
        Self(Mutex::new(Heap { allocator, lent: HashMap::new() }))
    }

    fn with<T>(&self, work: impl FnOnce(&mut Heap) -> T) -> T {
        work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn take(
        &self,
        name: &str,
        requirements: vk::MemoryRequirements,
        location: MemoryLocation,
        linear: bool,
    ) -> Result<Allocation, AllocationError> {
        let allocation_scheme = AllocationScheme::GpuAllocatorManaged;
        let desc = AllocationCreateDesc { name, requirements, location, linear, allocation_scheme };
        self.with(|heap| heap.allocator.allocate(&desc))
    }

    pub fn give_back(&self, allocation: Allocation) {
        if let Err(error) = self.with(|heap| heap.allocator.free(allocation)) {
            eprintln!("cannot free memory: {error}");
        }
    }

    /// The bytes that Spindrift holds.
    pub fn lent_bytes(&self) -> u64 {
        self.with(|heap| heap.lent.values().map(Allocation::size).sum())
    }
}

// gpu-allocator's blocks do not overlap, and those that the CPU can see are mapped and coherent.
unsafe impl spindrift::Allocator for Memory {
    fn allocate(&self, request: &MemoryRequest) -> Result<MemoryBlock, vk::Result> {
        let location = match request.usage {
            MemoryUse::Device => MemoryLocation::GpuOnly,
            MemoryUse::Upload => MemoryLocation::CpuToGpu,
            MemoryUse::Readback => MemoryLocation::GpuToCpu,
        };
        let allocation = self
            .take(request.name, request.requirements, location, request.linear)
            .map_err(|_| vk::Result::ERROR_OUT_OF_DEVICE_MEMORY)?;
        let mapped = allocation.mapped_ptr().map_or(std::ptr::null_mut(), |pointer| pointer.as_ptr().cast());
        let block = MemoryBlock::new(unsafe { allocation.memory() }, allocation.offset(), mapped, 0);
        self.with(|heap| heap.lent.insert((block.memory, block.offset), allocation));
        Ok(block)
    }

    fn free(&self, block: MemoryBlock) {
        if let Some(allocation) = self.with(|heap| heap.lent.remove(&(block.memory, block.offset))) {
            self.give_back(allocation);
        }
    }
}
