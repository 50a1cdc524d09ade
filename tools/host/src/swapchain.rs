use std::sync::Arc;

use ash::{khr, vk};
use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle};
use winit::window::Window;

use crate::present::PresentPass;
use crate::resources::{transition, whole};
use crate::{Canvas, Device, Error, Frames, Options, Own, Painter, Result, Rig, Tone, Use};

/// A window's images. Drop it before the window.
pub struct Swapchain {
    device: Arc<Device>,
    surfaces: khr::surface::Instance,
    swapchains: khr::swapchain::Device,
    surface: vk::SurfaceKHR,
    handle: vk::SwapchainKHR,
    images: Vec<WindowImage>,
    format: vk::SurfaceFormatKHR,
    /// Made with the first frame.
    pass: Option<PresentPass>,
    /// One for each frame in flight.
    acquired: Vec<Own<vk::Semaphore>>,
    /// The size of the images.
    pub extent: vk::Extent2D,
    /// The window's size that the images were made for, or `None` if they must be made again.
    made_for: Option<[u32; 2]>,
    vsync: bool,
}

struct WindowImage {
    image: vk::Image,
    view: Own<vk::ImageView>,
    /// What its presentation waits for. It is known to be free again only when the same image comes back.
    drawn: Own<vk::Semaphore>,
}

impl Options {
    /// Adds the extensions that a window needs.
    pub fn for_window(self, window: &Window) -> Result<Self> {
        let display = window.display_handle().map_err(no_window)?;
        Ok(Self { surface_extensions: ash_window::enumerate_required_extensions(display.as_raw())?, ..self })
    }
}

fn no_window(error: impl std::fmt::Display) -> Error {
    Error::Unavailable(format!("cannot draw into the window: {error}"))
}

fn semaphore(device: &Arc<Device>) -> Result<Own<vk::Semaphore>> {
    Own::new(
        device,
        unsafe { device.raw.create_semaphore(&Default::default(), None) },
        ash::Device::destroy_semaphore,
    )
}

impl Swapchain {
    /// Makes a surface. Images come with the first [`acquire`](Self::acquire).
    pub fn new(device: &Arc<Device>, window: &Window, vsync: bool) -> Result<Self> {
        let entry = &device.instance.entry;
        let instance = &device.instance.raw;
        let display = window.display_handle().map_err(no_window)?.as_raw();
        let handle = window.window_handle().map_err(no_window)?.as_raw();
        let mut this = Self {
            acquired: (0..Rig::IN_FLIGHT).map(|_| semaphore(device)).collect::<Result<_>>()?,
            surface: unsafe { ash_window::create_surface(entry, instance, display, handle, None) }?,
            surfaces: khr::surface::Instance::new(entry, instance),
            swapchains: khr::swapchain::Device::new(instance, &device.raw),
            device: device.clone(),
            handle: vk::SwapchainKHR::null(),
            images: Vec::new(),
            format: vk::SurfaceFormatKHR::default(),
            pass: None,
            extent: vk::Extent2D::default(),
            made_for: None,
            vsync,
        };
        let chosen = &device.chosen;
        let physical = chosen.physical;
        let family = chosen.queue_family;
        if !unsafe { this.surfaces.get_physical_device_surface_support(physical, family, this.surface) }? {
            return Err(no_window(format_args!("{} cannot present to it", chosen.name)));
        }
        let formats = unsafe { this.surfaces.get_physical_device_surface_formats(physical, this.surface) }?;
        let is_srgb = |found: &vk::SurfaceFormatKHR| {
            matches!(found.format, vk::Format::B8G8R8A8_SRGB | vk::Format::R8G8B8A8_SRGB)
        };
        this.format = formats.into_iter().find(is_srgb).ok_or_else(|| no_window("it has no sRGB format"))?;
        Ok(this)
    }

    /// The format of the images, which is sRGB.
    pub fn format(&self) -> vk::Format {
        self.format.format
    }

    /// Gets the image for the next frame, or `None` while the window has none to give, as when it is
    /// minimized or has just changed size.
    pub fn acquire(&mut self, frames: &mut Frames, size: [u32; 2]) -> Result<Option<u32>> {
        if self.made_for != Some(size) && !unsafe { self.remake(size) }? {
            return Ok(None);
        }
        frames.wait_for_slot()?;
        let semaphore = self.acquired[frames.slot()].handle;
        match unsafe {
            self.swapchains.acquire_next_image(self.handle, u64::MAX, semaphore, vk::Fence::null())
        } {
            Ok((index, _)) => Ok(Some(index)),
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => {
                self.made_for = None;
                Ok(None)
            }
            Err(result) => Err(result.into()),
        }
    }

