//! The frames in flight, and the passes of each.

use std::path::Path;
use std::rc::Rc;

use anyhow::Result;
use ash::vk::{self, AccessFlags2 as Access, ImageLayout as Layout, PipelineStageFlags2 as Stages};

use crate::attachment::{Attachment, TESTS, Use, barrier};
use crate::debris::Debris;
use crate::depth::DEPTH_READ_LAYOUT;
use crate::gpu::Gpu;
use crate::particles::Particles;
use crate::scene::{Eye, Scene, eyes};
use crate::screen::{Screen, choose_format};
use crate::shadows::Shadows;

const IN_FLIGHT: u64 = 3;
const SKY: [f32; 4] = [0.01, 0.012, 0.02, 1.0];

/// The frame being recorded.
pub struct Frame {
    pub cmd: vk::CommandBuffer,
    pub number: u64,
    /// The newest frame that the GPU is known to have finished.
    pub completed: Option<u64>,
    pub dt: f32,
    pub depth: vk::ImageView,
    pub eyes: [Eye; 2],
}

#[derive(Clone, Copy)]
struct Slot {
    cmd: vk::CommandBuffer,
    acquired: vk::Semaphore,
    finished: vk::Fence,
}

pub struct Renderer {
    particles: Particles,
    scene: Scene,
    debris: Debris,
    shadows: Shadows,
    screen: Option<Screen>,
    format: vk::SurfaceFormatKHR,
    pool: vk::CommandPool,
    slots: Vec<Slot>,
    /// How many frames have been submitted.
    pub frames: u64,
    /// Whether the screen must be made anew.
    pub is_stale: bool,
    pub gpu: Rc<Gpu>,
}

