//! The library's own colour image, for what is drawn before the host's pass, and its composite draw.

use std::sync::Arc;

use ash::vk::{self, ImageUsageFlags as Usage};

use super::job::Job;
use super::recipe::Recipe;
use super::records::{self, CompositePush};
use super::scene_distances::tile_grid;
use crate::gpu::constants::TILE;
use crate::gpu::{
    Bindings, Blending, Constants, Context, DrawCall, Gpu, Image, Kernel, Next, Recorder, Sampler, Stage,
    Vertices,
};
use crate::{Attachments, Result};

/// Every device can blend into this format, store to it and sample it. Its alpha is what still shows through.
pub(super) const LAYER: Attachments = Attachments::color(vk::Format::R16G16B16A16_SFLOAT);

/// No light, and everything shows through.
pub(super) const EMPTY: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

pub(super) struct Layer {
    gpu: Arc<Gpu>,
    /// Whole tiles.
    pub image: Image,
    sampler: Sampler,
    composite: Arc<Kernel>,
}

impl Layer {
    pub fn new(context: &Context, recipe: &Recipe) -> Result<Self> {
        Ok(Self {
            gpu: context.gpu.clone(),
            image: image(&context.gpu, vk::Extent2D { width: TILE, height: TILE })?,
            sampler: Sampler::exact(&context.gpu)?,
            composite: composite_kernel(
                context,
                recipe,
                [if recipe.rasters_to_layer { "screen.vert" } else { "tiles.vert" }, "composite.frag"],
                &Constants::default(),
            )?,
        })
    }

    /// It only grows, so that dynamic resolution allocates nothing.
    pub fn reserve(&mut self, extent: vk::Extent2D) -> Result<()> {
        let [width, height] = tile_grid(extent).map(|tiles| tiles.max(1) * TILE);
        let now = self.image.extent;
        if width > now.width || height > now.height {
            self.image = image(
                &self.gpu,
                vk::Extent2D { width: width.max(now.width), height: height.max(now.height) },
            )?;
        }
        Ok(())
    }

    pub fn bind(&self, bindings: Bindings) -> Bindings {
        bindings.with_image("layer", self.image.texture(), &self.sampler)
    }

    /// Rasterizes into it, over what the tiles have left there if they ran.
    pub fn render(&self, recorder: &mut Recorder, job: &Job, calls: &[DrawCall]) {
        let label = calls.first().map_or("clear the layer", |call| call.label);
        recorder.enter(Stage::Draw);
        recorder
            .pass(label)
            .render(&self.image, job.extent.into(), (!job.plan.uses_tiles).then_some(EMPTY), calls)
            .flush(Next::FRAGMENT);
    }

    /// If quads are drawn into it, `vertices` are the three of the whole view. Otherwise they are those of the tiles.
    pub fn composite(&self, job: &Job, vertices: Vertices) -> Result<DrawCall> {
        let records::Raster { origin, size, .. } = records::Raster::new(job.area, 1.0);
        let push = CompositePush { origin, size, tiles_across: tile_grid(job.area.extent)[0] };
        Ok(DrawCall::new("composite", self.composite.bind(&job.bindings)?, &push, job.area, vertices))
    }
}

/// A pipeline that puts a finished picture on the host's target.
pub(super) fn composite_kernel(
    context: &Context,
    recipe: &Recipe,
    shaders: [&str; 2],
    constants: &Constants,
) -> Result<Arc<Kernel>> {
    context.raster(shaders, &recipe.constants().and(constants), &recipe.pipeline_state(Blending::Over))
}

fn image(gpu: &Arc<Gpu>, extent: vk::Extent2D) -> Result<Image> {
    let usage = Usage::COLOR_ATTACHMENT | Usage::STORAGE | Usage::SAMPLED | Usage::TRANSFER_DST;
    let info = vk::ImageCreateInfo::default().format(LAYER.color_format).extent(extent.into()).usage(usage);
    Image::new(gpu, "layer", vk::ImageViewType::TYPE_2D, info)
}
