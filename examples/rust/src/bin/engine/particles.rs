//! All that the engine does with Spindrift, apart from lending it memory.

use std::path::Path;

use anyhow::Result;
use ash::vk;
use spindrift::{
    Camera, CollisionDepth, Context, ContextDesc, DepthOrder, Effect, Placement, SceneDepth, Step, System,
    SystemDesc, TargetDesc, ViewId,
};

use crate::gpu::Gpu;
use crate::renderer::Frame;
use crate::screen::{DEPTH_FORMAT, DEPTH_READ_LAYOUT};

pub struct Particles {
    context: Context,
    system: System,
    target: TargetDesc,
    views: [ViewId; 2],
}

// docs/embedding.md shows the rest of this file.
impl Particles {
    pub unsafe fn new(gpu: &Gpu, color_format: vk::Format, effect: &Path) -> Result<Self> {
        let mut desc = ContextDesc::new(&gpu.instance, gpu.physical, &gpu.device, gpu.queue_family);
        desc.allocator = Some((*gpu.memory).clone());
        let context = Context::new(&desc)?;
        let mut system = System::new(&context, &SystemDesc::pool(100_000))?;
        let effect = system.add_effect(&Effect::load(effect)?)?;
        system.play(effect, Placement::at([0.0, 0.0, 0.0]))?;

        let mut target = TargetDesc::dynamic(color_format, vk::Extent2D::default())
            .with_depth(DEPTH_FORMAT, DepthOrder::Reversed);
        target.scene_depth = true;
        let views = [system.add_view(&target)?, system.add_view(&target)?];
        Ok(Self { context, system, target, views })
    }

    /// After the opaque pass, outside any pass.
    pub unsafe fn update(&mut self, frame: &Frame) -> Result<()> {
        self.context.begin_frame(frame.number, frame.completed);
        let depth = SceneDepth::new(frame.depth, DEPTH_READ_LAYOUT);
        let cameras = frame.eyes.map(|eye| Camera::new(eye.view, eye.projection));

        // Particles collide with what the first view sees. Its area starts at the image's corner.
        let mut step = Step::new(frame.dt);
        let seen = frame.eyes[0].area.extent;
        step.depth = Some(CollisionDepth::new(depth, seen, cameras[0], DepthOrder::Reversed));
        self.system.cmd_simulate(frame.cmd, &step)?;

        for (index, &view) in self.views.iter().enumerate() {
            self.target.area = frame.eyes[index].area;
            self.system.set_target(view, &self.target)?;
            self.system.cmd_prepare(frame.cmd, view, &cameras[index], Some(depth))?;
        }
        Ok(())
    }

    /// Inside the transparent pass.
    pub unsafe fn draw(&mut self, cmd: vk::CommandBuffer) -> Result<()> {
        Ok(self.views.iter().try_for_each(|&view| self.system.cmd_draw(cmd, view))?)
    }
}
