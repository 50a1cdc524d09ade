//! The `quads` and `points` paths.

use std::mem::offset_of;
use std::sync::Arc;

use ash::vk;

use super::pipelines::Pipelines;
use super::strips::{Company, StripPipelines};
use crate::Result;
use crate::draw::job::Job;
use crate::draw::looks::Sight;
use crate::draw::plan::{Plan, Route, Strips};
use crate::draw::recipe::Recipe;
use crate::draw::records::{self, DrawArguments, RasterPush, ViewCounters};
use crate::effect::Blend;
use crate::gpu::constants::{MERGED_DRAW, VERTICES_PER_INSTANCE};
use crate::gpu::{Bindings, Bound, Buffer, Context, DrawCall, Gpu, Indices, Pass, Vertices};
use crate::kinds::{Bucket, Catalog, Family, LookKind};

/// Curves and poses have been applied by the time that a sprite is drawn.
const RUNGS: [LookKind; 7] = [
    LookKind::Fading,
    LookKind::Round,
    LookKind::Posed,
    LookKind::Textured,
    LookKind::Lit,
    LookKind::Layered,
    LookKind::Lent,
];
/// Sprites that multiply are few, and mostly have images.
const MULTIPLY_RUNGS: [LookKind; 2] = [LookKind::Textured, LookKind::Lent];

/// Indexed quads shade four vertices, not six, and fill a wave, which an instance for each does not.
struct QuadIndices {
    corners: u32,
    buffer: Buffer,
    is_uploaded: bool,
}

pub(in crate::draw) struct SpriteRaster {
    gpu: Arc<Gpu>,
    over: Family<LookKind>,
    multiply: Family<LookKind>,
    strips: StripPipelines,
    are_points: bool,
    /// For each number of corners that a frame has had.
    indices: Vec<QuadIndices>,
    slots: u32,
    /// The target's pixels for each of the view's.
    magnification: f32,
    to_layer: bool,
}

