use std::sync::Arc;

use ash::vk::{self, ImageUsageFlags as Usage};
use spindrift::effect::{ColorFormat, Preview};
use spindrift::{DepthOrder, SceneDepth, TargetDesc};

use crate::{Buffer, Device, Image, Result, Use, barrier};

/// What a canvas is like.
#[derive(Clone, Copy, PartialEq)]
pub struct CanvasDesc {
    /// Its size.
    pub extent: vk::Extent2D,
    /// RGBA with 8 bits (UNORM or sRGB), or with 16 or 32-bit floats.
    pub color_format: vk::Format,
    /// Whether that is UNORM, and holds gamma-encoded colour.
    pub gamma_encoded: bool,
    /// With or without stencil.
    pub depth_format: vk::Format,
    /// Which end of the depth range is near.
    pub depth_order: DepthOrder,
    /// More than one are resolved.
    pub samples: vk::SampleCountFlags,
    /// The clear colour.
    pub background: [f32; 4],
}

impl CanvasDesc {
    /// The canvas that a preview asks for.
    pub fn new(preview: &Preview, [width, height]: [u32; 2]) -> Self {
        let [red, green, blue] = preview.background;
        Self {
            extent: vk::Extent2D { width, height },
            color_format: match preview.color_format {
                ColorFormat::Srgb8 => vk::Format::R8G8B8A8_SRGB,
                ColorFormat::Unorm8 => vk::Format::R8G8B8A8_UNORM,
                ColorFormat::Rgba32f => vk::Format::R32G32B32A32_SFLOAT,
                _ => vk::Format::R16G16B16A16_SFLOAT,
            },
            gamma_encoded: preview.color_format == ColorFormat::Unorm8,
            depth_format: vk::Format::D32_SFLOAT,
            depth_order: if preview.reversed_z { DepthOrder::Reversed } else { DepthOrder::Forward },
            samples: vk::SampleCountFlags::TYPE_1,
            background: [red, green, blue, 1.0],
        }
    }

    /// The canvas as the library sees it.
    pub fn target(&self) -> TargetDesc {
        let mut target = TargetDesc::dynamic(self.color_format, self.extent)
            .with_depth(self.depth_format, self.depth_order);
        target.attachments.samples = self.samples;
        target.attachments.gamma_encoded = self.gamma_encoded;
        target.scene_depth = true;
        target
    }

    /// A linear colour as it is written to the canvas.
    fn stored(&self, [red, green, blue, alpha]: [f32; 4]) -> [f32; 4] {
        let encode = |value: f32| match value {
            _ if !self.gamma_encoded => value,
            ..0.0031308 => 12.92 * value,
            _ => 1.055 * value.powf(1.0 / 2.4) - 0.055,
        };
        [encode(red), encode(green), encode(blue), alpha]
    }
}

/// Pixels in linear colour, row by row from the top.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    /// Pixels in a row.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// Red, green, blue and alpha.
    pub pixels: Vec<[f32; 4]>,
}

/// A render pass of a frame.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Scene,
    MoreScene,
    Blending,
}

/// Colour and depth images to draw into.
pub struct Canvas {
    /// What it is like.
    pub desc: CanvasDesc,
    /// The finished picture. Between frames it is a colour attachment.
    pub color: Image,
    /// The scene's depth. After [`scene`](Self::scene) it is read-only.
    pub depth: Image,
    multisampled: Option<Image>,
    device: Arc<Device>,
}

impl Canvas {
    /// Makes the images.
    pub fn new(device: &Arc<Device>, desc: CanvasDesc) -> Result<Self> {
        let image = |format, samples, usage| Image::new(device, format, desc.extent.into(), samples, usage);
        let one = vk::SampleCountFlags::TYPE_1;
        Ok(Self {
            color: image(
                desc.color_format,
                one,
                Usage::COLOR_ATTACHMENT | Usage::TRANSFER_SRC | Usage::SAMPLED,
            )?,
            depth: image(desc.depth_format, desc.samples, Usage::DEPTH_STENCIL_ATTACHMENT | Usage::SAMPLED)?,
            multisampled: (desc.samples != one)
                .then(|| image(desc.color_format, desc.samples, Usage::COLOR_ATTACHMENT))
                .transpose()?,
            desc,
            device: device.clone(),
        })
    }

    /// The depth that [`scene`](Self::scene) leaves, as the library takes it.
    pub fn scene_depth(&self) -> SceneDepth {
        let mut depth = SceneDepth::new(self.depth.view.handle, Use::DEPTH_READ.layout);
        depth.samples = self.desc.samples;
        depth
    }

    /// Clears the canvas, and lets `draw` put opaque geometry on it.
    ///
    /// # Safety
    /// `cmd` must be recording, outside a render pass.
    pub unsafe fn scene(&self, cmd: vk::CommandBuffer, draw: impl FnOnce()) {
        for image in std::iter::once(&self.color).chain(&self.multisampled) {
            image.transition(cmd, Use::COLOR, Use::COLOR, false);
        }
        self.depth.transition(cmd, Use::DEPTH_READ, Use::DEPTH, false);
        self.render(cmd, Part::Scene, draw);
        self.depth.transition(cmd, Use::DEPTH, Use::DEPTH_READ, true);
    }

