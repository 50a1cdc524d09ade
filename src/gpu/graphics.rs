//! The fixed-function state of the graphics pipelines.

use std::sync::{Arc, PoisonError, RwLock};

use ash::vk;

use super::Gpu;

/// What a view's draw is recorded into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attachments {
    /// The format of colour attachment 0, the only one. It must support blending.
    pub color_format: vk::Format,
    /// Set this if that is a UNORM format that holds gamma-encoded colour. Colours are then encoded as sRGB before they
    /// are blended.
    pub gamma_encoded: bool,
    /// The depth attachment's format, or `UNDEFINED` for none. Only opaque meshes write it.
    pub depth_format: vk::Format,
    /// With dynamic rendering, the stencil attachment's format, or `UNDEFINED` if none is bound.
    pub stencil_format: vk::Format,
    /// The sample count of all attachments.
    pub samples: vk::SampleCountFlags,
    /// A render pass compatible with the host's, alive as long as the view. Null for dynamic rendering.
    pub render_pass: vk::RenderPass,
    /// The subpass of `render_pass`.
    pub subpass: u32,
    /// 0, or a number that the host gives only to render passes that are compatible with one another. A view whose
    /// `render_pass` changes to one with the same key keeps its pipelines, and the old pass can then be destroyed.
    pub render_pass_key: u64,
}

impl Attachments {
    /// One colour attachment with one sample, for dynamic rendering.
    pub(crate) const fn color(color_format: vk::Format) -> Self {
        Self {
            color_format,
            gamma_encoded: false,
            depth_format: vk::Format::UNDEFINED,
            stencil_format: vk::Format::UNDEFINED,
            samples: vk::SampleCountFlags::TYPE_1,
            render_pass: vk::RenderPass::null(),
            subpass: 0,
            render_pass_key: 0,
        }
    }

    /// The same for all render passes with its key.
    pub(crate) fn of_any_compatible_pass(self) -> Self {
        if self.render_pass_key == 0 { self } else { Self { render_pass: vk::RenderPass::null(), ..self } }
    }
}

/// The render pass that a view's pipelines are compiled for, on any thread. All are equal, since a compatible one may
/// take another's place.
#[derive(Clone, Default)]
pub(crate) struct SharedPass(Arc<RwLock<vk::RenderPass>>);

impl SharedPass {
    pub fn new(pass: vk::RenderPass) -> Self {
        Self(Arc::new(RwLock::new(pass)))
    }

    /// Waits for whoever is compiling with the old one.
    pub fn replace(&self, pass: vk::RenderPass) {
        if *self.0.read().unwrap_or_else(PoisonError::into_inner) != pass {
            *self.0.write().unwrap_or_else(PoisonError::into_inner) = pass;
        }
    }
}

impl PartialEq for SharedPass {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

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
pub(crate) struct Raster {
    pub attachments: Attachments,
    /// In place of that of `attachments`.
    pub pass: SharedPass,
    pub topology: vk::PrimitiveTopology,
    pub depth_test: Option<DepthOrder>,
    pub blending: Blending,
}

/// How a premultiplied colour joins the target.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Blending {
    /// It replaces the colour, and writes depth.
    Opaque,
    Over,
    /// The same, where the target's alpha is what still shows through.
    OverLayer,
    Multiply,
}

impl Raster {
    /// Triangles with no depth test.
    pub fn new(attachments: Attachments, pass: &SharedPass, blending: Blending) -> Self {
        let topology = vk::PrimitiveTopology::TRIANGLE_LIST;
        Self { attachments, pass: pass.clone(), topology, depth_test: None, blending }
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
        let premultiplied = [vk::PipelineColorBlendAttachmentState::default()
            .blend_enable(!is_opaque)
            .src_color_blend_factor(color)
            .dst_color_blend_factor(Factor::ONE_MINUS_SRC_ALPHA)
            .src_alpha_blend_factor(alpha)
            .dst_alpha_blend_factor(kept_alpha)
            .color_write_mask(vk::ColorComponentFlags::RGBA)];
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&premultiplied);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default()
            .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
        let mut rendering = vk::PipelineRenderingCreateInfo::default()
            .color_attachment_formats(std::slice::from_ref(&attachments.color_format))
            .depth_attachment_format(attachments.depth_format)
            .stencil_attachment_format(attachments.stencil_format);

        let pass = self.pass.0.read().unwrap_or_else(PoisonError::into_inner);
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
