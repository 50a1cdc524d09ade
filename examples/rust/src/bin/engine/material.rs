//! The engine's opaque pipelines, which light each triangle with the sun, or draw its shadow.

use std::io::Cursor;
use std::rc::Rc;

use anyhow::Result;
use ash::vk;

use crate::depth::DEPTH_FORMAT;
use crate::gpu::Gpu;
use crate::shadows::Shadows;

pub struct Material {
    pipeline: vk::Pipeline,
    pub layout: vk::PipelineLayout,
    shadow_set: vk::DescriptorSet,
    gpu: Rc<Gpu>,
}

impl Material {
    /// `vertex` is SPIR-V, with up to 112 bytes of push constants, and any set 0. Without a colour format, it draws depth alone.
    pub unsafe fn new(
        gpu: &Rc<Gpu>,
        color_format: Option<vk::Format>,
        vertex: &[u8],
        own_set: Option<vk::DescriptorSetLayout>,
        shadows: &Shadows,
    ) -> Result<Self> {
        let device = &gpu.device;
        let ranges = [vk::PushConstantRange::default().stage_flags(vk::ShaderStageFlags::VERTEX).size(112)];
        let sets = [own_set.unwrap_or(shadows.set_layout), shadows.set_layout];
        let layout = device.create_pipeline_layout(
            &vk::PipelineLayoutCreateInfo::default().set_layouts(&sets).push_constant_ranges(&ranges),
            None,
        )?;
        let stage = |stage, spirv: &[u8]| -> Result<_> {
            let code = ash::util::read_spv(&mut Cursor::new(spirv))?;
            let module =
                device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&code), None)?;
            Ok(vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module).name(c"main"))
        };
        let mut stages = vec![stage(vk::ShaderStageFlags::VERTEX, vertex)?];
        if color_format.is_some() {
            stages.push(stage(
                vk::ShaderStageFlags::FRAGMENT,
                include_bytes!("../../../shaders/spirv/box.frag.spv"),
            )?);
        }
        let vertices = vk::PipelineVertexInputStateCreateInfo::default();
        let assembly = vk::PipelineInputAssemblyStateCreateInfo::default()
            .topology(vk::PrimitiveTopology::TRIANGLE_LIST);
        let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
        let raster = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
        let samples = vk::PipelineMultisampleStateCreateInfo::default()
            .rasterization_samples(vk::SampleCountFlags::TYPE_1);
        let depth = vk::PipelineDepthStencilStateCreateInfo::default()
            .depth_test_enable(true)
            .depth_write_enable(true)
            .depth_compare_op(vk::CompareOp::GREATER);
        let opaque =
            [vk::PipelineColorBlendAttachmentState::default()
                .color_write_mask(vk::ColorComponentFlags::RGBA)];
        let blend = vk::PipelineColorBlendStateCreateInfo::default()
            .attachments(&opaque[..color_format.iter().len()]);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default()
            .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
        let mut formats = vk::PipelineRenderingCreateInfo::default()
            .color_attachment_formats(color_format.as_slice())
            .depth_attachment_format(DEPTH_FORMAT);
        let info = vk::GraphicsPipelineCreateInfo::default()
            .stages(&stages)
            .vertex_input_state(&vertices)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&raster)
            .multisample_state(&samples)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .layout(layout)
            .push_next(&mut formats);
        let created = device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None);
        stages.iter().for_each(|stage| device.destroy_shader_module(stage.module, None));
        Ok(Self {
            pipeline: created.map_err(|(_, error)| error)?[0],
            layout,
            shadow_set: shadows.set,
            gpu: gpu.clone(),
        })
    }

    pub unsafe fn bind(&self, cmd: vk::CommandBuffer, area: vk::Rect2D) {
        let device = &self.gpu.device;
        let viewport = vk::Viewport::default()
            .x(area.offset.x as f32)
            .width(area.extent.width as f32)
            .height(area.extent.height as f32)
            .max_depth(1.0);
        device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::GRAPHICS, self.pipeline);
        device.cmd_bind_descriptor_sets(
            cmd,
            vk::PipelineBindPoint::GRAPHICS,
            self.layout,
            1,
            &[self.shadow_set],
            &[],
        );
        device.cmd_set_viewport(cmd, 0, &[viewport]);
        device.cmd_set_scissor(cmd, 0, &[area]);
    }

    pub unsafe fn push(&self, cmd: vk::CommandBuffer, constants: &impl bytemuck::Pod) {
        let bytes = bytemuck::bytes_of(constants);
        self.gpu.device.cmd_push_constants(cmd, self.layout, vk::ShaderStageFlags::VERTEX, 0, bytes);
    }
}

impl Drop for Material {
    fn drop(&mut self) {
        unsafe {
            self.gpu.device.destroy_pipeline(self.pipeline, None);
            self.gpu.device.destroy_pipeline_layout(self.layout, None);
        }
    }
}