    /// # Safety
    /// No other thread may be using the queue.
    unsafe fn remake(&mut self, [width, height]: [u32; 2]) -> Result<bool> {
        let physical = self.device.chosen.physical;
        let can = self.surfaces.get_physical_device_surface_capabilities(physical, self.surface)?;
        let least = can.min_image_extent;
        let most = can.max_image_extent;
        let extent = vk::Extent2D {
            width: width.max(least.width).min(most.width),
            height: height.max(least.height).min(most.height),
        };
        if [width, height, extent.width, extent.height].contains(&0) {
            return Ok(false);
        }
        let format = self.format;
        let modes = self.surfaces.get_physical_device_surface_present_modes(physical, self.surface)?;
        let unpaced = [vk::PresentModeKHR::IMMEDIATE, vk::PresentModeKHR::MAILBOX]
            .into_iter()
            .find(|mode| modes.contains(mode));
        let alpha = can.supported_composite_alpha.as_raw();
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(self.surface)
            .min_image_count((can.min_image_count + 1).min(if can.max_image_count == 0 {
                u32::MAX
            } else {
                can.max_image_count
            }))
            .image_format(format.format)
            .image_color_space(format.color_space)
            .image_extent(extent)
            .image_array_layers(1)
            .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
            .pre_transform(can.current_transform)
            // The lowest bit is OPAQUE wherever that is offered.
            .composite_alpha(vk::CompositeAlphaFlagsKHR::from_raw(alpha & alpha.wrapping_neg()))
            .present_mode(unpaced.filter(|_| !self.vsync).unwrap_or(vk::PresentModeKHR::FIFO))
            .clipped(true)
            .old_swapchain(self.handle);
        self.device.raw.device_wait_idle()?;
        let handle = self.swapchains.create_swapchain(&info, None)?;
        self.images.clear();
        self.swapchains.destroy_swapchain(std::mem::replace(&mut self.handle, handle), None);
        let images = self.swapchains.get_swapchain_images(handle)?;
        let device = &self.device;
        let adopt = |image| {
            let info = vk::ImageViewCreateInfo::default()
                .image(image)
                .view_type(vk::ImageViewType::TYPE_2D)
                .format(format.format)
                .subresource_range(whole(vk::ImageAspectFlags::COLOR));
            let view =
                Own::new(device, device.raw.create_image_view(&info, None), ash::Device::destroy_image_view)?;
            Ok(WindowImage { image, view, drawn: semaphore(device)? })
        };
        self.images = images.into_iter().map(adopt).collect::<Result<_>>()?;
        self.extent = extent;
        self.made_for = Some([width, height]);
        Ok(true)
    }

    /// Ends the frame: draws the canvas and any overlay on an acquired image, submits and presents.
    ///
    /// # Safety
    /// `cmd` must be what `frames.begin` returned last, with the canvas drawn.
    pub unsafe fn present(
        &mut self,
        frames: &mut Frames,
        cmd: vk::CommandBuffer,
        canvas: &Canvas,
        tone: Tone,
        mut overlay: Option<&mut Painter>,
        index: u32,
    ) -> Result<()> {
        let pass = match &mut self.pass {
            Some(pass) => pass,
            none => none.insert(PresentPass::new(&self.device, self.format.format)?),
        };
        let target = &self.images[index as usize];
        let slot = frames.slot();
        let aspect = vk::ImageAspectFlags::COLOR;
        let drawn = [target.drawn.handle];
        let shown =
            Use { access: vk::AccessFlags::NONE, layout: vk::ImageLayout::PRESENT_SRC_KHR, ..Use::COLOR };
        let color = [vk::RenderingAttachmentInfo::default()
            .image_view(target.view.handle)
            .image_layout(Use::COLOR.layout)
            .load_op(vk::AttachmentLoadOp::DONT_CARE)];
        let rendering = vk::RenderingInfo::default()
            .render_area(self.extent.into())
            .layer_count(1)
            .color_attachments(&color);

        if let Some(overlay) = &mut overlay {
            overlay.upload(cmd, slot)?;
        }
        canvas.color.transition(cmd, Use::COLOR, Use::SAMPLED, true);
        transition(&self.device, cmd, target.image, aspect, shown, Use::COLOR, false);
        self.device.cmd_begin_rendering(cmd, &rendering);
        pass.draw(cmd, slot, canvas, tone, self.extent);
        if let Some(overlay) = overlay {
            overlay.draw(cmd, slot, self.extent);
        }
        self.device.cmd_end_rendering(cmd);
        transition(&self.device, cmd, target.image, aspect, Use::COLOR, shown, true);
        canvas.color.transition(cmd, Use::SAMPLED, Use::COLOR, true);

        let acquired = [self.acquired[frames.slot()].handle];
        let stages = [shown.stages];
        frames.submit(
            vk::SubmitInfo::default()
                .wait_semaphores(&acquired)
                .wait_dst_stage_mask(&stages)
                .signal_semaphores(&drawn),
        )?;
        let swapchains = [self.handle];
        let indices = [index];
        let info = vk::PresentInfoKHR::default()
            .wait_semaphores(&drawn)
            .swapchains(&swapchains)
            .image_indices(&indices);
        match self.swapchains.queue_present(self.device.queue, &info) {
            Ok(false) => {}
            Ok(true) | Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => self.made_for = None,
            Err(result) => return Err(result.into()),
        }
        Ok(())
    }
}

impl Drop for Swapchain {
    fn drop(&mut self) {
        unsafe {
            // A lost device has nothing left in flight.
            let _ = self.device.raw.device_wait_idle();
            self.images.clear();
            self.swapchains.destroy_swapchain(self.handle, None);
            self.surfaces.destroy_surface(self.surface, None);
        }
    }
}
