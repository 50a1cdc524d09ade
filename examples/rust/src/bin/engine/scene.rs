//! The opaque scene, a table on a floor, and the two cameras that look at it.

use std::io::Cursor;
use std::rc::Rc;

use anyhow::Result;
use ash::vk;
use glam::camera::rh::{proj::vulkan, view};
use glam::{Mat4, Vec3};

use crate::gpu::Gpu;
use crate::screen::DEPTH_FORMAT;

/// Centre, size and colour.
const BOXES: [[[f32; 3]; 3]; 4] = [
    [[0.0, -0.1, 0.0], [9.0, 0.2, 9.0], [0.06, 0.07, 0.08]],
    [[0.0, 0.9, 0.0], [2.0, 0.2, 2.0], [0.12, 0.2, 0.3]],
    [[0.0, 0.4, 0.0], [0.5, 0.8, 0.5], [0.12, 0.2, 0.3]],
    [[-1.7, 0.4, -1.2], [0.8, 0.8, 0.8], [0.2, 0.2, 0.22]],
];
const TABLE_TOP: Vec3 = Vec3::Y;

/// A camera, and its part of the window.
#[derive(Clone, Copy)]
pub struct Eye {
    pub view: [[f32; 4]; 4],
    pub projection: [[f32; 4]; 4],
    pub area: vk::Rect2D,
}

/// The left and the right half of the window, with reversed depth.
pub fn eyes(extent: vk::Extent2D) -> [Eye; 2] {
    let half = extent.width / 2;
    let eye = |position: Vec3, x: u32, width: u32| Eye {
        view: view::look_to_mat4(position, (TABLE_TOP - position).normalize(), Vec3::Y).to_cols_array_2d(),
        projection: vulkan::perspective(1.0, width as f32 / extent.height as f32, 100.0, 0.1)
            .to_cols_array_2d(),
        area: vk::Rect2D { offset: vk::Offset2D { x: x as i32, y: 0 }, extent: extent.width(width) },
    };
    [eye(Vec3::new(0.0, 5.5, 6.0), 0, half), eye(Vec3::new(4.5, 2.0, 2.5), half, extent.width - half)]
}

pub struct Scene {
    pipeline: vk::Pipeline,
    layout: vk::PipelineLayout,
    gpu: Rc<Gpu>,
}

impl Scene {
    pub unsafe fn new(gpu: &Rc<Gpu>, color_format: vk::Format) -> Result<Self> {
        let device = &gpu.device;
        let ranges = [vk::PushConstantRange::default().stage_flags(vk::ShaderStageFlags::VERTEX).size(80)];
        let layout = device.create_pipeline_layout(
            &vk::PipelineLayoutCreateInfo::default().push_constant_ranges(&ranges),
            None,
        )?;
        let stage = |stage, spirv: &[u8]| -> Result<_> {
            let code = ash::util::read_spv(&mut Cursor::new(spirv))?;
            let module =
                device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&code), None)?;
            Ok(vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module).name(c"main"))
        };
        let stages = [
            stage(vk::ShaderStageFlags::VERTEX, include_bytes!("../../../shaders/spirv/box.vert.spv"))?,
            stage(vk::ShaderStageFlags::FRAGMENT, include_bytes!("../../../shaders/spirv/box.frag.spv"))?,
        ];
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
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&opaque);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default()
            .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
        let mut formats = vk::PipelineRenderingCreateInfo::default()
            .color_attachment_formats(std::slice::from_ref(&color_format))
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
        Ok(Self { pipeline: created.map_err(|(_, error)| error)?[0], layout, gpu: gpu.clone() })
    }

    pub unsafe fn draw(&self, cmd: vk::CommandBuffer, eye: &Eye) {
        let (device, vk::Rect2D { offset, extent }) = (&self.gpu.device, eye.area);
        let viewport = vk::Viewport::default()
            .x(offset.x as f32)
            .width(extent.width as f32)
            .height(extent.height as f32)
            .max_depth(1.0);
        device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::GRAPHICS, self.pipeline);
        device.cmd_set_viewport(cmd, 0, &[viewport]);
        device.cmd_set_scissor(cmd, 0, &[eye.area]);
        let to_clip = Mat4::from_cols_array_2d(&eye.projection) * Mat4::from_cols_array_2d(&eye.view);
        for [center, size, [red, green, blue]] in BOXES {
            let place = Mat4::from_translation(center.into()) * Mat4::from_scale(Vec3::from(size) / 2.0);
            let [x, y, z, w] = (to_clip * place).to_cols_array_2d();
            let constants = [x, y, z, w, [red, green, blue, 1.0]];
            let stage = vk::ShaderStageFlags::VERTEX;
            device.cmd_push_constants(cmd, self.layout, stage, 0, bytemuck::bytes_of(&constants));
            device.cmd_draw(cmd, 36, 1, 0, 0);
        }
    }
}

impl Drop for Scene {
    fn drop(&mut self) {
        unsafe {
            self.gpu.device.destroy_pipeline(self.pipeline, None);
            self.gpu.device.destroy_pipeline_layout(self.layout, None);
        }
    }
}
