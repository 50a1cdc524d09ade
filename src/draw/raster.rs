//! The `quads` and `points` paths.

use std::mem::offset_of;
use std::sync::Arc;

use ash::vk;

use super::Recipe;
use super::layer::LAYER;
use super::records::{self, ViewCounters};
use crate::gpu::constants::VERTICES_PER_INSTANCE;
use crate::gpu::{Bindings, Buffer, DrawCall, Gpu, Kernel, Next, Raster, Recorder, Vertices};
use crate::{Draw, Result};

pub(super) struct SpriteRaster {
    kernel: Arc<Kernel>,
    /// For the sprites that multiply. It always draws into the host's target.
    multiply: Option<Arc<Kernel>>,
    /// For the points that simulate themselves: without stores, and with.
    pub fused: Option<[Arc<Kernel>; 2]>,
    /// Indexed quads shade four vertices, not six, and fill a wave, which an instance for each does not.
    indices: Option<Buffer>,
    corners: u32,
    uploaded: bool,
}

impl SpriteRaster {
    pub fn new(gpu: &Arc<Gpu>, recipe: &Recipe) -> Result<Self> {
        let (points, features) = (recipe.draw == Draw::Points, &recipe.features);
        // Each varying takes room in a GPU's parameter cache, and some drivers pay for it used or not.
        let varyings = match features.details || features.soft {
            true => "rich",
            false if points || features.discs || recipe.rasters_to_layer => "plain",
            false => "bare",
        };
        let vertex = format!("raster.{}_{varyings}.vert", if points { "points" } else { "quads" });
        let fragment = format!("raster.{varyings}.frag");
        let kernel = |vertex: &str, multiplies: bool| {
            let to_layer = recipe.rasters_to_layer && !multiplies;
            let raster = Raster {
                attachments: if to_layer { LAYER } else { recipe.target.attachments },
                topology: if points {
                    vk::PrimitiveTopology::POINT_LIST
                } else {
                    vk::PrimitiveTopology::TRIANGLE_LIST
                },
                depth_test: Some(recipe.target.depth_order),
                multiplies,
            };
            let constants = recipe
                .constants
                .clone()
                .with("TEST_DEPTH_HERE", to_layer)
                .with("MULTIPLYING", multiplies)
                .with("ONE_SAMPLE", raster.attachments.samples == vk::SampleCountFlags::TYPE_1);
            Kernel::raster(gpu, [vertex, &fragment], &constants, &raster)
        };
        let fused = |stores: &str| kernel(&format!("fused.points_{varyings}{stores}.vert"), false);
        let triangles = recipe.slots.min(VERTICES_PER_INSTANCE / features.corners) * (features.corners - 2);
        Ok(Self {
            kernel: kernel(&vertex, false)?,
            fused: if recipe.fuses { Some([fused("")?, fused("_storing")?]) } else { None },
            multiply: features.multiplies.then(|| kernel(&vertex, true)).transpose()?,
            indices: (!points)
                .then(|| Buffer::of::<[u16; 3]>(gpu, "sprite indices", triangles))
                .transpose()?,
            corners: features.corners,
            uploaded: false,
        })
    }

    pub fn bytes(&self) -> u64 {
        self.indices.as_ref().map_or(0, |indices| indices.size)
    }

    pub fn upload_once(&mut self, recorder: &mut Recorder) {
        if let Some(buffer) = self.indices.as_ref().filter(|_| !std::mem::replace(&mut self.uploaded, true)) {
            let corners = self.corners;
            let fan = |sprite: u32| {
                (1..corners - 1).map(move |corner| {
                    [0, corner, corner + 1].map(|corner| (sprite * corners + corner) as u16)
                })
            };
            let triangles: Vec<_> =
                (0..).flat_map(fan).take(buffer.size as usize / size_of::<[u16; 3]>()).collect();
            recorder.pass("upload indices").update(buffer, &triangles).flush(Next::INDEX);
        }
    }

    /// The draw of all but the sprites that multiply, into an area at the view's resolution.
    pub fn call(&self, bindings: &Bindings, counters: &Buffer, area: vk::Rect2D) -> Result<DrawCall> {
        let label = if self.indices.is_some() { "quads" } else { "points" };
        Ok(DrawCall::new(
            label,
            self.kernel.bind(bindings)?,
            &push(area, 1.0),
            area,
            self.vertices(counters, offset_of!(ViewCounters, draw)),
        ))
    }

    /// The draw of the sprites that multiply, into an area with `scale` pixels for each of the view's.
    pub fn multiply_call(
        &self,
        bindings: &Bindings,
        counters: &Buffer,
        area: vk::Rect2D,
        scale: f32,
    ) -> Result<Option<DrawCall>> {
        let Some(kernel) = &self.multiply else { return Ok(None) };
        let vertices = self.vertices(counters, offset_of!(ViewCounters, unsorted_draw));
        Ok(Some(DrawCall::new("multiply", kernel.bind(bindings)?, &push(area, scale), area, vertices)))
    }

    fn vertices(&self, counters: &Buffer, offset: usize) -> Vertices {
        Vertices::Indirect {
            arguments: counters.handle(),
            offset: offset as u64,
            indices: self.indices.as_ref().map(Buffer::handle),
        }
    }
}

pub(super) fn push(area: vk::Rect2D, scale: f32) -> records::Raster {
    let origin = [area.offset.x as f32, area.offset.y as f32];
    records::Raster { origin, size: [area.extent.width as f32, area.extent.height as f32], scale }
}
