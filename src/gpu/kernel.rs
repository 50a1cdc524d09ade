//! Pipelines, specialized by name.

use std::sync::{Arc, Mutex, Weak};

use ash::vk;

use super::bindings::Sets;
use super::hooks::Replacements;
use super::owned::Owned;
use super::spirv::Module;
use super::{Bindings, Constants, Gpu, HostSet, PipelineState, lock};
use crate::Result;
use crate::error::require;

/// The size that every device offers.
const PUSH_BYTES: u32 = 128;

/// Builds a context's pipelines, on any thread. No lock is held while the driver compiles.
pub(super) struct Compiler {
    gpu: Arc<Gpu>,
    kernels: Mutex<Vec<Weak<Kernel>>>,
    replacements: Mutex<Replacements>,
}

/// A pipeline, and what it takes to build it again from other SPIR-V.
pub(crate) struct Kernel {
    /// A compute shader, or a vertex and a fragment shader.
    shaders: Vec<String>,
    constants: Constants,
    state: Option<PipelineState>,
    pipeline: Mutex<Arc<Pipeline>>,
}

pub(super) struct Pipeline {
    name: String,
    pub object: Owned<vk::Pipeline>,
    pub layout: Owned<vk::PipelineLayout>,
    pub stages: vk::ShaderStageFlags,
    sets: Sets,
    reads_the_hosts_set: bool,
}

/// A kernel with its resources, good for the frame being recorded.
#[derive(Clone)]
pub(crate) struct Bound {
    pub(super) pipeline: Arc<Pipeline>,
    pub(super) set: vk::DescriptorSet,
    pub(super) host_set: Option<HostSet>,
}

impl Kernel {
    pub fn bind(&self, bindings: &Bindings) -> Result<Bound> {
        let pipeline = lock(&self.pipeline).clone();
        let host_set = bindings.host_set.as_ref().filter(|_| pipeline.reads_the_hosts_set).cloned();
        require!(
            host_set.is_some() == pipeline.reads_the_hosts_set,
            "the hooks read descriptor set 1, and set_hook_set has not been given one"
        );
        Ok(Bound { set: pipeline.sets.write(bindings)?, host_set, pipeline })
    }
}

impl Compiler {
    pub fn new(gpu: &Arc<Gpu>, replacements: Replacements) -> Self {
        Self { gpu: gpu.clone(), kernels: Mutex::default(), replacements: Mutex::new(replacements) }
    }

    fn live_kernels(&self) -> Vec<Arc<Kernel>> {
        lock(&self.kernels).iter().filter_map(Weak::upgrade).collect()
    }

    pub fn pipelines(&self) -> Vec<(String, vk::Pipeline)> {
        let pipelines = self.live_kernels().into_iter().map(|kernel| lock(&kernel.pipeline).clone());
        pipelines.map(|pipeline| (pipeline.name.clone(), pipeline.object.handle)).collect()
    }

    pub fn compute(&self, shader: &str, constants: &Constants) -> Result<Arc<Kernel>> {
        let module = module(&lock(&self.replacements), shader);
        let declared: Vec<_> = module.constants().map(|(name, _)| name).collect();
        let mut constants = constants.clone();
        constants.values.retain(|name, _| declared.iter().any(|declared| declared == name));
        let is_same = |kernel: &Arc<Kernel>| kernel.shaders == [shader] && kernel.constants == constants;
        match self.live_kernels().into_iter().find(is_same) {
            Some(kernel) => Ok(kernel),
            None => self.build(&[shader], constants, None),
        }
    }

    pub fn build(
        &self,
        shaders: &[&str],
        constants: Constants,
        state: Option<PipelineState>,
    ) -> Result<Arc<Kernel>> {
        let shaders: Vec<String> = shaders.iter().map(ToString::to_string).collect();
        let replacements = lock(&self.replacements).clone();
        let pipeline = Pipeline::new(&self.gpu, &replacements, &shaders, &constants, state.as_ref())?;
        let kernel = Arc::new(Kernel { shaders, constants, state, pipeline: Mutex::new(pipeline) });
        let mut kernels = lock(&self.kernels);
        kernels.retain(|kernel| kernel.strong_count() > 0);
        kernels.push(Arc::downgrade(&kernel));
        Ok(kernel)
    }

    /// Rebuilds the pipelines whose code changes. If one fails, all stay as they were.
    pub fn replace_shaders<'a>(&self, modules: impl IntoIterator<Item = (&'a str, &'a [u32])>) -> Result<()> {
        let old = lock(&self.replacements).clone();
        let mut new = old.clone();
        new.extend(modules.into_iter().map(|(name, words)| (name.to_owned(), words.into())));
        let mut rebuilt = Vec::new();
        for kernel in self.live_kernels() {
            let Kernel { shaders, constants, state, .. } = &*kernel;
            if shaders.iter().any(|shader| old.get(shader) != new.get(shader)) {
                let pipeline = Pipeline::new(&self.gpu, &new, shaders, constants, state.as_ref())?;
                rebuilt.push((kernel, pipeline));
            }
        }
        for (kernel, pipeline) in rebuilt {
            *lock(&kernel.pipeline) = pipeline;
        }
        *lock(&self.replacements) = new;
        Ok(())
    }
}

