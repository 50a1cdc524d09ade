use std::ffi::CStr;
use std::mem::ManuallyDrop;
use std::sync::{Arc, Mutex};

use ash::{ext, khr, vk};
use gpu_allocator::vulkan::{Allocator, AllocatorCreateDesc};

use crate::{Candidate, Error, Instance, Options, Result};

/// A device with one queue.
pub struct Device {
    /// The device.
    pub raw: ash::Device,
    /// What it was made from.
    pub chosen: Candidate,
    /// Its queue.
    pub queue: vk::Queue,
    api_version: u32,
    /// Before Vulkan 1.3, which has its functions in the core.
    rendering_extension: Option<khr::dynamic_rendering::Device>,
    pub(crate) inspects: Option<bool>,
    features: vk::PhysicalDeviceFeatures,
    int64_atomics: bool,
    full_subgroups: bool,
    uniform_control_flow: bool,
    pub(crate) allocator: ManuallyDrop<Mutex<Allocator>>,
    /// Its instance.
    pub instance: Instance,
}

impl Device {
    /// Starts Vulkan, chooses a device and enables what the library needs.
    pub fn new(options: &Options) -> Result<Arc<Self>> {
        let instance = Instance::new(options)?;
        let chosen = choose(instance.candidates(), options.device.as_deref())?;
        let offered = unsafe { instance.raw.enumerate_device_extension_properties(chosen.physical) }?;
        let has =
            |name: &&CStr| offered.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name));

        let mut extensions =
            spindrift::requirements::extensions(chosen.properties.api_version.min(options.api_version))
                .to_vec();
        extensions.extend(Some(khr::portability_subset::NAME).filter(has));
        extensions.extend((!options.surface_extensions.is_empty()).then_some(khr::swapchain::NAME));
        if options.inspect_pipelines.is_some() {
            let name = khr::pipeline_executable_properties::NAME;
            let lacks = || {
                Error::Unavailable(format!(
                    "{} lacks {name:?}; --gpu compiles for an AMD GPU without one",
                    chosen.name
                ))
            };
            extensions.push(Some(name).filter(has).ok_or_else(lacks)?);
        }
        // A device with either of these has its feature.
        let [full_subgroups, uniform_control_flow] =
            [ext::subgroup_size_control::NAME, khr::shader_subgroup_uniform_control_flow::NAME].map(|name| {
                let is_enabled = options.optional_features && has(&name);
                extensions.extend(is_enabled.then_some(name));
                is_enabled
            });
        let extensions: Vec<_> = extensions.iter().map(|name| name.as_ptr()).collect();
        let mut features = vk::PhysicalDeviceFeatures::default();
        let mut atomics = vk::PhysicalDeviceShaderAtomicInt64Features::default();
        if options.optional_features {
            let mut offered_atomics = vk::PhysicalDeviceShaderAtomicInt64Features::default();
            let mut offered = vk::PhysicalDeviceFeatures2::default().push_next(&mut offered_atomics);
            unsafe { instance.raw.get_physical_device_features2(chosen.physical, &mut offered) };
            let supported = offered.features;
            features.shader_int64 = supported.shader_int64;
            atomics.shader_buffer_int64_atomics = offered_atomics.shader_buffer_int64_atomics;
            features.independent_blend = supported.independent_blend;
            features.large_points = supported.large_points;
            features.vertex_pipeline_stores_and_atomics = supported.vertex_pipeline_stores_and_atomics;
        }
        let int64_atomics = features.shader_int64 & atomics.shader_buffer_int64_atomics == vk::TRUE;
        let mut synchronization =
            vk::PhysicalDeviceSynchronization2Features::default().synchronization2(true);
        let mut rendering = vk::PhysicalDeviceDynamicRenderingFeatures::default().dynamic_rendering(true);
        let queues = [vk::DeviceQueueCreateInfo::default()
            .queue_family_index(chosen.queue_family)
            .queue_priorities(&[1.0])];
        let mut inspection = vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default()
            .pipeline_executable_info(true);
        let mut info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_extension_names(&extensions)
            .enabled_features(&features)
            .push_next(&mut synchronization)
            .push_next(&mut rendering)
            .push_next(&mut atomics);
        let mut subgroups =
            vk::PhysicalDeviceSubgroupSizeControlFeatures::default().compute_full_subgroups(true);
        if full_subgroups {
            info = info.push_next(&mut subgroups);
        }
        let mut control_flow = vk::PhysicalDeviceShaderSubgroupUniformControlFlowFeaturesKHR::default()
            .shader_subgroup_uniform_control_flow(true);
        if uniform_control_flow {
            info = info.push_next(&mut control_flow);
        }
        if options.inspect_pipelines.is_some() {
            info = info.push_next(&mut inspection);
        }
        let raw = unsafe { instance.raw.create_device(chosen.physical, &info, None) }
            .map_err(|result| Error::Unavailable(format!("cannot open {}: {result}", chosen.name)))?;

        let allocator = Allocator::new(&AllocatorCreateDesc {
            instance: instance.raw.clone(),
            device: raw.clone(),
            physical_device: chosen.physical,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: gpu_allocator::AllocationSizes::new(16 << 20, 16 << 20),
        })
        .inspect_err(|_| unsafe { raw.destroy_device(None) })
        .map_err(|error| Error::Memory(error.to_string()))?;
        let in_core = chosen.properties.api_version.min(options.api_version) >= vk::API_VERSION_1_3;
        Ok(Arc::new(Self {
            rendering_extension: (!in_core).then(|| khr::dynamic_rendering::Device::new(&instance.raw, &raw)),
            queue: unsafe { raw.get_device_queue(chosen.queue_family, 0) },
            api_version: options.api_version,
            inspects: options.inspect_pipelines,
            allocator: ManuallyDrop::new(Mutex::new(allocator)),
            raw,
            chosen,
            features,
            int64_atomics,
            full_subgroups,
            uniform_control_flow,
            instance,
        }))
    }

    /// Tells the library about this device.
    pub fn context_desc(&self) -> spindrift::ContextDesc<'_> {
        let mut desc = spindrift::ContextDesc::new(
            &self.instance.raw,
            self.chosen.physical,
            &self.raw,
            self.chosen.queue_family,
        );
        desc.api_version = self.api_version;
        desc.enabled_features = self.features;
        desc.int64_atomics = self.int64_atomics;
        desc.full_subgroups = self.full_subgroups;
        desc.subgroup_uniform_control_flow = self.uniform_control_flow;
        if let Some(keeps_code) = self.inspects {
            desc.pipeline_flags = vk::PipelineCreateFlags::CAPTURE_STATISTICS_KHR;
            if keeps_code {
                desc.pipeline_flags |= vk::PipelineCreateFlags::CAPTURE_INTERNAL_REPRESENTATIONS_KHR;
            }
        }
        desc.debug_utils = self.instance.debug_utils;
        desc
    }

    /// Whether the device is a CPU, whose times say nothing about a GPU.
    pub fn is_software(&self) -> bool {
        self.chosen.properties.device_type == vk::PhysicalDeviceType::CPU
    }

    /// Begins dynamic rendering, through the core function or the extension's.
    ///
    /// # Safety
    /// `cmd` must be recording, and the attachments must be in the layouts that `info` names.
    pub unsafe fn cmd_begin_rendering(&self, cmd: vk::CommandBuffer, info: &vk::RenderingInfo) {
        match &self.rendering_extension {
            Some(extension) => extension.cmd_begin_rendering(cmd, info),
            None => self.raw.cmd_begin_rendering(cmd, info),
        }
    }

    /// Ends dynamic rendering.
    ///
    /// # Safety
    /// `cmd` must be inside dynamic rendering.
    pub unsafe fn cmd_end_rendering(&self, cmd: vk::CommandBuffer) {
        match &self.rendering_extension {
            Some(extension) => extension.cmd_end_rendering(cmd),
            None => self.raw.cmd_end_rendering(cmd),
        }
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        unsafe {
            ManuallyDrop::drop(&mut self.allocator);
            self.raw.destroy_device(None);
        }
    }
}

