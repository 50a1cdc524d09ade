//! What the host's own pipelines share.

use std::sync::Arc;

use ash::vk;

use crate::{Buffer, Device, Own, Result};

const MODULES: &[(&str, &[u8])] = include!("../shaders/spirv/index.rs");

/// One of the host's own shaders.
pub(crate) fn shader(device: &Arc<Device>, name: &str) -> Result<Own<vk::ShaderModule>> {
    let (_, bytes) =
        MODULES.iter().find(|module| module.0 == name).unwrap_or_else(|| panic!("no shader {name}"));
    let words: Vec<u32> = bytemuck::pod_collect_to_vec(bytes);
    let info = vk::ShaderModuleCreateInfo::default().code(&words);
    Own::new(
        device,
        unsafe { device.raw.create_shader_module(&info, None) },
        ash::Device::destroy_shader_module,
    )
}

/// A binding's number and type.
pub(crate) type Binding = (u32, vk::DescriptorType);

pub(crate) const BUFFER: Binding = (0, vk::DescriptorType::STORAGE_BUFFER);
/// The compiler numbers a fragment shader's bindings from 32.
#[cfg(feature = "window")]
pub(crate) const FRAGMENT_IMAGE: Binding = (32, vk::DescriptorType::COMBINED_IMAGE_SAMPLER);

/// One descriptor set, and a pipeline layout for it and for 128 B of push constants.
pub(crate) struct Layout {
    pub pipeline: Own<vk::PipelineLayout>,
    pub set: vk::DescriptorSet,
    pub set_layout: Own<vk::DescriptorSetLayout>,
    stages: vk::ShaderStageFlags,
    _pool: Own<vk::DescriptorPool>,
}

impl Layout {
    pub fn new(device: &Arc<Device>, bindings: &[Binding], stages: vk::ShaderStageFlags) -> Result<Self> {
        let raw = &device.raw;
        let sizes: Vec<_> =
            bindings.iter().map(|&(_, ty)| vk::DescriptorPoolSize { ty, descriptor_count: 1 }).collect();
        let binding = vk::DescriptorSetLayoutBinding::default().descriptor_count(1).stage_flags(stages);
        let bindings: Vec<_> =
            bindings.iter().map(|&(number, kind)| binding.binding(number).descriptor_type(kind)).collect();
        let push = [vk::PushConstantRange { stage_flags: stages, offset: 0, size: 128 }];
        unsafe {
            let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
            let set_layout = Own::new(
                device,
                raw.create_descriptor_set_layout(&info, None),
                ash::Device::destroy_descriptor_set_layout,
            )?;
            let layouts = [set_layout.handle];
            let info =
                vk::PipelineLayoutCreateInfo::default().set_layouts(&layouts).push_constant_ranges(&push);
            let pipeline = Own::new(
                device,
                raw.create_pipeline_layout(&info, None),
                ash::Device::destroy_pipeline_layout,
            )?;
            let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
            let pool = Own::new(
                device,
                raw.create_descriptor_pool(&info, None),
                ash::Device::destroy_descriptor_pool,
            )?;
            let info =
                vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool.handle).set_layouts(&layouts);
            Ok(Self {
                pipeline,
                set: raw.allocate_descriptor_sets(&info)?[0],
                set_layout,
                stages,
                _pool: pool,
            })
        }
    }

    /// A layout whose binding 0 is a storage buffer.
    pub fn for_buffer(device: &Arc<Device>, buffer: &Buffer, stages: vk::ShaderStageFlags) -> Result<Self> {
        let layout = Self::new(device, &[BUFFER], stages)?;
        unsafe { layout.set_buffer(device, buffer) };
        Ok(layout)
    }

    /// # Safety
    /// No frame in flight may use the set.
    pub unsafe fn set_buffer(&self, device: &Device, buffer: &Buffer) {
        let range = [vk::DescriptorBufferInfo { buffer: buffer.handle(), offset: 0, range: vk::WHOLE_SIZE }];
        device.raw.update_descriptor_sets(&[self.write(BUFFER).buffer_info(&range)], &[]);
    }

    pub fn write(&self, (number, kind): Binding) -> vk::WriteDescriptorSet<'_> {
        vk::WriteDescriptorSet::default().dst_set(self.set).dst_binding(number).descriptor_type(kind)
    }

    /// # Safety
    /// No frame in flight may use the set.
    #[cfg(feature = "window")]
    pub unsafe fn set_image(&self, device: &Device, image: &crate::Image, sampler: &Own<vk::Sampler>) {
        let info = [vk::DescriptorImageInfo {
            sampler: sampler.handle,
            image_view: image.view.handle,
            image_layout: crate::Use::SAMPLED.layout,
        }];
        device.raw.update_descriptor_sets(&[self.write(FRAGMENT_IMAGE).image_info(&info)], &[]);
    }

    /// Binds a graphics pipeline, the set and push constants.
    ///
    /// # Safety
    /// `cmd` must be recording.
    pub unsafe fn bind(
        &self,
        device: &Device,
        cmd: vk::CommandBuffer,
        pipeline: &Own<vk::Pipeline>,
        push: &[u32],
    ) {
        let raw = &device.raw;
        let point = vk::PipelineBindPoint::GRAPHICS;
        raw.cmd_bind_pipeline(cmd, point, pipeline.handle);
        raw.cmd_bind_descriptor_sets(cmd, point, self.pipeline.handle, 0, &[self.set], &[]);
        raw.cmd_push_constants(cmd, self.pipeline.handle, self.stages, 0, bytemuck::cast_slice(push));
    }
}

