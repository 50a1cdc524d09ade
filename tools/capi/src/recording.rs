//! The functions that record commands.

use ash::vk::Handle;
use spindrift::{Camera, CollisionDepth, Result, SceneDepth, SceneNormals, Step, ViewId};

use crate::arguments::{Growable, growable};
use crate::*;

/// The matrices that the host draws its scene with, column after column.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct SpindriftCamera {
    /// From world space to view space, of either handedness. It may hold a scale.
    pub view: [f32; 16],
    /// From view space to Vulkan's clip space, with depth from 0 to 1. Perspective or orthographic; forward,
    /// reversed or infinite; centred or not; but not turned, and with no oblique near plane.
    pub projection: [f32; 16],
}

impl SpindriftCamera {
    pub(crate) fn convert(&self) -> Camera {
        let columns = |matrix: &[f32; 16]| std::array::from_fn(|column| matrix.as_chunks().0[column]);
        Camera::new(columns(&self.view), columns(&self.projection))
    }
}

/// One frame's advance of time, and a picture of the scene for `depth` colliders. The last frame's will do.
/// Its images must be in their layouts, with `SAMPLED` usage and their writes visible to compute shaders.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftStep {
    /// The size of this struct.
    pub size: u32,
    /// Seconds to simulate, at most a day. With 0 the particles stand still.
    pub dt: f32,
    /// A 2D view of world-space normals, as large as the depth. If it is null, they come from the depth.
    pub normals: VkImageView,
    /// The layout of `depth`: one that shaders can sample.
    pub depth_layout: VkImageLayout,
    /// The layout of `normals`: one that shaders can sample.
    pub normals_layout: VkImageLayout,
    /// Whether the normals store -1 to 1 as 0 to 1.
    pub unsigned_normals: VkBool32,
    /// The camera that the picture was drawn with.
    pub camera: SpindriftCamera,
    /// The part of the images that it covers.
    pub area: VkRect2D,
    /// Whether its viewport had a negative height.
    pub flip_y: VkBool32,
    /// A `SpindriftDepthOrder`.
    pub depth_order: u32,
    /// A 2D view of the depth aspect alone, with one sample. If it is null, only `dt` counts.
    pub depth: VkImageView,
}
growable!(SpindriftStep, depth: u64);

impl Default for SpindriftStep {
    fn default() -> Self {
        // It holds only numbers.
        Self { size: size_of::<Self>() as u32, ..unsafe { std::mem::zeroed() } }
    }
}

impl SpindriftStep {
    fn convert(&self) -> Result<Step> {
        let mut step = Step::new(self.dt);
        if self.depth == 0 {
            return Ok(step);
        }
        let depth =
            SceneDepth::new(Handle::from_raw(self.depth), sampled_layout(self.depth_layout, "depth_layout")?);
        let area = rectangle(self.area);
        let order = Choice::from_number(self.depth_order, "depth_order")?;
        let picture =
            step.depth.insert(CollisionDepth::new(depth, area.extent, self.camera.convert(), order));
        picture.area = area;
        picture.flip_y = self.flip_y != 0;
        if self.normals != 0 {
            let layout = sampled_layout(self.normals_layout, "normals_layout")?;
            let normals = picture.normals.insert(SceneNormals::new(Handle::from_raw(self.normals), layout));
            normals.unsigned = self.unsigned_normals != 0;
        }
        Ok(step)
    }
}

/// The host's scene as one view sees it in one frame.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct SpindriftScene {
    /// The size of this struct.
    pub size: u32,
    /// What it is drawn with.
    pub camera: SpindriftCamera,
    /// The layout of `depth`: one that shaders can sample.
    pub depth_layout: VkImageLayout,
    /// The samples of `depth`, 1 by default. Of several, the first is read.
    pub depth_samples: VkSampleCountFlagBits,
    /// Its finished depth, over the same framebuffer as the target: a 2D view of the depth aspect alone, with
    /// `SAMPLED` usage and its writes visible to compute shaders. May be null unless the target has
    /// `scene_depth`.
    pub depth: VkImageView,
}
growable!(SpindriftScene, depth: u64);

impl Default for SpindriftScene {
    fn default() -> Self {
        let size = size_of::<Self>() as u32;
        let camera = SpindriftCamera::default();
        Self { size, camera, depth_layout: 0, depth: 0, depth_samples: 1 }
    }
}

impl SpindriftScene {
    fn depth(&self) -> Result<Option<SceneDepth>> {
        if self.depth == 0 {
            return Ok(None);
        }
        let mut depth =
            SceneDepth::new(Handle::from_raw(self.depth), sampled_layout(self.depth_layout, "depth_layout")?);
        depth.samples = sample_count(self.depth_samples, "depth_samples")?;
        Ok(Some(depth))
    }
}

/// Fills in the defaults. `size` is `sizeof *step`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_step_init(step: *mut SpindriftStep, size: usize) -> SpindriftStatus {
    Growable::init(step, size)
}

/// Fills in the defaults. `size` is `sizeof *scene`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_scene_init(scene: *mut SpindriftScene, size: usize) -> SpindriftStatus {
    Growable::init(scene, size)
}

/// Records one step of the simulation, outside a render pass, once a frame however many views there are. It
/// makes its own barriers, and overwrites the compute pipeline, all compute descriptor sets and the push
/// constants.
///
/// `cmd` may belong to `compute_queue_family`. The host then orders the two queues with semaphores, which
/// wait at the transfer, indirect and compute stages: this call after the last frame's
/// `spindrift_cmd_prepare`, and this frame's after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_cmd_simulate(
    system: *mut SpindriftSystem,
    cmd: VkCommandBuffer,
    step: *const SpindriftStep,
) -> SpindriftStatus {
    with(system, |system| {
        system.cmd_simulate(dispatchable(cmd, "cmd")?, &SpindriftStep::read(step)?.convert()?)
    })
}

/// Records the culling and sorting for one view, outside a render pass. It makes its own barriers, and
/// overwrites what `spindrift_cmd_simulate` does, and at half resolution also what `spindrift_cmd_draw` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_cmd_prepare(
    system: *mut SpindriftSystem,
    cmd: VkCommandBuffer,
    view: SpindriftView,
    scene: *const SpindriftScene,
) -> SpindriftStatus {
    with(system, |system| {
        let cmd = dispatchable(cmd, "cmd")?;
        let scene = SpindriftScene::read(scene)?;
        system.cmd_prepare(cmd, ViewId::from_bits(view), &scene.camera.convert(), scene.depth()?)
    })
}

/// Records the draw of a view that was prepared in this frame, inside a pass that matches its target. It
/// makes no barrier, and overwrites the graphics pipeline, all graphics descriptor sets, the push constants,
/// all dynamic state and the index buffer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spindrift_cmd_draw(
    system: *mut SpindriftSystem,
    cmd: VkCommandBuffer,
    view: SpindriftView,
) -> SpindriftStatus {
    with(system, |system| system.cmd_draw(dispatchable(cmd, "cmd")?, ViewId::from_bits(view)))
}
