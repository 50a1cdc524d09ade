//! What has the window's size: the swapchain and the depth buffer.

use std::rc::Rc;

use anyhow::{Context, Result};
use ash::vk;
use gpu_allocator::MemoryLocation;
use gpu_allocator::vulkan::Allocation;

use crate::gpu::Gpu;

pub const DEPTH_FORMAT: vk::Format = vk::Format::D32_SFLOAT;
/// In this layout depth can be both tested against and sampled.
pub const DEPTH_READ_LAYOUT: vk::ImageLayout = vk::ImageLayout::DEPTH_STENCIL_READ_ONLY_OPTIMAL;

#[derive(Clone, Copy, Default)]
pub struct Attachment {
    pub image: vk::Image,
    pub view: vk::ImageView,
    pub range: vk::ImageSubresourceRange,
}

/// The GPU must be idle when this is dropped.
pub struct Screen {
    pub swapchain: vk::SwapchainKHR,
    pub extent: vk::Extent2D,
    /// Each image, and the semaphore that its presentation waits for.
    pub colors: Vec<(Attachment, vk::Semaphore)>,
    pub depth: Attachment,
    depth_memory: Option<Allocation>,
    gpu: Rc<Gpu>,
}

/// An sRGB format, so that blending is linear.
pub unsafe fn choose_format(gpu: &Gpu) -> Result<vk::SurfaceFormatKHR> {
    let formats = gpu.surfaces.get_physical_device_surface_formats(gpu.physical, gpu.surface)?;
    let srgb = [vk::Format::B8G8R8A8_SRGB, vk::Format::R8G8B8A8_SRGB];
    formats.into_iter().find(|offer| srgb.contains(&offer.format)).context("the window has no sRGB format")
}

impl Screen {
    /// `None` while the window has no area.
    pub unsafe fn new(gpu: &Rc<Gpu>, format: vk::SurfaceFormatKHR) -> Result<Option<Self>> {
        let (device, size) = (&gpu.device, gpu.window.inner_size());
        let offer = gpu.surfaces.get_physical_device_surface_capabilities(gpu.physical, gpu.surface)?;
        let extent = match offer.current_extent.width {
            u32::MAX => vk::Extent2D { width: size.width, height: size.height },
            _ => offer.current_extent,
        };
        if extent.width < 2 || extent.height == 0 {
            return Ok(None);
        }
        let most = if offer.max_image_count == 0 { u32::MAX } else { offer.max_image_count };
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(gpu.surface)
            .min_image_count((offer.min_image_count + 1).min(most))
            .image_format(format.format)
            .image_color_space(format.color_space)
            .image_extent(extent)
            .image_array_layers(1)
            .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
            .pre_transform(offer.current_transform)
            // The lowest bit is OPAQUE wherever that is offered.
            .composite_alpha(vk::CompositeAlphaFlagsKHR::from_raw(
                1 << offer.supported_composite_alpha.as_raw().trailing_zeros(),
            ))
            .present_mode(vk::PresentModeKHR::FIFO);
        let mut screen = Self {
            swapchain: gpu.swapchains.create_swapchain(&info, None)?,
            extent,
            colors: Vec::new(),
            depth: Attachment::default(),
            depth_memory: None,
            gpu: gpu.clone(),
        };
        for image in gpu.swapchains.get_swapchain_images(screen.swapchain)? {
            let color = attachment(device, image, format.format, vk::ImageAspectFlags::COLOR)?;
            screen.colors.push((color, device.create_semaphore(&Default::default(), None)?));
        }

        let info = vk::ImageCreateInfo::default()
            .image_type(vk::ImageType::TYPE_2D)
            .format(DEPTH_FORMAT)
            .extent(extent.into())
            .mip_levels(1)
            .array_layers(1)
            .samples(vk::SampleCountFlags::TYPE_1)
            .usage(vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT | vk::ImageUsageFlags::SAMPLED);
        screen.depth.image = device.create_image(&info, None)?;
        let needs = device.get_image_memory_requirements(screen.depth.image);
        let memory =
            screen.depth_memory.insert(gpu.memory.take("depth", needs, MemoryLocation::GpuOnly, false)?);
        device.bind_image_memory(screen.depth.image, memory.memory(), memory.offset())?;
        screen.depth = attachment(device, screen.depth.image, DEPTH_FORMAT, vk::ImageAspectFlags::DEPTH)?;
        Ok(Some(screen))
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        let device = &self.gpu.device;
        unsafe {
            for (color, drawn) in &self.colors {
                device.destroy_image_view(color.view, None);
                device.destroy_semaphore(*drawn, None);
            }
            self.gpu.swapchains.destroy_swapchain(self.swapchain, None);
            device.destroy_image_view(self.depth.view, None);
            device.destroy_image(self.depth.image, None);
        }
        if let Some(memory) = self.depth_memory.take() {
            self.gpu.memory.give_back(memory);
        }
    }
}

unsafe fn attachment(
    device: &ash::Device,
    image: vk::Image,
    format: vk::Format,
    aspect: vk::ImageAspectFlags,
) -> Result<Attachment> {
    let range = vk::ImageSubresourceRange::default().aspect_mask(aspect).level_count(1).layer_count(1);
    let info = vk::ImageViewCreateInfo::default()
        .image(image)
        .view_type(vk::ImageViewType::TYPE_2D)
        .format(format)
        .subresource_range(range);
    Ok(Attachment { image, view: device.create_image_view(&info, None)?, range })
}
