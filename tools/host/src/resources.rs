//! Owners of Vulkan objects. They destroy at once, so the GPU must have finished by the time they drop.

use std::sync::{Arc, PoisonError};

use ash::prelude::VkResult;
use ash::vk::{self, AccessFlags as Access, ImageLayout as Layout, PipelineStageFlags as Stages};
use gpu_allocator::MemoryLocation;
use gpu_allocator::vulkan::{Allocation, AllocationCreateDesc, AllocationScheme};

use crate::{Device, Error, Result};

type Destroy<T> = unsafe fn(&ash::Device, T, Option<&vk::AllocationCallbacks>);

/// Any Vulkan object.
pub struct Own<T: Copy> {
    /// The object.
    pub handle: T,
    destroy: Destroy<T>,
    device: Arc<Device>,
}

impl<T: Copy> Own<T> {
    /// Takes the outcome of a `vkCreate` call.
    pub fn new(device: &Arc<Device>, created: VkResult<T>, destroy: Destroy<T>) -> Result<Self> {
        Ok(Self { handle: created?, destroy, device: device.clone() })
    }
}

impl<T: Copy> Drop for Own<T> {
    fn drop(&mut self) {
        unsafe { (self.destroy)(&self.device.raw, self.handle, None) };
    }
}

struct Memory(Allocation, Arc<Device>);

impl Memory {
    fn new(
        device: &Arc<Device>,
        requirements: vk::MemoryRequirements,
        location: MemoryLocation,
        linear: bool,
    ) -> Result<Self> {
        let allocation_scheme = AllocationScheme::GpuAllocatorManaged;
        let desc = AllocationCreateDesc { name: "host", requirements, location, linear, allocation_scheme };
        let allocation = device.allocator.lock().unwrap_or_else(PoisonError::into_inner).allocate(&desc);
        Ok(Self(allocation.map_err(|error| Error::Memory(error.to_string()))?, device.clone()))
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        // Freeing fails only for an allocation of another allocator.
        let _ =
            self.1.allocator.lock().unwrap_or_else(PoisonError::into_inner).free(std::mem::take(&mut self.0));
    }
}

/// A buffer for any use.
pub struct Buffer {
    buffer: Own<vk::Buffer>,
    memory: Memory,
    size: usize,
}

impl Buffer {
    /// A buffer in device memory.
    pub fn on_device(device: &Arc<Device>, size: usize) -> Result<Self> {
        Self::new(device, size, MemoryLocation::GpuOnly)
    }

    /// A buffer that the CPU can read and write.
    pub fn mapped(device: &Arc<Device>, size: usize) -> Result<Self> {
        Self::new(device, size, MemoryLocation::GpuToCpu)
    }

    /// A mapped buffer with these contents.
    pub fn holding<T: bytemuck::Pod>(device: &Arc<Device>, data: &[T]) -> Result<Self> {
        let mut buffer = Self::mapped(device, size_of_val(data))?;
        buffer.contents().copy_from_slice(data);
        Ok(buffer)
    }

    fn new(device: &Arc<Device>, size: usize, location: MemoryLocation) -> Result<Self> {
        use vk::BufferUsageFlags as Usage;
        let usage = Usage::TRANSFER_SRC
            | Usage::TRANSFER_DST
            | Usage::STORAGE_BUFFER
            | Usage::UNIFORM_BUFFER
            | Usage::VERTEX_BUFFER
            | Usage::INDEX_BUFFER;
        let info = vk::BufferCreateInfo::default().size(size.max(4) as u64).usage(usage);
        unsafe {
            let buffer =
                Own::new(device, device.raw.create_buffer(&info, None), ash::Device::destroy_buffer)?;
            let memory = Memory::new(
                device,
                device.raw.get_buffer_memory_requirements(buffer.handle),
                location,
                true,
            )?;
            device.raw.bind_buffer_memory(buffer.handle, memory.0.memory(), memory.0.offset())?;
            Ok(Self { buffer, memory, size })
        }
    }

    /// The buffer.
    pub fn handle(&self) -> vk::Buffer {
        self.buffer.handle
    }

    /// What a mapped buffer holds.
    pub fn contents<T: bytemuck::Pod>(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(
            &mut self.memory.0.mapped_slice_mut().expect("the buffer is mapped")[..self.size],
        )
    }
}

/// An image with one level, and a view of it.
pub struct Image {
    /// A view of its colour, or of its depth.
    pub view: Own<vk::ImageView>,
    /// The image.
    pub image: Own<vk::Image>,
    /// All of it, stencil included.
    pub aspects: vk::ImageAspectFlags,
    _memory: Memory,
}

impl Image {
    /// An image with optimal tiling; 3D if the extent has depth.
    pub fn new(
        device: &Arc<Device>,
        format: vk::Format,
        extent: vk::Extent3D,
        samples: vk::SampleCountFlags,
        usage: vk::ImageUsageFlags,
    ) -> Result<Self> {
        use vk::{Format, ImageAspectFlags as Aspect};
        let aspects = match format {
            Format::D16_UNORM | Format::D32_SFLOAT => Aspect::DEPTH,
            Format::D24_UNORM_S8_UINT | Format::D32_SFLOAT_S8_UINT => Aspect::DEPTH | Aspect::STENCIL,
            _ => Aspect::COLOR,
        };
        let is_flat = extent.depth == 1;
        let info = vk::ImageCreateInfo::default()
            .image_type(if is_flat { vk::ImageType::TYPE_2D } else { vk::ImageType::TYPE_3D })
            .format(format)
            .extent(extent)
            .mip_levels(1)
            .array_layers(1)
            .samples(samples)
            .usage(usage);
        unsafe {
            let image = Own::new(device, device.raw.create_image(&info, None), ash::Device::destroy_image)?;
            let requirements = device.raw.get_image_memory_requirements(image.handle);
            let memory = Memory::new(device, requirements, MemoryLocation::GpuOnly, false)?;
            device.raw.bind_image_memory(image.handle, memory.0.memory(), memory.0.offset())?;
            let info = vk::ImageViewCreateInfo::default()
                .image(image.handle)
                .view_type(if is_flat { vk::ImageViewType::TYPE_2D } else { vk::ImageViewType::TYPE_3D })
                .format(format)
                .subresource_range(whole(aspects & !Aspect::STENCIL));
            let view =
                Own::new(device, device.raw.create_image_view(&info, None), ash::Device::destroy_image_view)?;
            Ok(Self { view, image, aspects, _memory: memory })
        }
    }