impl SpriteRaster {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let over = Pipelines::new(context, recipe);
        let multiply = over.clone();
        Ok(Self {
            gpu: context.gpu.clone(),
            over: catalog.family(
                |kinds| kinds.looks().map(|look| look.among(&RUNGS)).collect(),
                move |look| over.for_stored_sprites(look, false),
            )?,
            multiply: catalog.family(
                |kinds| kinds.looks_that(Blend::Multiply).map(|look| look.among(&MULTIPLY_RUNGS)).collect(),
                move |look| multiply.for_stored_sprites(look, true),
            )?,
            strips: StripPipelines::new(context, catalog, recipe)?,
            are_points: recipe.draws_points(),
            indices: Vec::new(),
            slots: recipe.desc.most_slots(),
            magnification: 1.0 / recipe.resolution(),
            to_layer: recipe.rasters_to_layer,
        })
    }

    pub fn reserve(&mut self, plan: &Plan) -> Result<()> {
        let quads = self.slots + plan.strips.map_or(0, Strips::room);
        for corners in plan.sights().map(|sight| sight.corners).chain(plan.strips.map(|_| 4)) {
            let triangles = quads.min(VERTICES_PER_INSTANCE / corners) * (corners - 2);
            let is_enough =
                |buffer: &Buffer| buffer.size >= u64::from(triangles) * size_of::<[u16; 3]>() as u64;
            if !self.are_points && !self.indices_for(corners).is_some_and(is_enough) {
                let buffer = Buffer::of::<[u16; 3]>(&self.gpu, "sprite indices", triangles)?;
                self.indices.retain(|indices| indices.corners != corners);
                self.indices.push(QuadIndices { corners, buffer, is_uploaded: false });
            }
        }
        Ok(())
    }

    fn indices_for(&self, corners: u32) -> Option<&Buffer> {
        self.indices.iter().find(|indices| indices.corners == corners).map(|indices| &indices.buffer)
    }

    pub fn bytes(&self) -> u64 {
        self.indices.iter().map(|indices| indices.buffer.size).sum()
    }

    /// Adds the upload of any new indices to a pass.
    pub fn upload<'r, 'a>(&mut self, mut pass: Pass<'r, 'a>) -> Pass<'r, 'a> {
        for QuadIndices { corners, buffer, is_uploaded } in &mut self.indices {
            if !std::mem::replace(is_uploaded, true) {
                let corners = *corners;
                let fan = |sprite: u32| {
                    (1..corners - 1).map(move |corner| {
                        [0, corner, corner + 1].map(|corner| (sprite * corners + corner) as u16)
                    })
                };
                let triangles: Vec<_> =
                    (0..).flat_map(fan).take(buffer.size as usize / size_of::<[u16; 3]>()).collect();
                pass = pass.update(buffer, 0, &triangles);
            }
        }
        pass
    }

    /// The draws of the sprites and the strips that multiply.
    pub fn multiply_calls(&self, job: &Job) -> Result<Vec<DrawCall>> {
        let raster = records::Raster::new(job.area, self.magnification);
        let mut calls = Vec::new();
        if let Some(sight) = job.plan.on(Route::Apart).find(|sight| sight.bucket == Bucket::MULTIPLY) {
            let kernel = self.multiply.bind(sight.look.among(&MULTIPLY_RUNGS), &job.bindings)?;
            calls.push(self.call(
                "multiply",
                kernel,
                RasterPush { raster, ..push_for(sight) },
                job.area,
                job,
            ));
        }
        if let Some(Strips { sight, .. }) = job.plan.strips.filter(|strips| strips.sight.multiplies) {
            let kernel = self.strips.bind(sight.look, Company::Multiplying, &job.bindings)?;
            calls.push(self.call(
                "multiply",
                kernel,
                RasterPush { raster, ..push_for_strips() },
                job.area,
                job,
            ));
        }
        Ok(calls)
    }

    /// The draws of all others: one for what is merged, one for each bucket that is apart, and one for strips that are.
    /// `bindings` have the merged draw's order as their `Pairs`.
    pub fn calls(&self, job: &Job, bindings: &Bindings) -> Result<Vec<DrawCall>> {
        let plan = job.plan;
        let area = if self.to_layer { job.extent.into() } else { job.area };
        let raster = records::Raster::new(area, 1.0);
        let of_sprites = |look: LookKind, push: RasterPush| -> Result<DrawCall> {
            let kernel = self.over.bind(look.among(&RUNGS), bindings)?;
            Ok(self.call(
                if self.are_points { "points" } else { "quads" },
                kernel,
                RasterPush { raster, ..push },
                area,
                job,
            ))
        };
        let of_strips = |look: LookKind, company: Company, push: RasterPush| -> Result<DrawCall> {
            let label = if company == Company::WithSprites { "quads and strips" } else { "strips" };
            Ok(self.call(
                label,
                self.strips.bind(look, company, bindings)?,
                RasterPush { raster, ..push },
                area,
                job,
            ))
        };

        let mut calls = Vec::new();
        if let Some(merged) = plan.merged {
            let is_sorted = plan.has_pairs().into();
            let push =
                RasterPush { draw: MERGED_DRAW, corners: merged.corners, is_sorted, ..RasterPush::default() };
            calls.push(match (merged.has_sprites, merged.has_segments) {
                (_, false) => of_sprites(merged.look, push)?,
                (true, true) => of_strips(merged.look, Company::WithSprites, push)?,
                (false, true) => of_strips(merged.look, Company::Alone, push)?,
            });
        }
        for sight in plan
            .on(Route::Splat)
            .chain(plan.on(Route::Apart))
            .filter(|sight| sight.bucket != Bucket::MULTIPLY)
        {
            calls.push(of_sprites(sight.look, push_for(sight))?);
        }
        if let Some(Strips { sight, .. }) = plan.strips
            && (sight.adds || sight.covers)
            && !plan.sorts_strips()
        {
            calls.push(of_strips(sight.look, Company::Alone, push_for_strips())?);
        }
        Ok(calls)
    }

    fn call(
        &self,
        label: &'static str,
        kernel: Bound,
        push: RasterPush,
        area: vk::Rect2D,
        job: &Job,
    ) -> DrawCall {
        let vertices = Vertices::Indirect {
            arguments: job.counters,
            offset: (offset_of!(ViewCounters, draws) + push.draw as usize * size_of::<DrawArguments>())
                as u64,
            indices: self
                .indices_for(push.corners)
                .map(|buffer| Indices(buffer.handle(), vk::IndexType::UINT16)),
        };
        DrawCall::new(label, kernel, &push, area, vertices)
    }
}

fn push_for(sight: &Sight) -> RasterPush {
    RasterPush { draw: sight.bucket.index(), corners: sight.corners, ..RasterPush::default() }
}

fn push_for_strips() -> RasterPush {
    RasterPush { draw: Bucket::STRIPS.index(), corners: 4, ..RasterPush::default() }
}