/// A sampler that clamps to the edge.
#[cfg(feature = "window")]
pub(crate) fn sampler(device: &Arc<Device>, filter: vk::Filter) -> Result<Own<vk::Sampler>> {
    let clamp = vk::SamplerAddressMode::CLAMP_TO_EDGE;
    let info = vk::SamplerCreateInfo::default()
        .mag_filter(filter)
        .min_filter(filter)
        .address_mode_u(clamp)
        .address_mode_v(clamp);
    Own::new(device, unsafe { device.raw.create_sampler(&info, None) }, ash::Device::destroy_sampler)
}

/// How a fragment meets what is there.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Blend {
    Opaque,
    /// With premultiplied alpha.
    #[cfg(feature = "window")]
    Over,
}

/// A pipeline for triangles in dynamic rendering, with a dynamic viewport and scissor. It tests and writes
/// depth if the target has any.
pub(crate) fn graphics(
    device: &Arc<Device>,
    shaders: [&str; 2],
    layout: &Layout,
    target: &spindrift::TargetDesc,
    blend: Blend,
) -> Result<Own<vk::Pipeline>> {
    let modules = [shader(device, shaders[0])?, shader(device, shaders[1])?];
    let stage = |stage, module: &Own<vk::ShaderModule>| {
        vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module.handle).name(c"main")
    };
    let stages = [
        stage(vk::ShaderStageFlags::VERTEX, &modules[0]),
        stage(vk::ShaderStageFlags::FRAGMENT, &modules[1]),
    ];
    let attachments = &target.attachments;
    let input = vk::PipelineVertexInputStateCreateInfo::default();
    let assembly =
        vk::PipelineInputAssemblyStateCreateInfo::default().topology(vk::PrimitiveTopology::TRIANGLE_LIST);
    let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
    let rasterization = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
    let multisample =
        vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(attachments.samples);
    let nearer = if target.depth_order == spindrift::DepthOrder::Forward {
        vk::CompareOp::LESS
    } else {
        vk::CompareOp::GREATER
    };
    let depth = vk::PipelineDepthStencilStateCreateInfo::default()
        .depth_test_enable(true)
        .depth_write_enable(true)
        .depth_compare_op(nearer);
    let one = vk::BlendFactor::ONE;
    let rest = vk::BlendFactor::ONE_MINUS_SRC_ALPHA;
    let factors = [vk::PipelineColorBlendAttachmentState::default()
        .color_write_mask(vk::ColorComponentFlags::RGBA)
        .blend_enable(blend != Blend::Opaque)
        .src_color_blend_factor(one)
        .dst_color_blend_factor(rest)
        .src_alpha_blend_factor(one)
        .dst_alpha_blend_factor(rest)];
    let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&factors);
    let dynamic = vk::PipelineDynamicStateCreateInfo::default()
        .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
    let mut rendering = vk::PipelineRenderingCreateInfo::default()
        .color_attachment_formats(std::slice::from_ref(&attachments.color_format))
        .depth_attachment_format(attachments.depth_format);
    let info = vk::GraphicsPipelineCreateInfo::default()
        .stages(&stages)
        .vertex_input_state(&input)
        .input_assembly_state(&assembly)
        .viewport_state(&viewport)
        .rasterization_state(&rasterization)
        .multisample_state(&multisample)
        .depth_stencil_state(&depth)
        .color_blend_state(&blend)
        .dynamic_state(&dynamic)
        .layout(layout.pipeline.handle)
        .push_next(&mut rendering);
    let created = unsafe { device.raw.create_graphics_pipelines(Default::default(), &[info], None) };
    Own::new(device, created.map(|all| all[0]).map_err(|error| error.1), ash::Device::destroy_pipeline)
}

/// Sets the viewport and the scissor to a whole image.
///
/// # Safety
/// `cmd` must be recording.
pub(crate) unsafe fn cover(device: &Device, cmd: vk::CommandBuffer, extent: vk::Extent2D) {
    let viewport =
        vk::Viewport::default().width(extent.width as f32).height(extent.height as f32).max_depth(1.0);
    device.raw.cmd_set_viewport(cmd, 0, &[viewport]);
    device.raw.cmd_set_scissor(cmd, 0, &[extent.into()]);
}
