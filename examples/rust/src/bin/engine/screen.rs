//! What has the window's size: the swapchain and the depth buffer.

use std::rc::Rc;

use anyhow::{Context, Result};
use ash::vk;

use crate::attachment::Attachment;
use crate::depth::Depth;
use crate::gpu::Gpu;

/// The GPU must be idle when this is dropped.
pub struct Screen {
    pub swapchain: vk::SwapchainKHR,
    pub extent: vk::Extent2D,
    /// Each image, and the semaphore that its presentation waits for.
    pub colors: Vec<(Attachment, vk::Semaphore)>,
    pub depth: Depth,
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
            depth: Depth::new(gpu, extent)?,
            swapchain: gpu.swapchains.create_swapchain(&info, None)?,
            extent,
            colors: Vec::new(),
            gpu: gpu.clone(),
        };
        for image in gpu.swapchains.get_swapchain_images(screen.swapchain)? {
            let color = Attachment::new(device, image, format.format, vk::ImageAspectFlags::COLOR)?;
            screen.colors.push((color, device.create_semaphore(&Default::default(), None)?));
        }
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
        }
    }
}