    /// Lets `draw` add more opaque geometry.
    ///
    /// # Safety
    /// `cmd` must be recording, outside a render pass, after [`scene`](Self::scene).
    pub unsafe fn more_scene<T>(&self, cmd: vk::CommandBuffer, draw: impl FnOnce() -> T) -> T {
        barrier(&self.device, cmd, Use::COLOR, Use::COLOR);
        self.depth.transition(cmd, Use::DEPTH_READ, Use::DEPTH, true);
        let result = self.render(cmd, Part::MoreScene, draw);
        self.depth.transition(cmd, Use::DEPTH, Use::DEPTH_READ, true);
        result
    }

    /// Lets `draw` blend over the scene.
    ///
    /// # Safety
    /// `cmd` must be recording, outside a render pass, after [`scene`](Self::scene).
    pub unsafe fn blend<T>(&self, cmd: vk::CommandBuffer, draw: impl FnOnce() -> T) -> T {
        barrier(&self.device, cmd, Use::COLOR, Use::COLOR);
        self.render(cmd, Part::Blending, draw)
    }

    /// # Safety
    /// `cmd` must be recording, outside a render pass.
    unsafe fn render<T>(&self, cmd: vk::CommandBuffer, part: Part, draw: impl FnOnce() -> T) -> T {
        let is_scene = part != Part::Blending;
        let load = if part == Part::Scene { vk::AttachmentLoadOp::CLEAR } else { vk::AttachmentLoadOp::LOAD };
        let mut color = vk::RenderingAttachmentInfo::default()
            .image_view(self.multisampled.as_ref().unwrap_or(&self.color).view.handle)
            .image_layout(Use::COLOR.layout)
            .load_op(load)
            .clear_value(vk::ClearValue {
                color: vk::ClearColorValue { float32: self.desc.stored(self.desc.background) },
            });
        if self.multisampled.is_some() && !is_scene {
            color = color.resolve_mode(vk::ResolveModeFlags::AVERAGE);
            color = color.resolve_image_view(self.color.view.handle).resolve_image_layout(Use::COLOR.layout);
        }
        let far = if self.desc.depth_order == DepthOrder::Forward { 1.0 } else { 0.0 };
        let depth = vk::RenderingAttachmentInfo::default()
            .image_view(self.depth.view.handle)
            .image_layout(if is_scene { Use::DEPTH.layout } else { Use::DEPTH_READ.layout })
            .load_op(load)
            .store_op(if is_scene { vk::AttachmentStoreOp::STORE } else { vk::AttachmentStoreOp::NONE })
            .clear_value(vk::ClearValue {
                depth_stencil: vk::ClearDepthStencilValue { depth: far, stencil: 0 },
            });
        let info = vk::RenderingInfo::default()
            .render_area(self.desc.extent.into())
            .layer_count(1)
            .color_attachments(std::slice::from_ref(&color))
            .depth_attachment(&depth);
        self.device.cmd_begin_rendering(cmd, &info);
        let result = draw();
        self.device.cmd_end_rendering(cmd);
        result
    }

    /// Records a copy of the picture, for [`decode`](Self::decode) once the frame has finished.
    ///
    /// # Safety
    /// `cmd` must be recording, outside a render pass, after the canvas has been drawn.
    pub unsafe fn download(&self, cmd: vk::CommandBuffer) -> Result<Buffer> {
        let extent = self.desc.extent;
        let pixel_bytes = match self.desc.color_format {
            vk::Format::R32G32B32A32_SFLOAT => 16,
            vk::Format::R16G16B16A16_SFLOAT => 8,
            _ => 4,
        };
        let buffer =
            Buffer::mapped(&self.device, extent.width as usize * extent.height as usize * pixel_bytes)?;
        let layers = vk::ImageSubresourceLayers::default().aspect_mask(self.color.aspects).layer_count(1);
        let region = vk::BufferImageCopy::default().image_subresource(layers).image_extent(extent.into());
        self.color.transition(cmd, Use::COLOR, Use::SOURCE, true);
        self.device.raw.cmd_copy_image_to_buffer(
            cmd,
            self.color.image.handle,
            Use::SOURCE.layout,
            buffer.handle(),
            &[region],
        );
        self.color.transition(cmd, Use::SOURCE, Use::COLOR, true);
        barrier(&self.device, cmd, Use::DESTINATION, Use::HOST);
        Ok(buffer)
    }

    /// The picture that [`download`](Self::download) copied.
    pub fn decode(&self, mut buffer: Buffer) -> Picture {
        let unorm = |pixel: &[u8; 4]| pixel.map(|byte| f32::from(byte) / 255.0);
        let linear =
            |value: f32| if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
        let pixels = match self.desc.color_format {
            vk::Format::R32G32B32A32_SFLOAT => buffer.contents().to_vec(),
            vk::Format::R16G16B16A16_SFLOAT => buffer
                .contents::<[u16; 4]>()
                .iter()
                .map(|pixel| pixel.map(|bits| half::f16::from_bits(bits).to_f32()))
                .collect(),
            format if format == vk::Format::R8G8B8A8_SRGB || self.desc.gamma_encoded => buffer
                .contents()
                .iter()
                .map(unorm)
                .map(|[r, g, b, alpha]| [linear(r), linear(g), linear(b), alpha])
                .collect(),
            _ => buffer.contents().iter().map(unorm).collect(),
        };
        Picture { width: self.desc.extent.width, height: self.desc.extent.height, pixels }
    }
}
