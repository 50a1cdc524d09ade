//! The library's own colour image, for what is drawn before the host's pass, and its composite draw.

use std::sync::Arc;

use ash::vk::{self, ImageUsageFlags as Usage};

use super::records::{self, CompositePush};
use super::scene::tile_grid;
use super::{Recipe, raster};
use crate::gpu::constants::TILE;
use crate::gpu::{Bindings, DrawCall, Gpu, Image, Kernel, Raster, Sampler, Vertices};
use crate::{Attachments, Result};

/// Every device can blend into this format, store to it and sample it.
pub(super) const LAYER: Attachments = Attachments::color(vk::Format::R16G16B16A16_SFLOAT);

pub(super) struct Layer {
    /// Whole tiles, in the `GENERAL` layout.
    pub image: Image,
    /// Whether the image has yet to be given its layout.
    is_new: bool,
    sampler: Sampler,
    composite: Arc<Kernel>,
}

impl Layer {
    pub fn new(gpu: &Arc<Gpu>, recipe: &Recipe) -> Result<Self> {
        Ok(Self {
            image: image(gpu, vk::Extent2D { width: TILE, height: TILE })?,
            is_new: true,
            sampler: Sampler::exact(gpu)?,
            composite: composite_kernel(gpu, recipe, ["screen.vert", "composite.frag"])?,
        })
    }

    pub fn resize(&mut self, gpu: &Arc<Gpu>, extent: vk::Extent2D) -> Result<()> {
        let [width, height] = tile_grid(extent).map(|tiles| tiles.max(1) * TILE);
        // It only grows, so that dynamic resolution allocates nothing.
        let now = self.image.extent;
        if width > now.width || height > now.height {
            self.image =
                image(gpu, vk::Extent2D { width: width.max(now.width), height: height.max(now.height) })?;
            self.is_new = true;
        }
        Ok(())
    }

    pub fn take_new_image(&mut self) -> Option<&Image> {
        std::mem::take(&mut self.is_new).then_some(&self.image)
    }

    pub fn bind(&self, bindings: Bindings) -> Bindings {
        bindings.with_image("layer", self.image.view(), vk::ImageLayout::GENERAL, &self.sampler)
    }

    pub fn call(&self, bindings: &Bindings, area: vk::Rect2D) -> Result<DrawCall> {
        let records::Raster { origin, size, .. } = raster::push(area, 1.0);
        let push = CompositePush { origin, size, tiles_across: tile_grid(area.extent)[0] };
        Ok(DrawCall::new("composite", self.composite.bind(bindings)?, &push, area, Vertices::Count(3)))
    }
}

/// A pipeline that puts a finished picture on the host's target.
pub(super) fn composite_kernel(gpu: &Arc<Gpu>, recipe: &Recipe, shaders: [&str; 2]) -> Result<Arc<Kernel>> {
    let raster = Raster {
        attachments: recipe.target.attachments,
        topology: vk::PrimitiveTopology::TRIANGLE_LIST,
        depth_test: None,
        multiplies: false,
    };
    Kernel::raster(gpu, shaders, &recipe.constants, &raster)
}

fn image(gpu: &Arc<Gpu>, extent: vk::Extent2D) -> Result<Image> {
    let usage = Usage::COLOR_ATTACHMENT | Usage::STORAGE | Usage::SAMPLED;
    let info = vk::ImageCreateInfo::default().format(LAYER.color_format).extent(extent.into()).usage(usage);
    Image::new(gpu, "layer", vk::ImageViewType::TYPE_2D, info)
}
