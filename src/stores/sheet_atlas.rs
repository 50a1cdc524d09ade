//! The cells of all sprite sheets, in the pages of one array image.
//!
//! The texels of a page are numbered along a Z curve, and the pages follow one another. A run of 4ⁿ texels that starts
//! at a multiple of 4ⁿ is then a square, on every mip level, so squares of all sizes pack like runs on a line.

use std::sync::Arc;

use ash::vk::{self, ImageUsageFlags as Usage};

use super::store::{Backing, Former, spare_room};
use crate::assets::SheetLayout;
use crate::gpu::constants::PAGE_BITS;
use crate::gpu::{Buffer, Gpu, Image, Next, Pass, Recorder};
use crate::{Error, Result};

pub(super) const PAGE_SIDE: u32 = 1 << PAGE_BITS;
const PAGE_TEXELS: u64 = 1 << (2 * PAGE_BITS);
/// With its mip levels, and a little for their alignment.
const PAGE_BYTES: u64 = PAGE_TEXELS * 4 * 27 / 20;
/// Shaders number the texels in 32 bits.
const MOST_PAGES: u64 = (1 << 32) / PAGE_TEXELS;
const FORMAT: vk::Format = vk::Format::R8G8B8A8_SRGB;
const USAGE: Usage =
    Usage::from_raw(Usage::SAMPLED.as_raw() | Usage::TRANSFER_SRC.as_raw() | Usage::TRANSFER_DST.as_raw());

pub(crate) struct SheetAtlas {
    pub image: Image,
}

fn texels_of(cells: SheetLayout) -> u64 {
    u64::from(cells.count) * u64::from(cells.side).pow(2)
}

/// The side of the largest squares that a sheet's cells make up without a remainder.
fn block_side(cells: SheetLayout) -> u32 {
    1 << (texels_of(cells).trailing_zeros() / 2).min(PAGE_BITS)
}

/// One mip level of the square that starts at a texel.
fn square(texel: u64, level: u32) -> (vk::ImageSubresourceLayers, vk::Offset3D) {
    let every_other =
        |from: u32| (0..PAGE_BITS).fold(0, |bits, bit| bits | (texel >> (2 * bit + from) & 1) << bit);
    let page = vk::ImageSubresourceLayers {
        aspect_mask: vk::ImageAspectFlags::COLOR,
        mip_level: level,
        base_array_layer: (texel / PAGE_TEXELS) as u32,
        layer_count: 1,
    };
    (page, vk::Offset3D { x: (every_other(0) >> level) as i32, y: (every_other(1) >> level) as i32, z: 0 })
}

fn extent(side: u32) -> vk::Extent3D {
    vk::Extent3D { width: side, height: side, depth: 1 }
}

impl Backing for SheetAtlas {
    type Shape = SheetLayout;
    /// The first texel.
    type Place = u64;
    type Cursor = u64;
    /// In pages.
    type Size = u32;

    fn bulk(cells: SheetLayout) -> u64 {
        block_side(cells).into()
    }

    fn size_for(gpu: &Gpu, sheets: &[SheetLayout]) -> Result<u32> {
        if sheets.is_empty() {
            return Ok(0);
        }
        let texels = sheets.iter().copied().map(texels_of);
        let needed: u64 = texels.clone().sum();
        let most = (gpu.largest_image(vk::ImageType::TYPE_2D, FORMAT, USAGE) / PAGE_BYTES)
            .min(gpu.limits.max_image_array_layers.into())
            .min(MOST_PAGES);
        if needed > most * PAGE_TEXELS {
            return Err(Error::Unsupported(format!(
                "{needed} texels of sprite cells are too many for one system on this device; {} would fit",
                most * PAGE_TEXELS
            )));
        }
        Ok((needed + spare_room(texels)).div_ceil(PAGE_TEXELS).min(most) as u32)
    }

    fn texels_in(pages: u32) -> u64 {
        u64::from(pages) * PAGE_TEXELS
    }

    fn place(pages: u32, end: &mut u64, cells: SheetLayout) -> Option<u64> {
        let first = end.next_multiple_of(u64::from(block_side(cells)).pow(2));
        *end = Some(first + texels_of(cells)).filter(|&end| end <= Self::texels_in(pages))?;
        Some(first)
    }

    fn new(gpu: &Arc<Gpu>, pages: u32) -> Result<Self> {
        let side = if pages == 0 { 1 } else { PAGE_SIDE };
        let info = vk::ImageCreateInfo::default().format(FORMAT).usage(USAGE).extent(extent(side));
        let info = info.mip_levels(side.ilog2() + 1).array_layers(pages);
        Ok(Self { image: Image::new(gpu, "sprite cells", vk::ImageViewType::TYPE_2D_ARRAY, info)? })
    }

    fn bytes(&self) -> u64 {
        self.image.bytes
    }

    fn initialize(&self, recorder: &mut Recorder, next: Next) {
        recorder.initialize(&self.image, next);
    }

    fn fill<'r, 'a>(
        &self,
        pass: Pass<'r, 'a>,
        from: &Buffer,
        cells: SheetLayout,
        first: u64,
    ) -> Pass<'r, 'a> {
        let mut regions = Vec::new();
        for level in 0..cells.levels() {
            for cell in 0..cells.count {
                let (page, corner) = square(first + u64::from(cell) * u64::from(cells.side).pow(2), level);
                let region = vk::BufferImageCopy::default().buffer_offset(4 * cells.first_texel(level, cell));
                regions.push(
                    region
                        .image_subresource(page)
                        .image_offset(corner)
                        .image_extent(extent(cells.side >> level)),
                );
            }
        }
        pass.copy_to_image(from, &self.image, &regions)
    }

    fn take_over<'r, 'a>(
        &self,
        pass: Pass<'r, 'a>,
        from: &Former<Self>,
        cells: SheetLayout,
        first: u64,
    ) -> Pass<'r, 'a> {
        let side = block_side(cells);
        let mut regions = Vec::new();
        for block in (0..texels_of(cells)).step_by(side.pow(2) as usize) {
            for level in 0..cells.levels() {
                let (src_subresource, src_offset) = square(from.place + block, level);
                let (dst_subresource, dst_offset) = square(first + block, level);
                let extent = extent(side >> level);
                regions.push(vk::ImageCopy {
                    src_subresource,
                    src_offset,
                    dst_subresource,
                    dst_offset,
                    extent,
                });
            }
        }
        pass.copy_image(&from.backing.image, &self.image, &regions)
    }
}
