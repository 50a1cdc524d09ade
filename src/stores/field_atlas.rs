//! Vector fields, as boxes in one 3D image: side by side in rows, the rows in slabs, and the slabs along Z.

use std::sync::Arc;

use ash::vk::{self, ImageUsageFlags as Usage};
use glam::UVec3;

use super::store::{Backing, Former, spare_room};
use crate::gpu::{Buffer, Gpu, Image, Next, Pass, Recorder};
use crate::{Error, Result};

/// The library's own fields have 10 bits an axis.
pub(crate) type PackedFields = FieldAtlas<{ vk::Format::A2B10G10R10_UNORM_PACK32.as_raw() }>;
/// Copies of the host's are halves, since their range is not known.
pub(crate) type HalfFields = FieldAtlas<{ vk::Format::R16G16B16A16_SFLOAT.as_raw() }>;

pub(crate) struct FieldAtlas<const FORMAT: i32> {
    pub image: Image,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct FieldShape {
    pub cells: UVec3,
    /// With the first cells again after the last, so that a field that tiles can be filtered across its edge.
    pub texels: UVec3,
}

impl FieldShape {
    pub fn new(gpu: &Gpu, cells: UVec3) -> Result<Self> {
        let most = longest_side(gpu);
        if cells.max_element() > most {
            let UVec3 { x, y, z } = cells;
            return Err(Error::Unsupported(format!(
                "a field of {x}x{y}x{z} is beyond this device; {most} a side would fit"
            )));
        }
        // One that spans the whole atlas is wrapped by the sampler.
        Ok(Self { cells, texels: (cells + 1).min(UVec3::splat(most)) })
    }

    pub fn texel_count(self) -> u64 {
        self.texels.as_u64vec3().element_product()
    }
}

/// Shaders take a box in 16 bits an axis.
fn longest_side(gpu: &Gpu) -> u32 {
    gpu.limits.max_image_dimension3_d.min(u16::MAX.into())
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Shelves {
    /// The corner of the next box.
    next: UVec3,
    /// Where the present row ends along Y, and the present slab along Z.
    row_end: u32,
    slab_end: u32,
}

const LEVEL: vk::ImageSubresourceLayers = vk::ImageSubresourceLayers {
    aspect_mask: vk::ImageAspectFlags::COLOR,
    mip_level: 0,
    base_array_layer: 0,
    layer_count: 1,
};

fn offset(corner: UVec3) -> vk::Offset3D {
    vk::Offset3D { x: corner.x as i32, y: corner.y as i32, z: corner.z as i32 }
}

fn extent(size: UVec3) -> vk::Extent3D {
    vk::Extent3D { width: size.x, height: size.y, depth: size.z }
}

impl<const FORMAT: i32> Backing for FieldAtlas<FORMAT> {
    type Shape = FieldShape;
    /// The lowest corner.
    type Place = UVec3;
    type Cursor = Shelves;
    type Size = UVec3;

    fn bulk(shape: FieldShape) -> u64 {
        u64::from(shape.texels.z) << 16 | u64::from(shape.texels.y)
    }

    fn size_for(gpu: &Gpu, shapes: &[FieldShape]) -> Result<UVec3> {
        let most = longest_side(gpu);
        let counts = shapes.iter().map(|shape| shape.texel_count());
        let largest = shapes.iter().fold(UVec3::ONE, |largest, shape| largest.max(shape.texels));
        // Roughly a cube, in whole multiples of the largest box.
        let across = UVec3::splat((counts.clone().sum::<u64>() as f64).cbrt() as u32) / largest;
        let mut size = (across.max(UVec3::ONE) * largest).min(UVec3::splat(most)).with_z(most);
        let mut shelves = Shelves::default();
        if !shapes.iter().all(|&shape| Self::place(size, &mut shelves, shape).is_some()) {
            return Err(Error::Unsupported(format!(
                "{} fields of these sizes do not fit one image of this device",
                shapes.len()
            )));
        }
        let spare = spare_room(counts).div_ceil(u64::from(size.x) * u64::from(size.y));
        size.z = (u64::from(shelves.slab_end) + spare).clamp(1, most.into()) as u32;
        Ok(size)
    }

    fn texels_in(size: UVec3) -> u64 {
        size.as_u64vec3().element_product()
    }

    fn place(size: UVec3, shelves: &mut Shelves, shape: FieldShape) -> Option<UVec3> {
        let Shelves { mut next, mut row_end, slab_end } = *shelves;
        if next.x + shape.texels.x > size.x {
            next = UVec3::new(0, row_end, next.z);
        }
        if next.y + shape.texels.y > size.y {
            next = UVec3::new(0, 0, slab_end);
            row_end = 0;
        }
        let end = next + shape.texels;
        if end.cmpgt(size).any() {
            return None;
        }
        *shelves =
            Shelves { next: next.with_x(end.x), row_end: row_end.max(end.y), slab_end: slab_end.max(end.z) };
        Some(next)
    }

    fn new(gpu: &Arc<Gpu>, size: UVec3) -> Result<Self> {
        let info = vk::ImageCreateInfo::default().format(vk::Format::from_raw(FORMAT)).extent(extent(size));
        let info = info.usage(Usage::SAMPLED | Usage::TRANSFER_SRC | Usage::TRANSFER_DST);
        Ok(Self { image: Image::new(gpu, "vector fields", vk::ImageViewType::TYPE_3D, info)? })
    }

    fn bytes(&self) -> u64 {
        self.image.bytes
    }

    /// Rounding can give a texel beside a box a tiny weight, so none may hold rubbish.
    fn initialize(&self, recorder: &mut Recorder, next: Next) {
        if self.image.is_new() {
            recorder.initialize(&self.image, Next::UPLOAD);
            recorder.pass("clear fields").clear_image(&self.image, [0.0; 4]).flush(next);
        }
    }

    fn fill<'r, 'a>(
        &self,
        pass: Pass<'r, 'a>,
        from: &Buffer,
        shape: FieldShape,
        corner: UVec3,
    ) -> Pass<'r, 'a> {
        let region = vk::BufferImageCopy::default().image_subresource(LEVEL).image_offset(offset(corner));
        pass.copy_to_image(from, &self.image, &[region.image_extent(extent(shape.texels))])
    }

    fn take_over<'r, 'a>(
        &self,
        pass: Pass<'r, 'a>,
        from: &Former<Self>,
        shape: FieldShape,
        corner: UVec3,
    ) -> Pass<'r, 'a> {
        let region = vk::ImageCopy {
            src_subresource: LEVEL,
            src_offset: offset(from.place),
            dst_subresource: LEVEL,
            dst_offset: offset(corner),
            extent: extent(shape.texels),
        };
        pass.copy_image(&from.backing.image, &self.image, &[region])
    }
}