fn choose(candidates: Vec<Candidate>, wanted: Option<&str>) -> Result<Candidate> {
    use vk::PhysicalDeviceType as Type;
    let names: Vec<_> = candidates.iter().map(|candidate| candidate.name.clone()).collect();
    let matches = |(index, candidate): &(usize, Candidate)| match wanted
        .map(|wanted| (wanted, wanted.parse::<usize>()))
    {
        None => true,
        Some((_, Ok(number))) if number < names.len() => number == *index,
        // Mesa's driver is called lavapipe, and its device llvmpipe.
        Some((part, _)) => {
            candidate.name.to_lowercase().contains(&part.to_lowercase().replace("lavapipe", "llvmpipe"))
        }
    };
    let rank = |candidate: &Candidate| {
        let types = [Type::DISCRETE_GPU, Type::INTEGRATED_GPU, Type::VIRTUAL_GPU, Type::OTHER, Type::CPU];
        (!candidate.lacks.is_empty(), types.iter().position(|&kind| kind == candidate.properties.device_type))
    };
    match candidates.into_iter().enumerate().filter(matches).map(|(_, candidate)| candidate).min_by_key(rank)
    {
        Some(best) if best.lacks.is_empty() => Ok(best),
        Some(best) => Err(Error::Unavailable(format!("{} lacks {}", best.name, best.lacks.join(", ")))),
        None if names.is_empty() => Err(Error::Unavailable(
            "no Vulkan device was found; on Debian, install mesa-vulkan-drivers".to_owned(),
        )),
        None => Err(Error::Unavailable(format!(
            "no device matches {:?}; there are {names:?}",
            wanted.unwrap_or_default()
        ))),
    }
}
