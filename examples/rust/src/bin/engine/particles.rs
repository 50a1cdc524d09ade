//! All that the engine does with Spindrift, apart from lending it memory.

use std::path::Path;

use anyhow::Result;
use ash::vk;
use spindrift::{
    Camera, CollisionDepth, Context, ContextDesc, DepthOrder, Effect, Hooks, HostMesh, MeshBatch, Placement,
    SceneDepth, Step, System, SystemDesc, TargetDesc, ViewId,
};

use crate::debris;
use crate::depth::{DEPTH_FORMAT, DEPTH_READ_LAYOUT};
use crate::gpu::Gpu;
use crate::renderer::Frame;
use crate::scene::Eye;
use crate::shadows::Shadows;

pub struct Particles {
    context: Context,
    system: System,
    target: TargetDesc,
    views: [ViewId; 2],
}

fn camera_of(eye: &Eye) -> Camera {
    Camera::new(eye.view, eye.projection)
}

// docs/embedding.md shows the rest of this file.
impl Particles {
    pub unsafe fn new(gpu: &Gpu, color_format: vk::Format, shadows: &Shadows, effect: &Path) -> Result<Self> {
        let mut desc = ContextDesc::new(&gpu.instance, gpu.physical, &gpu.device, gpu.queue_family);
        desc.allocator = Some((*gpu.memory).clone());
        // Through its own GLSL, the engine's shadows fall on lit particles.
        let hooks = Hooks::from_bytes(include_bytes!("../../../shaders/spirv/hooks.pack"))?;
        desc.hooks = Some(&hooks);
        desc.hook_set_layout = shadows.set_layout;
        let context = Context::new(&desc)?;
        let mut system = System::new(&context, &SystemDesc::pool(100_000))?;
        system.set_hook_set(shadows.set, &[]);
        let effect = Effect::load(effect)?;
        let id = system.add_effect(&effect)?;
        system.play(id, Placement::at([0.0, 0.0, 0.0]))?;
        // The engine draws all meshes itself. Without this, `cmd_draw_meshes` would.
        for (index, emitter) in
            effect.emitters.iter().enumerate().filter(|(_, emitter)| emitter.mesh.is_some())
        {
            let name = if emitter.name.is_empty() { &index.to_string() } else { &emitter.name };
            system.set_host_mesh(id, name, Some(HostMesh::new(debris::VERTICES)))?;
        }

        let mut target = TargetDesc::dynamic(color_format, vk::Extent2D::default())
            .with_depth(DEPTH_FORMAT, DepthOrder::Reversed);
        target.scene_depth = true;
        let views = [system.add_view(&target)?, system.add_view(&target)?];
        Ok(Self { context, system, target, views })
    }

    /// After the opaque scene, outside any pass.
    pub unsafe fn simulate(&mut self, frame: &Frame) -> Result<()> {
        self.context.begin_frame(frame.number, frame.completed);
        // Particles collide with what the first view sees. Its area starts at the image's corner.
        let depth = SceneDepth::new(frame.depth, DEPTH_READ_LAYOUT);
        let first = &frame.eyes[0];
        let mut step = Step::new(frame.dt);
        step.depth =
            Some(CollisionDepth::new(depth, first.area.extent, camera_of(first), DepthOrder::Reversed));
        self.system.cmd_simulate(frame.cmd, &step)?;

        for (&view, eye) in self.views.iter().zip(&frame.eyes) {
            self.target.area = eye.area;
            self.system.set_target(view, &self.target)?;
            self.system.cmd_prepare_meshes(frame.cmd, view, &camera_of(eye))?;
        }
        Ok(())
    }

    /// For the engine to draw in an opaque pass.
    pub fn meshes(&self, eye: usize) -> Result<&[MeshBatch]> {
        Ok(self.system.mesh_batches(self.views[eye])?)
    }

    /// Once the depth is finished, outside any pass.
    pub unsafe fn prepare(&mut self, frame: &Frame) -> Result<()> {
        let depth = SceneDepth::new(frame.depth, DEPTH_READ_LAYOUT);
        for (&view, eye) in self.views.iter().zip(&frame.eyes) {
            self.system.cmd_prepare(frame.cmd, view, &camera_of(eye), Some(depth))?;
        }
        Ok(())
    }

    /// Inside the transparent pass.
    pub unsafe fn draw(&mut self, cmd: vk::CommandBuffer) -> Result<()> {
        Ok(self.views.iter().try_for_each(|&view| self.system.cmd_draw(cmd, view))?)
    }
}
