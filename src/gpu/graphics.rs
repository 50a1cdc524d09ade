//! The fixed-function state of the graphics pipelines.

use ash::vk;

use super::spirv::Module;
use super::{Attachments, Constants, Gpu, Output, SharedPass};

/// Which end of the depth range is near.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DepthOrder {
    /// 0 is near.
    #[default]
    Forward,
    /// 1 is near.
    Reversed,
}

#[derive(Clone)]
pub(crate) struct PipelineState {
    pub attachments: Attachments,
    /// Used in place of `attachments.render_pass`, which the host may since have replaced with a compatible one.
    pub pass: SharedPass,
    pub topology: vk::PrimitiveTopology,
    pub depth_test: Option<DepthOrder>,
    pub blending: Blending,
    /// Whether its shaders include `shaders/draw/outputs.glsl`, and are to write what the attachments take.
    pub has_outputs: bool,
}

/// How a premultiplied colour joins the target.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Blending {
    /// It replaces the colour, and writes depth.
    Opaque,
    Over,
    /// As `Over`, where the target's alpha is what still shows through.
    OverLayer,
    Multiply,
}

impl PipelineState {
    /// Triangles with no depth test.
    pub fn new(attachments: Attachments, pass: &SharedPass, blending: Blending) -> Self {
        let topology = vk::PrimitiveTopology::TRIANGLE_LIST;
        Self { attachments, pass: pass.clone(), topology, depth_test: None, blending, has_outputs: false }
    }

    fn location_of(&self, output: Output) -> Option<u32> {
        self.attachments.location_of(output).filter(|_| self.has_outputs)
    }

    pub(super) fn constants(&self) -> Constants {
        Constants::default().with("WRITES_MOTION", self.location_of(Output::MotionVectors).is_some())
    }

    /// Sends each output to its attachment. What has none is taken out, so that no pipeline pays for it.
    pub(super) fn fit(&self, module: &mut Module) {
        for (output, variable) in [(Output::MotionVectors, "out_motion"), (Output::Coverage, "out_coverage")]
        {
            match self.location_of(output) {
                Some(location) => module.relocate(variable, location),
                None => module.remove(variable),
            }
        }
        if self.location_of(Output::MotionVectors).is_none() {
            module.remove("passed_travel");
        }
    }

    pub(super) fn create(
        &self,
        gpu: &Gpu,
        stages: &[vk::PipelineShaderStageCreateInfo],
        layout: vk::PipelineLayout,
    ) -> Result<Vec<vk::Pipeline>, (Vec<vk::Pipeline>, vk::Result)> {
        let attachments = &self.attachments;
        let vertex_input = vk::PipelineVertexInputStateCreateInfo::default();
        let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(self.topology);
        let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
        let rasterization = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
        let multisample =
            vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(attachments.samples);
        let tests_depth = self.depth_test.is_some() && attachments.depth_format != vk::Format::UNDEFINED;
        let is_opaque = self.blending == Blending::Opaque;
        let depth = vk::PipelineDepthStencilStateCreateInfo::default()
            .depth_test_enable(tests_depth)
            .depth_write_enable(tests_depth && is_opaque)
            .depth_compare_op(match self.depth_test {
                Some(DepthOrder::Reversed) => vk::CompareOp::GREATER_OR_EQUAL,
                _ => vk::CompareOp::LESS_OR_EQUAL,
            });
        use vk::BlendFactor as Factor;
        let [color, alpha, kept_alpha] = match self.blending {
            Blending::Over | Blending::Opaque => [Factor::ONE, Factor::ONE, Factor::ONE_MINUS_SRC_ALPHA],
            Blending::OverLayer => [Factor::ONE, Factor::ZERO, Factor::ONE_MINUS_SRC_ALPHA],
            Blending::Multiply => [Factor::DST_COLOR, Factor::ZERO, Factor::ONE],
        };
        let premultiplied = vk::PipelineColorBlendAttachmentState::default()
            .blend_enable(!is_opaque)
            .src_color_blend_factor(color)
            .dst_color_blend_factor(Factor::ONE_MINUS_SRC_ALPHA)
            .src_alpha_blend_factor(alpha)
            .dst_alpha_blend_factor(kept_alpha)
            .color_write_mask(vk::ColorComponentFlags::RGBA);
        let extras = attachments.extras().map(|extra| match extra.output {
            Output::MotionVectors if self.has_outputs => {
                premultiplied.color_write_mask(vk::ColorComponentFlags::R | vk::ColorComponentFlags::G)
            }
            Output::Coverage if self.has_outputs => {
                premultiplied.color_write_mask(vk::ColorComponentFlags::R)
            }
            _ => vk::PipelineColorBlendAttachmentState::default(),
        });
        let blends: Vec<_> = std::iter::once(premultiplied).chain(extras).collect();
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
        let formats: Vec<_> = std::iter::once(attachments.color_format)
            .chain(attachments.extras().map(|extra| extra.format))
            .collect();
        let dynamic = vk::PipelineDynamicStateCreateInfo::default()
            .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
        let mut rendering = vk::PipelineRenderingCreateInfo::default()
            .color_attachment_formats(&formats)
            .depth_attachment_format(attachments.depth_format)
            .stencil_attachment_format(attachments.stencil_format);

        let pass = self.pass.hold();
        let mut info = vk::GraphicsPipelineCreateInfo::default()
            .flags(gpu.pipeline_flags)
            .stages(stages)
            .vertex_input_state(&vertex_input)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&rasterization)
            .multisample_state(&multisample)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .layout(layout)
            .render_pass(*pass)
            .subpass(attachments.subpass);
        if *pass == vk::RenderPass::null() {
            info = info.push_next(&mut rendering);
        }
        unsafe { gpu.device.create_graphics_pipelines(gpu.pipeline_cache, &[info], None) }
    }
}
