//! Pipelines, specialized by name.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use ash::vk;

use super::bindings::Sets;
use super::owned::Owned;
use super::spirv::Module;
use super::{Bindings, Gpu, Raster, lock};
use crate::Result;

/// The size that every device offers.
const PUSH_BYTES: u32 = 128;

/// Specialization constants under their GLSL names. A kernel takes those that it declares.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Constants(Vec<(&'static str, u32)>);

impl Constants {
    /// Adds a constant, or replaces one of the same name.
    pub fn with(mut self, name: &'static str, value: impl Into<u32>) -> Self {
        self.0.retain(|constant| constant.0 != name);
        self.0.push((name, value.into()));
        self
    }

    pub fn and(self, others: &Self) -> Self {
        others.0.iter().fold(self, |all, &(name, value)| all.with(name, value))
    }
}

/// SPIR-V that stands in for the committed modules of the same names.
pub(super) type Replacements = BTreeMap<String, Arc<[u32]>>;

/// A pipeline, and what it takes to build it again from other SPIR-V.
pub(crate) struct Kernel {
    gpu: Arc<Gpu>,
    /// A compute shader, or a vertex and a fragment shader.
    shaders: Vec<String>,
    constants: Constants,
    raster: Option<Raster>,
    pub(super) pipeline: Mutex<Arc<Pipeline>>,
}

pub(super) struct Pipeline {
    pub name: String,
    pub object: Owned<vk::Pipeline>,
    pub layout: Owned<vk::PipelineLayout>,
    pub stages: vk::ShaderStageFlags,
    sets: Sets,
}

/// A kernel with its resources, good for the frame being recorded.
#[derive(Clone)]
pub(crate) struct Bound {
    pub(super) pipeline: Arc<Pipeline>,
    pub(super) set: vk::DescriptorSet,
}

impl Kernel {
    /// A compute pipeline, shared with all who ask for the same one.
    pub fn compute(gpu: &Arc<Gpu>, shader: &str, constants: &Constants) -> Result<Arc<Self>> {
        let declared: Vec<_> =
            module(&lock(&gpu.replacements), shader).constants().map(|(name, _)| name).collect();
        let mut constants = constants.clone();
        constants.0.retain(|(name, _)| declared.iter().any(|declared| declared == name));
        match gpu
            .live_kernels()
            .into_iter()
            .find(|kernel| kernel.shaders == [shader] && kernel.constants == constants)
        {
            Some(kernel) => Ok(kernel),
            None => Self::new(gpu, &[shader], constants, None),
        }
    }

    /// A graphics pipeline. These are not shared, since a render pass's handle may be reused for another.
    pub fn raster(
        gpu: &Arc<Gpu>,
        shaders: [&str; 2],
        constants: &Constants,
        raster: &Raster,
    ) -> Result<Arc<Self>> {
        Self::new(gpu, &shaders, constants.clone(), Some(*raster))
    }

    fn new(
        gpu: &Arc<Gpu>,
        shaders: &[&str],
        constants: Constants,
        raster: Option<Raster>,
    ) -> Result<Arc<Self>> {
        let shaders: Vec<String> = shaders.iter().map(ToString::to_string).collect();
        let replacements = lock(&gpu.replacements).clone();
        let pipeline = Mutex::new(Pipeline::new(gpu, &replacements, &shaders, &constants, raster.as_ref())?);
        let kernel = Arc::new(Self { gpu: gpu.clone(), shaders, constants, raster, pipeline });
        let mut kernels = lock(&gpu.kernels);
        kernels.retain(|kernel| kernel.strong_count() > 0);
        kernels.push(Arc::downgrade(&kernel));
        Ok(kernel)
    }

    /// A new pipeline from `replacements`, unless they hold the code that it already has.
    pub(super) fn rebuild(&self, replacements: &Replacements) -> Result<Option<Arc<Pipeline>>> {
        let is_same = |shader: &String| lock(&self.gpu.replacements).get(shader) == replacements.get(shader);
        let build =
            || Pipeline::new(&self.gpu, replacements, &self.shaders, &self.constants, self.raster.as_ref());
        (!self.shaders.iter().all(is_same)).then(build).transpose()
    }

    pub fn bind(&self, bindings: &Bindings) -> Result<Bound> {
        let pipeline = lock(&self.pipeline).clone();
        Ok(Bound { set: pipeline.sets.write(bindings)?, pipeline })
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
        raster: Option<&Raster>,
    ) -> Result<Arc<Self>> {
        use vk::ShaderStageFlags as Stage;
        let order = if raster.is_some() { [Stage::VERTEX, Stage::FRAGMENT] } else { [Stage::COMPUTE; 2] };
        let modules: Vec<_> =
            order.into_iter().zip(shaders.iter().map(|shader| module(replacements, shader))).collect();
        let (name, stages) = (shaders.join(" + "), order[0] | order[1]);
        let bindings =
            modules.iter().flat_map(|(stage, module)| module.bindings().into_iter().map(|b| (*stage, b)));
        let sets = Sets::new(gpu, &name, bindings.collect())?;
        let set_layouts = [sets.layout.handle];
        let push = [vk::PushConstantRange { stage_flags: stages, offset: 0, size: PUSH_BYTES }];
        let info =
            vk::PipelineLayoutCreateInfo::default().set_layouts(&set_layouts).push_constant_ranges(&push);
        let layout = Owned::new(gpu, &name, unsafe { gpu.device.create_pipeline_layout(&info, None) })?;
        let object = compile(gpu, &name, &modules, constants, raster, layout.handle)?;
        Ok(Arc::new(Self { name, object, layout, stages, sets }))
    }
}

fn compile(
    gpu: &Arc<Gpu>,
    name: &str,
    modules: &[(vk::ShaderStageFlags, Module)],
    constants: &Constants,
    raster: Option<&Raster>,
    layout: vk::PipelineLayout,
) -> Result<Owned<vk::Pipeline>> {
    let values: Vec<u32> = constants.0.iter().map(|constant| constant.1).collect();
    let entry = |(name, constant_id): (String, u32)| {
        let index = constants.0.iter().position(|constant| constant.0 == name)?;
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
        let info =
            vk::PipelineShaderStageCreateInfo::default().stage(*stage).module(shader.handle).name(c"main");
        stages.push(info.specialization_info(&specialization));
        shaders.push(shader);
    }
    let created = match raster {
        Some(raster) => raster.create(gpu, &stages, layout),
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