fn module(replacements: &Replacements, shader: &str) -> Module {
    replacements
        .get(shader)
        .map_or_else(|| Module::built_in(shader), |words| Module { words: words.to_vec() })
}

impl Pipeline {
    fn new(
        gpu: &Arc<Gpu>,
        replacements: &Replacements,
        shaders: &[String],
        constants: &Constants,
        state: Option<&PipelineState>,
    ) -> Result<Arc<Self>> {
        use vk::ShaderStageFlags as Stage;
        let order = if state.is_some() { [Stage::VERTEX, Stage::FRAGMENT] } else { [Stage::COMPUTE; 2] };
        let mut modules: Vec<_> =
            order.into_iter().zip(shaders.iter().map(|shader| module(replacements, shader))).collect();
        for (_, module) in &mut modules {
            if gpu.has_uniform_control_flow && module.shuffles() {
                module.require_uniform_control_flow();
            }
            if let Some(state) = state {
                state.fit(module);
            }
        }
        let stages = order[0] | order[1];
        let tags: String = constants.tags.iter().map(|tag| format!("[{tag}]")).collect();
        let name = shaders.iter().map(|shader| format!("{shader}{tags}")).collect::<Vec<_>>().join(" + ");
        let bindings =
            modules.iter().flat_map(|(stage, module)| module.bindings().into_iter().map(|b| (*stage, b)));
        let sets = Sets::new(gpu, &name, bindings.collect())?;
        let reads_the_hosts_set = modules.iter().any(|(_, module)| module.reads_the_hosts_set());
        let mut set_layouts = vec![sets.layout.handle];
        if reads_the_hosts_set {
            set_layouts.push(gpu.hook_set_layout);
        }
        let push = [vk::PushConstantRange { stage_flags: stages, offset: 0, size: PUSH_BYTES }];
        let info =
            vk::PipelineLayoutCreateInfo::default().set_layouts(&set_layouts).push_constant_ranges(&push);
        let layout = Owned::new(gpu, &name, unsafe { gpu.device.create_pipeline_layout(&info, None) })?;
        let object = compile(gpu, &name, &modules, constants, state, layout.handle)?;
        Ok(Arc::new(Self { name, object, layout, stages, sets, reads_the_hosts_set }))
    }
}

fn compile(
    gpu: &Arc<Gpu>,
    name: &str,
    modules: &[(vk::ShaderStageFlags, Module)],
    constants: &Constants,
    state: Option<&PipelineState>,
    layout: vk::PipelineLayout,
) -> Result<Owned<vk::Pipeline>> {
    let values: Vec<u32> = constants.values.values().copied().collect();
    let entry = |(name, constant_id): (String, u32)| {
        let index = constants.values.keys().position(|known| *known == name)?;
        Some(vk::SpecializationMapEntry { constant_id, offset: 4 * index as u32, size: 4 })
    };
    let mut entries: Vec<_> =
        modules.iter().flat_map(|(_, module)| module.constants()).filter_map(entry).collect();
    entries.sort_by_key(|entry| entry.constant_id);
    entries.dedup_by_key(|entry| entry.constant_id);
    let specialization =
        vk::SpecializationInfo::default().map_entries(&entries).data(bytemuck::cast_slice(&values));

    let mut shaders = Vec::new();
    let mut stages = Vec::new();
    for (stage, module) in modules {
        let info = vk::ShaderModuleCreateInfo::default().code(&module.words);
        let shader = Owned::new(gpu, name, unsafe { gpu.device.create_shader_module(&info, None) })?;
        let mut info =
            vk::PipelineShaderStageCreateInfo::default().stage(*stage).module(shader.handle).name(c"main");
        if gpu.has_full_subgroups && *stage == vk::ShaderStageFlags::COMPUTE && module.shuffles() {
            info.flags = vk::PipelineShaderStageCreateFlags::REQUIRE_FULL_SUBGROUPS;
        }
        stages.push(info.specialization_info(&specialization));
        shaders.push(shader);
    }
    let created = match state {
        Some(state) => state.create(gpu, &stages, layout),
        None => {
            let info = vk::ComputePipelineCreateInfo::default()
                .flags(gpu.pipeline_flags)
                .stage(stages[0])
                .layout(layout);
            unsafe { gpu.device.create_compute_pipelines(gpu.pipeline_cache, &[info], None) }
        }
    };
    Owned::new(gpu, name, created.map(|pipelines| pipelines[0]).map_err(|(_, result)| result))
}
