use std::sync::Arc;

use ash::vk;

use super::kernel::Compiler;
use super::{Constants, ContextDesc, Gpu, Kernel, PipelineState};
use crate::Result;

/// The library's hold on one device: pipelines and memory, shared by its systems.
///
/// Clones share everything. The Vulkan objects go when the last clone and the last system are dropped.
#[derive(Clone)]
pub struct Context {
    pub(crate) gpu: Arc<Gpu>,
    compiler: Arc<Compiler>,
    /// For every pipeline.
    constants: Constants,
}

impl Context {
    /// Starts using a device.
    ///
    /// # Safety
    /// `desc` must be true. Its instance, device, pipeline cache and set layout must outlive the context and all
    /// that is made from it, and the GPU must have finished the library's commands before the last of
    /// those is dropped.
    pub unsafe fn new(desc: &ContextDesc) -> Result<Self> {
        let gpu = Arc::new(Gpu::new(desc)?);
        let modules = desc.hooks.map(|hooks| hooks.modules.clone()).unwrap_or_default();
        Ok(Self { compiler: Arc::new(Compiler::new(&gpu, modules)), gpu, constants: Constants::default() })
    }

    /// Says that recording of `frame` begins, and that the GPU has finished every frame up to and
    /// including `completed`. Frame numbers never fall. The library frees and reuses only what
    /// completed frames used, so call this once a frame, before any `cmd_` function.
    ///
    /// # Safety
    /// `completed` must be true, and no other thread may be inside a `cmd_` function of this context.
    pub unsafe fn begin_frame(&self, frame: u64, completed: Option<u64>) {
        self.gpu.begin_frame(frame, completed);
    }

    /// The pipelines in use, each with the names of its shaders, for tools that inspect them. The handles
    /// are good until a system changes or is dropped.
    pub fn pipelines(&self) -> Vec<(String, vk::Pipeline)> {
        self.compiler.pipelines()
    }

    /// Uses other SPIR-V for the shaders of these names, in the pipelines that exist and in later ones. If any
    /// pipeline fails to build, all stay as they were. The shaders' names and interfaces are no stable API:
    /// compile them from this release's own `shaders` folder.
    ///
    /// # Safety
    /// Each module must be valid, keep the interface of the one that it replaces, and stay within its
    /// buffers. No other thread may be using this context.
    pub unsafe fn replace_shaders<'a>(
        &self,
        modules: impl IntoIterator<Item = (&'a str, &'a [u32])>,
    ) -> Result<()> {
        self.compiler.replace_shaders(modules)
    }

    /// A copy of the context, with constants that all of one system's pipelines take.
    pub(crate) fn specialized(&self, constants: Constants) -> Self {
        Self { constants, ..self.clone() }
    }

    /// A compute pipeline in the device's shapes, shared with all who ask for the same one.
    pub(crate) fn compute(&self, shader: &str, constants: &Constants) -> Result<Arc<Kernel>> {
        self.compiler.compute(shader, &self.gpu.shapes.for_compute().and(&self.constants).and(constants))
    }

    /// A graphics pipeline. These are not shared, since a render pass's handle may be reused for another.
    pub(crate) fn raster(
        &self,
        shaders: [&str; 2],
        constants: &Constants,
        state: &PipelineState,
    ) -> Result<Arc<Kernel>> {
        let constants =
            self.gpu.shapes.for_any_stage().and(&self.constants).and(&state.constants()).and(constants);
        self.compiler.build(&shaders, constants, Some(state.clone()))
    }
}
