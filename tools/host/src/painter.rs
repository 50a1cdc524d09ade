use std::sync::Arc;

use ash::vk;
use egui::epaint::{Primitive, Vertex};
use egui::{ClippedPrimitive, Rect, TextureId, TexturesDelta};
use spindrift::TargetDesc;

use crate::atlas::Atlas;
use crate::pipeline::{BUFFER, Blend, FRAGMENT_IMAGE, Layout, cover, graphics, sampler};
use crate::{Buffer, Device, Image, Own, Result, Rig, Use};

/// Draws egui's shapes and text over a window's picture.
///
/// Frames must have finished by the time it drops.
pub struct Painter {
    device: Arc<Device>,
    pipeline: Own<vk::Pipeline>,
    sampler: Own<vk::Sampler>,
    slots: Vec<Slot>,
    atlas: Atlas,
    /// The textures that the last pass was the last to draw.
    freed: Vec<TextureId>,
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
    /// A clip rectangle in points, and the indices that it applies to.
    draws: Vec<(Rect, std::ops::Range<u32>)>,
    pixels_per_point: f32,
}

/// Each frame in flight has its own copy of everything, so nothing is written while the GPU reads it.
struct Slot {
    layout: Layout,
    vertices: Buffer,
    indices: Buffer,
    /// The atlas and the buffer that it was copied from.
    atlas: Option<(Image, Buffer)>,
    atlas_is_stale: bool,
}

impl Painter {
    /// A painter for images of an sRGB format.
    pub fn new(device: &Arc<Device>, format: vk::Format) -> Result<Self> {
        let stages = vk::ShaderStageFlags::VERTEX | vk::ShaderStageFlags::FRAGMENT;
        let slot = |_| {
            Ok(Slot {
                layout: Layout::new(device, &[BUFFER, FRAGMENT_IMAGE], stages)?,
                vertices: Buffer::mapped(device, 0)?,
                indices: Buffer::mapped(device, 0)?,
                atlas: None,
                atlas_is_stale: true,
            })
        };
        let slots: Vec<_> = (0..Rig::IN_FLIGHT).map(slot).collect::<Result<_>>()?;
        let target = TargetDesc::dynamic(format, vk::Extent2D::default());
        Ok(Self {
            pipeline: graphics(device, ["panel.vert", "panel.frag"], &slots[0].layout, &target, Blend::Over)?,
            sampler: sampler(device, vk::Filter::LINEAR)?,
            device: device.clone(),
            slots,
            atlas: Atlas::default(),
            freed: Vec::new(),
            vertices: Vec::new(),
            indices: Vec::new(),
            draws: Vec::new(),
            pixels_per_point: 1.0,
        })
    }

    /// Takes the output of each egui pass, shown or not. The last one is drawn.
    pub fn set(&mut self, mut textures: TexturesDelta, shapes: Vec<ClippedPrimitive>, pixels_per_point: f32) {
        if self.atlas.free(&self.freed) | self.atlas.update(&textures) {
            self.slots.iter_mut().for_each(|slot| slot.atlas_is_stale = true);
        }
        self.freed = textures.free.iter().copied().collect();
        textures.clear();

        self.pixels_per_point = pixels_per_point;
        self.vertices.clear();
        self.indices.clear();
        self.draws.clear();
        for shape in shapes {
            let Primitive::Mesh(mesh) = shape.primitive else { continue };
            let base = self.vertices.len() as u32;
            let first = self.indices.len() as u32;
            let in_atlas = self.atlas.mapping(mesh.texture_id);
            self.vertices
                .extend(mesh.vertices.iter().map(|&vertex| Vertex { uv: in_atlas(vertex.uv), ..vertex }));
            self.indices.extend(mesh.indices.iter().map(|index| base + index));
            self.draws.push((shape.clip_rect, first..self.indices.len() as u32));
        }
    }

    /// # Safety
    /// `cmd` must be outside a render pass, and the slot's last frame must have finished.
    pub(crate) unsafe fn upload(&mut self, cmd: vk::CommandBuffer, slot: usize) -> Result<()> {
        let device = &self.device;
        let slot = &mut self.slots[slot];
        refill(device, &mut slot.vertices, bytemuck::cast_slice(&self.vertices))?;
        refill(device, &mut slot.indices, bytemuck::cast_slice(&self.indices))?;
        slot.layout.set_buffer(device, &slot.vertices);
        if slot.atlas_is_stale {
            let atlas = self.atlas.image();
            let extent =
                vk::Extent3D { width: atlas.width() as u32, height: atlas.height() as u32, depth: 1 };
            let usage = vk::ImageUsageFlags::TRANSFER_DST | vk::ImageUsageFlags::SAMPLED;
            let image =
                Image::new(device, vk::Format::R8G8B8A8_UNORM, extent, vk::SampleCountFlags::TYPE_1, usage)?;
            let staging = Buffer::holding(device, atlas.pixels())?;
            let layers = vk::ImageSubresourceLayers::default().aspect_mask(image.aspects).layer_count(1);
            let region = vk::BufferImageCopy::default().image_subresource(layers).image_extent(extent);
            image.transition(cmd, Use::SAMPLED, Use::DESTINATION, false);
            device.raw.cmd_copy_buffer_to_image(
                cmd,
                staging.handle(),
                image.image.handle,
                Use::DESTINATION.layout,
                &[region],
            );
            image.transition(cmd, Use::DESTINATION, Use::SAMPLED, true);
            slot.layout.set_image(device, &image, &self.sampler);
            slot.atlas = Some((image, staging));
            slot.atlas_is_stale = false;
        }
        Ok(())
    }

    /// # Safety
    /// `cmd` must be inside rendering, after [`upload`](Self::upload).
    pub(crate) unsafe fn draw(&self, cmd: vk::CommandBuffer, slot: usize, extent: vk::Extent2D) {
        let raw = &self.device.raw;
        let slot = &self.slots[slot];
        let size = egui::vec2(extent.width as f32, extent.height as f32);
        let points = size / self.pixels_per_point;
        slot.layout.bind(&self.device, cmd, &self.pipeline, &[points.x.to_bits(), points.y.to_bits()]);
        raw.cmd_bind_index_buffer(cmd, slot.indices.handle(), 0, vk::IndexType::UINT32);
        cover(&self.device, cmd, extent);
        for (clip, indices) in &self.draws {
            let [min, max] = [clip.min, clip.max].map(|corner| {
                (corner.to_vec2() * self.pixels_per_point).round().clamp(egui::Vec2::ZERO, size)
            });
            let scissor = vk::Rect2D {
                offset: vk::Offset2D { x: min.x as i32, y: min.y as i32 },
                extent: vk::Extent2D { width: (max.x - min.x) as u32, height: (max.y - min.y) as u32 },
            };
            raw.cmd_set_scissor(cmd, 0, &[scissor]);
            raw.cmd_draw_indexed(cmd, indices.len() as u32, 1, indices.start, 0, 0);
        }
    }
}

fn refill(device: &Arc<Device>, buffer: &mut Buffer, bytes: &[u8]) -> Result<()> {
    if buffer.contents::<u8>().len() < bytes.len() {
        *buffer = Buffer::mapped(device, bytes.len().next_power_of_two())?;
    }
    buffer.contents()[..bytes.len()].copy_from_slice(bytes);
    Ok(())
}
