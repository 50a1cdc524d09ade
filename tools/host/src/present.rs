//! The pass that puts a canvas on a window's image.

use std::sync::Arc;

use ash::vk;
use spindrift::TargetDesc;

use crate::pipeline::{Blend, FRAGMENT_IMAGE, Layout, cover, graphics, sampler};
use crate::{Canvas, Device, Own, Result, Rig, Tone};

pub(crate) struct PresentPass {
    device: Arc<Device>,
    pipeline: Own<vk::Pipeline>,
    sampler: Own<vk::Sampler>,
    /// One for each frame in flight, as the canvas may change between them.
    layouts: Vec<Layout>,
}

impl PresentPass {
    pub fn new(device: &Arc<Device>, format: vk::Format) -> Result<Self> {
        let layout = |_| Layout::new(device, &[FRAGMENT_IMAGE], vk::ShaderStageFlags::FRAGMENT);
        let layouts: Vec<_> = (0..Rig::IN_FLIGHT).map(layout).collect::<Result<_>>()?;
        let target = TargetDesc::dynamic(format, vk::Extent2D::default());
        Ok(Self {
            pipeline: graphics(
                device,
                ["present.vert", "present.frag"],
                &layouts[0],
                &target,
                Blend::Opaque,
            )?,
            sampler: sampler(device, vk::Filter::NEAREST)?,
            device: device.clone(),
            layouts,
        })
    }

    /// # Safety
    /// `cmd` must be inside rendering, with the canvas ready to be sampled, and the slot's last frame finished.
    pub unsafe fn draw(
        &self,
        cmd: vk::CommandBuffer,
        slot: usize,
        canvas: &Canvas,
        tone: Tone,
        extent: vk::Extent2D,
    ) {
        let raw = &self.device.raw;
        let layout = &self.layouts[slot];
        layout.set_image(&self.device, &canvas.color, &self.sampler);
        let push = [tone.exposure.to_bits(), tone.filmic.into(), canvas.desc.gamma_encoded.into()];
        layout.bind(&self.device, cmd, &self.pipeline, &push);
        cover(&self.device, cmd, extent);
        raw.cmd_draw(cmd, 3, 1, 0, 0);
    }
}