    /// Records a change of use. Unless `keep`, the contents are discarded.
    ///
    /// # Safety
    /// `cmd` must be recording, outside a render pass, and `from` must be true.
    pub unsafe fn transition(&self, cmd: vk::CommandBuffer, from: Use, to: Use, keep: bool) {
        transition(&self.image.device, cmd, self.image.handle, self.aspects, from, to, keep);
    }
}

pub(crate) fn whole(aspects: vk::ImageAspectFlags) -> vk::ImageSubresourceRange {
    vk::ImageSubresourceRange::default().aspect_mask(aspects).level_count(1).layer_count(1)
}

/// How a resource is used: one side of a barrier.
#[derive(Clone, Copy)]
pub struct Use {
    pub(crate) stages: Stages,
    pub(crate) access: Access,
    pub(crate) layout: Layout,
}

const fn stages(a: Stages, b: Stages) -> Stages {
    Stages::from_raw(a.as_raw() | b.as_raw())
}

const fn access(a: Access, b: Access) -> Access {
    Access::from_raw(a.as_raw() | b.as_raw())
}

impl Use {
    /// As a colour attachment.
    pub const COLOR: Self = Self {
        stages: Stages::COLOR_ATTACHMENT_OUTPUT,
        access: access(Access::COLOR_ATTACHMENT_READ, Access::COLOR_ATTACHMENT_WRITE),
        layout: Layout::COLOR_ATTACHMENT_OPTIMAL,
    };
    /// As a depth attachment that is written.
    pub const DEPTH: Self = Self {
        stages: stages(Stages::EARLY_FRAGMENT_TESTS, Stages::LATE_FRAGMENT_TESTS),
        access: access(Access::DEPTH_STENCIL_ATTACHMENT_READ, Access::DEPTH_STENCIL_ATTACHMENT_WRITE),
        layout: Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
    };
    /// As a depth attachment that is only tested, and that shaders sample.
    pub const DEPTH_READ: Self = Self {
        stages: stages(Self::DEPTH.stages, Self::SAMPLED.stages),
        access: access(Access::DEPTH_STENCIL_ATTACHMENT_READ, Access::SHADER_READ),
        layout: Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL,
    };
    /// Sampled by shaders.
    pub const SAMPLED: Self = Self {
        stages: stages(Stages::COMPUTE_SHADER, Stages::FRAGMENT_SHADER),
        access: Access::SHADER_READ,
        layout: Layout::SHADER_READ_ONLY_OPTIMAL,
    };
    /// Read and written by compute shaders.
    pub const COMPUTE: Self = Self {
        stages: Stages::COMPUTE_SHADER,
        access: access(Access::SHADER_READ, Access::SHADER_WRITE),
        layout: Layout::GENERAL,
    };
    /// Copied from.
    pub const SOURCE: Self = Self {
        stages: Stages::TRANSFER,
        access: Access::TRANSFER_READ,
        layout: Layout::TRANSFER_SRC_OPTIMAL,
    };
    /// Copied to.
    pub const DESTINATION: Self = Self {
        stages: Stages::TRANSFER,
        access: Access::TRANSFER_WRITE,
        layout: Layout::TRANSFER_DST_OPTIMAL,
    };
    /// Read by the CPU.
    pub const HOST: Self = Self { stages: Stages::HOST, access: Access::HOST_READ, layout: Layout::GENERAL };
}

/// # Safety
/// `cmd` must be recording, outside a render pass, and `from` must be the last use of the image.
pub(crate) unsafe fn transition(
    device: &Device,
    cmd: vk::CommandBuffer,
    image: vk::Image,
    aspects: vk::ImageAspectFlags,
    from: Use,
    to: Use,
    keep: bool,
) {
    let barrier = vk::ImageMemoryBarrier::default()
        .src_access_mask(from.access)
        .dst_access_mask(to.access)
        .old_layout(if keep { from.layout } else { Layout::UNDEFINED })
        .new_layout(to.layout)
        .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
        .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
        .image(image)
        .subresource_range(whole(aspects));
    device.raw.cmd_pipeline_barrier(
        cmd,
        from.stages,
        to.stages,
        vk::DependencyFlags::empty(),
        &[],
        &[],
        &[barrier],
    );
}

/// Records a memory barrier.
///
/// # Safety
/// `cmd` must be recording, outside a render pass.
pub unsafe fn barrier(device: &Device, cmd: vk::CommandBuffer, from: Use, to: Use) {
    let barrier = vk::MemoryBarrier::default().src_access_mask(from.access).dst_access_mask(to.access);
    device.raw.cmd_pipeline_barrier(
        cmd,
        from.stages,
        to.stages,
        vk::DependencyFlags::empty(),
        &[barrier],
        &[],
        &[],
    );
}
