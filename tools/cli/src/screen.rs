//! A window that shows a rig's frames.

use std::sync::Arc;

use anyhow::Result;
use spindrift_host::{CanvasDesc, Device, Error, Painter, Rig, Swapchain, Tone, Work};
use winit::dpi::PhysicalSize;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::Window;

use crate::args::{RunArgs, close};

pub fn event_loop() -> Result<EventLoop<()>> {
    let no_display = "there is no display to open a window on; `spindrift render` needs none";
    Ok(EventLoop::new().map_err(|_| Error::Unavailable(no_display.to_owned()))?)
}

pub struct Screen {
    swapchain: Swapchain,
    /// A device that can present to the window.
    pub device: Arc<Device>,
    pub window: Window,
}

impl Screen {
    pub fn open(event_loop: &ActiveEventLoop, title: &str, args: &RunArgs, vsync: bool) -> Result<Self> {
        let size = PhysicalSize::new(args.size[0], args.size[1]);
        let window =
            event_loop.create_window(Window::default_attributes().with_title(title).with_inner_size(size))?;
        let device = Device::new(&args.device.options().for_window(&window)?)?;
        Ok(Self { swapchain: Swapchain::new(&device, &window, vsync)?, device, window })
    }

    pub fn painter(&self) -> Result<Painter> {
        Ok(Painter::new(&self.device, self.swapchain.format())?)
    }

    /// Runs one frame at the window's size and presents it. Returns false, having done nothing, while the window
    /// cannot be drawn into. One rig's frames must have finished before another rig is shown.
    pub fn show(
        &mut self,
        rig: &mut Rig,
        dt: f32,
        tone: Tone,
        overlay: Option<&mut Painter>,
    ) -> Result<bool> {
        if self.window.is_minimized() == Some(true) {
            return Ok(false);
        }
        let Some(image) = self.swapchain.acquire(&mut rig.frames, self.window.inner_size().into())? else {
            return Ok(false);
        };
        if rig.canvas.desc.extent != self.swapchain.extent {
            rig.set_canvas(CanvasDesc { extent: self.swapchain.extent, ..rig.canvas.desc })?;
        }
        let cmd = rig.frames.begin(&rig.context)?;
        unsafe {
            rig.record(cmd, dt, Work::Draw)?;
            self.swapchain.present(&mut rig.frames, cmd, &rig.canvas, tone, overlay, image)?;
        }
        Ok(true)
    }

    /// Fails if the validation layer objected to anything. Drop whatever uses the device first.
    pub fn close(self) -> Result<()> {
        drop(self.swapchain);
        close(self.device)
    }
}
