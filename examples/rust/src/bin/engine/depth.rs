//! A depth image, for the screen or for the shadow map.

use std::rc::Rc;

use anyhow::Result;
use ash::vk;
use gpu_allocator::MemoryLocation;
use gpu_allocator::vulkan::Allocation;

use crate::attachment::Attachment;
use crate::gpu::Gpu;

pub const DEPTH_FORMAT: vk::Format = vk::Format::D32_SFLOAT;
/// In this layout depth can be both tested against and sampled.
pub const DEPTH_READ_LAYOUT: vk::ImageLayout = vk::ImageLayout::DEPTH_STENCIL_READ_ONLY_OPTIMAL;

/// The GPU must be idle when this is dropped.
pub struct Depth {
    pub attachment: Attachment,
    memory: Option<Allocation>,
    gpu: Rc<Gpu>,
}

impl Depth {
    pub unsafe fn new(gpu: &Rc<Gpu>, extent: vk::Extent2D) -> Result<Self> {
        let device = &gpu.device;
        let info = vk::ImageCreateInfo::default()
            .image_type(vk::ImageType::TYPE_2D)
            .format(DEPTH_FORMAT)
            .extent(extent.into())
            .mip_levels(1)
            .array_layers(1)
            .samples(vk::SampleCountFlags::TYPE_1)
            .usage(vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT | vk::ImageUsageFlags::SAMPLED);
        let image = device.create_image(&info, None)?;
        let mut depth = Self {
            attachment: Attachment { image, ..Attachment::default() },
            memory: None,
            gpu: gpu.clone(),
        };
        let needs = device.get_image_memory_requirements(image);
        let memory = depth.memory.insert(gpu.memory.take("depth", needs, MemoryLocation::GpuOnly, false)?);
        device.bind_image_memory(image, memory.memory(), memory.offset())?;
        depth.attachment = Attachment::new(device, image, DEPTH_FORMAT, vk::ImageAspectFlags::DEPTH)?;
        Ok(depth)
    }
}

impl Drop for Depth {
    fn drop(&mut self) {
        unsafe {
            self.gpu.device.destroy_image_view(self.attachment.view, None);
            self.gpu.device.destroy_image(self.attachment.image, None);
        }
        if let Some(memory) = self.memory.take() {
            self.gpu.memory.give_back(memory);
        }
    }
}