impl Renderer {
    pub unsafe fn new(gpu: Rc<Gpu>, effect: &Path) -> Result<Self> {
        let (device, format) = (&gpu.device, choose_format(&gpu)?);
        let shadows = Shadows::new(&gpu)?;
        let particles = Particles::new(&gpu, format.format, &shadows, effect)?;
        let scene = Scene::new(&gpu, format.format, &shadows)?;
        let debris = Debris::new(&gpu, format.format, &shadows, 2 * IN_FLIGHT as u32)?;
        let info = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::RESET_COMMAND_BUFFER)
            .queue_family_index(gpu.queue_family);
        let pool = device.create_command_pool(&info, None)?;
        let info = vk::CommandBufferAllocateInfo::default()
            .command_pool(pool)
            .command_buffer_count(IN_FLIGHT as u32);
        let signalled = vk::FenceCreateInfo::default().flags(vk::FenceCreateFlags::SIGNALED);
        let slot = |cmd| {
            let acquired = device.create_semaphore(&Default::default(), None)?;
            Ok(Slot { cmd, acquired, finished: device.create_fence(&signalled, None)? })
        };
        let slots = device.allocate_command_buffers(&info)?.into_iter().map(slot).collect::<Result<_>>()?;
        Ok(Self {
            particles,
            scene,
            debris,
            shadows,
            screen: None,
            format,
            pool,
            slots,
            frames: 0,
            is_stale: true,
            gpu,
        })
    }

    pub unsafe fn frame(&mut self, dt: f32) -> Result<()> {
        let gpu = self.gpu.clone();
        if self.is_stale {
            gpu.device.device_wait_idle()?;
            // A surface takes one swapchain at a time.
            self.screen = None;
            self.screen = Screen::new(&gpu, self.format)?;
            self.is_stale = false;
        }
        let Some(screen) = &self.screen else { return Ok(()) };
        let Slot { cmd, acquired, finished } = self.slots[(self.frames % IN_FLIGHT) as usize];
        gpu.device.wait_for_fences(&[finished], true, u64::MAX)?;
        let index = match gpu.swapchains.acquire_next_image(
            screen.swapchain,
            u64::MAX,
            acquired,
            vk::Fence::null(),
        ) {
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => {
                self.is_stale = true;
                return Ok(());
            }
            result => result?.0,
        };
        let (swapchain, extent, depth) = (screen.swapchain, screen.extent, screen.depth.attachment);
        let (color, drawn) = screen.colors[index as usize];

        // The slot's fence, just waited for, was that of the frame `IN_FLIGHT` ago.
        let completed = self.frames.checked_sub(IN_FLIGHT);
        let frame = Frame { cmd, number: self.frames, completed, dt, depth: depth.view, eyes: eyes(extent) };
        let once = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        gpu.device.begin_command_buffer(cmd, &once)?;
        let recorded = self.record(&frame, color, depth, extent);
        gpu.device.end_command_buffer(cmd)?;

        // What Spindrift has recorded must be submitted, also if it then failed.
        let submit = vk::SubmitInfo::default()
            .wait_semaphores(std::slice::from_ref(&acquired))
            .wait_dst_stage_mask(&[vk::PipelineStageFlags::COLOR_ATTACHMENT_OUTPUT])
            .command_buffers(std::slice::from_ref(&cmd))
            .signal_semaphores(std::slice::from_ref(&drawn));
        gpu.device.reset_fences(&[finished])?;
        gpu.device.queue_submit(gpu.queue, &[submit], finished)?;
        self.frames += 1;

        let present = vk::PresentInfoKHR::default()
            .wait_semaphores(std::slice::from_ref(&drawn))
            .swapchains(std::slice::from_ref(&swapchain))
            .image_indices(std::slice::from_ref(&index));
        self.is_stale = match gpu.swapchains.queue_present(gpu.queue, &present) {
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => true,
            is_suboptimal => is_suboptimal?,
        };
        recorded
    }

    unsafe fn record(
        &mut self,
        frame: &Frame,
        color: Attachment,
        depth: Attachment,
        extent: vk::Extent2D,
    ) -> Result<()> {
        let (device, cmd) = (&self.gpu.device, frame.cmd);
        let blending = Access::COLOR_ATTACHMENT_READ | Access::COLOR_ATTACHMENT_WRITE;
        let painted = Use(Stages::COLOR_ATTACHMENT_OUTPUT, blending, Layout::COLOR_ATTACHMENT_OPTIMAL);
        let shown = Use(painted.0, Access::NONE, Layout::PRESENT_SRC_KHR);
        let tested = Access::DEPTH_STENCIL_ATTACHMENT_READ;
        let written = Use::depth_written();
        // Spindrift samples depth in compute shaders, and its draws test against it.
        let read =
            Use(TESTS | Stages::COMPUTE_SHADER, tested | Access::SHADER_SAMPLED_READ, DEPTH_READ_LAYOUT);

        let begin = |load, Use(_, _, depth_layout), depth_store| {
            let colors = [vk::RenderingAttachmentInfo::default()
                .image_view(color.view)
                .image_layout(painted.2)
                .load_op(load)
                .clear_value(vk::ClearValue { color: vk::ClearColorValue { float32: SKY } })];
            // The default clear value, 0, is the far end of reversed depth.
            let depth = vk::RenderingAttachmentInfo::default()
                .image_view(depth.view)
                .image_layout(depth_layout)
                .load_op(load)
                .store_op(depth_store);
            let info = vk::RenderingInfo::default().render_area(extent.into()).layer_count(1);
            device.cmd_begin_rendering(cmd, &info.color_attachments(&colors).depth_attachment(&depth));
        };

        self.shadows.draw(cmd, || self.scene.cast_shadows(cmd));
        barrier(device, cmd, &[(color, shown.discarded(), painted), (depth, read.discarded(), written)]);
        begin(vk::AttachmentLoadOp::CLEAR, written, vk::AttachmentStoreOp::STORE);
        frame.eyes.iter().for_each(|eye| self.scene.draw(cmd, eye));
        device.cmd_end_rendering(cmd);

        barrier(device, cmd, &[(color, painted, painted), (depth, written, read)]);
        let simulated = self.particles.simulate(frame);

        // The meshes come after the step, so that particles do not collide with them.
        barrier(device, cmd, &[(depth, read, written)]);
        begin(vk::AttachmentLoadOp::LOAD, written, vk::AttachmentStoreOp::STORE);
        let mut draw_debris =
            |(index, eye)| self.particles.meshes(index).map(|batches| self.debris.draw(cmd, eye, batches));
        let with_debris =
            simulated.and_then(|()| frame.eyes.iter().enumerate().try_for_each(&mut draw_debris));
        device.cmd_end_rendering(cmd);

        barrier(device, cmd, &[(color, painted, painted), (depth, written, read)]);
        let updated = with_debris.and_then(|()| self.particles.prepare(frame));

        begin(vk::AttachmentLoadOp::LOAD, read, vk::AttachmentStoreOp::NONE);
        let drawn = updated.and_then(|()| self.particles.draw(cmd));
        device.cmd_end_rendering(cmd);
        barrier(device, cmd, &[(color, painted, shown)]);
        drawn
    }
}

impl Drop for Renderer {
    fn drop(&mut self) {
        let device = &self.gpu.device;
        unsafe {
            // This comes before the fields are dropped, as Spindrift asks. A lost device has nothing in flight.
            let _ = device.device_wait_idle();
            for slot in &self.slots {
                device.destroy_semaphore(slot.acquired, None);
                device.destroy_fence(slot.finished, None);
            }
            device.destroy_command_pool(self.pool, None);
        }
    }
}
