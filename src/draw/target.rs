use ash::vk;

use crate::error::require;
use crate::gpu::Gpu;
use crate::{Attachments, DepthOrder, Error, ExtraAttachment, Output, Result};

const ENCODED_BY_THE_DEVICE: [vk::Format; 3] =
    [vk::Format::R8G8B8A8_SRGB, vk::Format::B8G8R8A8_SRGB, vk::Format::A8B8G8R8_SRGB_PACK32];

/// What a view draws into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TargetDesc {
    /// The formats, the sample count and the render pass.
    pub attachments: Attachments,
    /// The view's rectangle of the framebuffer: its viewport and scissor. An empty one draws nothing.
    pub area: vk::Rect2D,
    /// Set this if the host's viewport has a negative height, so that +Y in clip space is up.
    pub flip_y: bool,
    /// Which end of the depth range is near.
    pub depth_order: DepthOrder,
    /// Whether the host gives `cmd_prepare` the scene's finished depth. Without it, a target with depth is
    /// drawn with quads or points at full resolution, and no particle is soft.
    pub scene_depth: bool,
    /// The attachments of the pass that [`cmd_draw_meshes`](crate::System::cmd_draw_meshes) is recorded in. `None`
    /// means the same as `attachments`.
    pub opaque_pass: Option<Attachments>,
}

impl TargetDesc {
    /// A target for dynamic rendering, with one sample and no depth.
    pub fn dynamic(color_format: vk::Format, extent: vk::Extent2D) -> Self {
        Self {
            attachments: Attachments::color(color_format),
            area: extent.into(),
            flip_y: false,
            depth_order: DepthOrder::Forward,
            scene_depth: false,
            opaque_pass: None,
        }
    }

    /// Adds a depth attachment.
    pub fn with_depth(mut self, format: vk::Format, order: DepthOrder) -> Self {
        self.attachments.depth_format = format;
        Self { depth_order: order, ..self }
    }

    /// Makes it a subpass of a render pass, in place of dynamic rendering.
    pub fn in_render_pass(mut self, render_pass: vk::RenderPass, subpass: u32) -> Self {
        self.attachments = Attachments { render_pass, subpass, ..self.attachments };
        self
    }

    /// Appends a colour attachment. Fails if the target has eight already.
    pub fn with_attachment(mut self, format: vk::Format, output: Output) -> Result<Self> {
        let place = self.attachments.extras().count();
        require!(place < self.attachments.extra.len(), "a target has at most 8 colour attachments");
        self.attachments.extra[place] = Some(ExtraAttachment::new(format, output));
        Ok(self)
    }

    /// Whether its sprites write more than their colour, which only the rasterizer does.
    pub(super) fn has_outputs(&self) -> bool {
        self.attachments.extras().any(|extra| extra.output != Output::Nothing)
    }

    /// Without what can change at no cost: its area, and a render pass that has a key.
    pub(super) fn essence(&self) -> Self {
        Self {
            area: vk::Rect2D::default(),
            attachments: self.attachments.of_any_compatible_pass(),
            opaque_pass: self.opaque_pass.map(Attachments::of_any_compatible_pass),
            ..*self
        }
    }

    pub(super) fn opaque_attachments(&self) -> Attachments {
        self.opaque_pass.unwrap_or(self.attachments)
    }

    pub(super) fn has_depth(&self) -> bool {
        self.attachments.depth_format != vk::Format::UNDEFINED
    }

    /// Whether its colour stops at 1, after each sprite that is blended into it.
    pub(super) fn is_clamped(&self) -> bool {
        use vk::Format as F;
        let floats = [
            F::R16_SFLOAT,
            F::R16G16_SFLOAT,
            F::R16G16B16_SFLOAT,
            F::R16G16B16A16_SFLOAT,
            F::R32_SFLOAT,
            F::R32G32_SFLOAT,
            F::R32G32B32_SFLOAT,
            F::R32G32B32A32_SFLOAT,
            F::B10G11R11_UFLOAT_PACK32,
            F::E5B9G9R9_UFLOAT_PACK32,
        ];
        !floats.contains(&self.attachments.color_format)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.area.extent.width == 0 || self.area.extent.height == 0
    }

    pub(crate) fn check(&self, gpu: &Gpu) -> Result<()> {
        self.check_pass(gpu, self.attachments)?;
        self.opaque_pass.map_or(Ok(()), |attachments| self.check_pass(gpu, attachments))
    }

    fn check_pass(&self, gpu: &Gpu, attachments: Attachments) -> Result<()> {
        let Attachments { color_format, depth_format, samples, .. } = attachments;
        let vk::Rect2D { offset, extent } = self.area;
        require!(offset.x >= 0 && offset.y >= 0, "the target's area starts at a negative offset");
        require!(
            attachments.render_pass_key == 0 || attachments.render_pass != vk::RenderPass::null(),
            "the target has a render_pass_key, and no render_pass"
        );
        require!(
            !attachments.gamma_encoded || !ENCODED_BY_THE_DEVICE.contains(&color_format),
            "gamma_encoded is for UNORM formats: {color_format:?} would be encoded twice"
        );
        check_extras(gpu, &attachments)?;
        let right = offset.x as u64 + u64::from(extent.width);
        let bottom = offset.y as u64 + u64::from(extent.height);
        let widest = gpu.limits.max_framebuffer_width;
        let tallest = gpu.limits.max_framebuffer_height;
        let problem = if right > widest.into() || bottom > tallest.into() {
            format!("a target of {right}x{bottom} is beyond this device; {widest}x{tallest} would fit")
        } else if !gpu.format_supports(color_format, vk::FormatFeatureFlags::COLOR_ATTACHMENT_BLEND) {
            format!("this device cannot blend into {color_format:?}")
        } else if depth_format != vk::Format::UNDEFINED
            && !gpu.format_supports(depth_format, vk::FormatFeatureFlags::DEPTH_STENCIL_ATTACHMENT)
        {
            format!("this device cannot use {depth_format:?} as a depth attachment")
        } else if samples.as_raw().count_ones() != 1
            || !gpu.limits.framebuffer_color_sample_counts.contains(samples)
        {
            format!("this device cannot draw with {} samples", samples.as_raw())
        } else {
            return Ok(());
        };
        Err(Error::Unsupported(problem))
    }
}

fn check_extras(gpu: &Gpu, attachments: &Attachments) -> Result<()> {
    use vk::Format as F;
    const SIGNED_PAIRS: [F; 6] = [
        F::R16G16_SFLOAT,
        F::R32G32_SFLOAT,
        F::R16G16_SNORM,
        F::R16G16B16A16_SFLOAT,
        F::R32G32B32A32_SFLOAT,
        F::R16G16B16A16_SNORM,
    ];
    for (location, ExtraAttachment { format, output }) in (1..).zip(attachments.extras()) {
        require!(
            output == Output::Nothing || attachments.location_of(output) == Some(location),
            "two colour attachments take {output:?}"
        );
        require!(
            output != Output::MotionVectors || SIGNED_PAIRS.contains(&format),
            "motion vectors need one of {SIGNED_PAIRS:?}, not {format:?}"
        );
        let problem = if gpu.features.independent_blend == vk::FALSE {
            "more than one colour attachment needs the device feature independentBlend".to_owned()
        } else if location >= gpu.limits.max_color_attachments {
            format!("this device has at most {location} colour attachments")
        } else if output != Output::Nothing
            && !gpu.format_supports(format, vk::FormatFeatureFlags::COLOR_ATTACHMENT_BLEND)
        {
            format!("this device cannot blend {output:?} into {format:?}")
        } else {
            continue;
        };
        return Err(Error::Unsupported(problem));
    }
    Ok(())
}
