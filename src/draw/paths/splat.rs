//! The `splat` path. `shaders/draw/splat/splat.glsl` explains its passes.

use std::sync::Arc;

use ash::vk;

use super::ComputePath;
use crate::Result;
use crate::draw::job::Job;
use crate::draw::layer::composite_kernel;
use crate::draw::looks::Sight;
use crate::draw::plan::{Plan, RICHEST_SPLATTED, Route};
use crate::draw::recipe::Recipe;
use crate::draw::records::{Raster, SplatBucketPush, SplatPush};
use crate::draw::sprites::Sprites;
use crate::effect::{Blend, Sort, Source};
use crate::gpu::constants::{BUCKETS, COVER_CELLS, GROUP, LAYER_BEHIND, LAYER_IN_FRONT, SPLAT_LAYERS};
use crate::gpu::{
    Buffer, Constants, Context, DrawCall, Groups, Kernel, Next, Pass, Recorder, Stage, Vertices,
};
use crate::kinds::{Catalog, Family, Kinds, LookKind, Reading};

/// The kinds of look that sum three channels. `Flat` serves only a frame of one hue, which sums one.
const RUNGS: [LookKind; 4] = [LookKind::Round, LookKind::Stretched, LookKind::Posed, RICHEST_SPLATTED];
/// The most workgroups that note the alpha sprites. With more sprites, each invocation takes several.
const COVER_GROUPS: u32 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Variant {
    look: LookKind,
    reading: Reading,
    is_among_alpha: bool,
}

pub(in crate::draw) struct Splat {
    cover: Arc<Kernel>,
    splat: Family<Variant>,
    plan: Arc<Kernel>,
    rest: Family<Reading>,
    composite: Arc<Kernel>,
    composite_one_hue: Arc<Kernel>,
    /// Whether one atomic adds to all three channels.
    packs: bool,
    sums: Buffer,
    low_bits: Buffer,
    cover_cells: Buffer,
    rest_rows: Buffer,
    group_rest: Buffer,
    rest_groups: Buffer,
}

/// The draws that show a frame's splats: before all sorted sprites, and after them.
#[derive(Default)]
pub(in crate::draw) struct Composites {
    pub behind: Option<DrawCall>,
    pub in_front: Option<DrawCall>,
}

fn is_among_alpha(plan: &Plan) -> bool {
    plan.on(Route::Split).next().is_some()
}

/// The colour of every sprite that is splatted, if they have one.
fn sole_color(plan: &Plan) -> Option<[f32; 3]> {
    let mut splatted = plan.on(Route::Splat);
    let first = splatted.next()?;
    if splatted.next().is_none() { first.sole_color } else { None }
}

/// The kernels that these kinds may need.
fn variants(kinds: &Kinds, source: Source, may_split: bool) -> Vec<Variant> {
    let can_splat = |look: &LookKind| *look <= RICHEST_SPLATTED;
    let adding: Vec<_> = kinds.looks_that(Blend::Add).filter(can_splat).collect();
    let one_hue = adding.iter().filter(|&&look| look == LookKind::Flat).map(|&look| (look, false));
    let mut looks: Vec<_> = adding.iter().map(|look| (look.among(&RUNGS), false)).chain(one_hue).collect();
    if may_split && !adding.is_empty() && kinds.looks_that(Blend::Alpha).next().is_some() {
        // A bucket's kind may then be that of its alpha sprites.
        looks.extend(kinds.looks().filter(can_splat).map(|look| (look.among(&RUNGS), true)));
    }
    let in_each_reading = |(look, is_among_alpha)| {
        kinds.readings(source).into_iter().map(move |reading| Variant { look, reading, is_among_alpha })
    };
    looks.into_iter().flat_map(in_each_reading).collect()
}

impl Splat {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let gpu = &context.gpu;
        let source = recipe.desc.source;
        let packs = gpu.has_int64_atomics;
        let may_split = recipe.sort == Sort::Auto;
        let groups = recipe.desc.most_slots().div_ceil(GROUP * gpu.shapes.rows);
        let composite = |one_hue: bool| {
            let constants =
                Constants::default().with("ONE_HUE", one_hue).with("IS_PACKED", packs && !one_hue);
            composite_kernel(context, recipe, ["splat.vert", "splat.frag"], &constants)
        };
        let compiler = context.clone();
        let constants = recipe.constants();
        let build = move |Variant { look, reading, is_among_alpha }| {
            let one_hue = look == LookKind::Flat;
            let constants = look
                .constants()
                .and(&constants)
                .with("ONE_HUE", one_hue)
                .with("IS_AMONG_ALPHA", is_among_alpha);
            let constants = if is_among_alpha { constants.tagged("among-alpha") } else { constants };
            let packing = if packs && !one_hue { "_packed" } else { "" };
            compiler.compute(&format!("splat.{}{packing}.comp", reading.variant(source)), &constants)
        };
        // The sprites that are left are large, so making them is little beside drawing them.
        let compiler = context.clone();
        let constants = RICHEST_SPLATTED.constants().and(&recipe.constants());
        let build_rest =
            move |reading: Reading| compiler.compute(&reading.shader("splat_rest", source), &constants);
        Ok(Self {
            cover: context.compute("splat_cover.comp", &recipe.outline_constants())?,
            splat: catalog.family(move |kinds| variants(kinds, source, may_split), build)?,
            plan: context.compute("splat_plan.comp", &recipe.constants())?,
            rest: catalog.family(move |kinds| kinds.readings(source), build_rest)?,
            composite: composite(false)?,
            composite_one_hue: composite(true)?,
            packs,
            sums: Buffer::of::<u32>(gpu, "splat sums", 0)?,
            low_bits: Buffer::of::<u64>(gpu, "low bits of the splat sums", 0)?,
            cover_cells: Buffer::of::<[u32; 2]>(
                gpu,
                "depths of the alpha sprites",
                COVER_CELLS * COVER_CELLS,
            )?,
            rest_rows: Buffer::of::<u32>(gpu, "rows that are not splatted", groups * GROUP)?,
            group_rest: Buffer::of::<u32>(gpu, "left to quads in each group", groups + BUCKETS)?,
            rest_groups: Buffer::of::<[u32; 4]>(gpu, "dispatch for the rest", 1)?,
        })
    }

    /// How many sums a frame takes, and how many words of low bits.
    fn counts(&self, plan: &Plan, extent: vk::Extent2D) -> [u32; 2] {
        let layers = if is_among_alpha(plan) { SPLAT_LAYERS } else { 1 };
        let pixels = extent.width.saturating_mul(extent.height).saturating_mul(layers);
        if plan.routes.is_empty() || sole_color(plan).is_some() {
            return [pixels, 0];
        }
        [pixels.saturating_mul(3), if self.packs { pixels } else { 0 }]
    }

    /// Records its passes, after those that have made the alpha sprites. Flushes the sprites that it leaves to `next`.
    pub fn record(
        &self,
        recorder: &mut Recorder,
        job: &Job,
        sprites: &Sprites,
        next: Next,
    ) -> Result<Composites> {
        if is_among_alpha(job.plan) {
            let groups = job.bounds.entries.div_ceil(GROUP).min(COVER_GROUPS);
            recorder.enter(Stage::Cull);
            // It writes with atomics alone, so the validation layer does not miss its flush.
            recorder
                .pass("depths of the alpha sprites")
                .dispatch(&self.cover.bind(&job.bindings)?, &(), Groups::Count(groups))
                .flush(Next::COMPUTE);
        }
        for sight in job.plan.on(Route::Split) {
            self.splat(recorder, job, sight)?;
            sprites.record_rest(recorder, job, sight, next)?;
        }
        for sight in job.plan.on(Route::Splat) {
            self.splat(recorder, job, sight)?;
            self.pack_the_rest(recorder, job, sight)?;
        }
        Ok(Composites {
            behind: Some(self.composite(job, LAYER_BEHIND)?),
            in_front: is_among_alpha(job.plan).then(|| self.composite(job, LAYER_IN_FRONT)).transpose()?,
        })
    }

    fn splat(&self, recorder: &mut Recorder, job: &Job, sight: &Sight) -> Result<()> {
        let look = if sole_color(job.plan).is_some() { LookKind::Flat } else { sight.look.among(&RUNGS) };
        let variant = Variant { look, reading: job.reading, is_among_alpha: is_among_alpha(job.plan) };
        let kernel = self.splat.bind(variant, &job.bindings)?;
        recorder.enter(Stage::Draw);
        recorder
            .pass(format_args!("splat: {}", sight.look.name()))
            .dispatch(&kernel, &push_for(job, sight), job.groups_of(sight.bucket))
            .flush(Next::COMPUTE | Next::FRAGMENT);
        Ok(())
    }

    fn pack_the_rest(&self, recorder: &mut Recorder, job: &Job, sight: &Sight) -> Result<()> {
        let push = push_for(job, sight);
        let plan = self.plan.bind(&job.bindings)?;
        let rest = self.rest.bind(job.reading, &job.bindings)?;
        recorder
            .pass("plan the rest")
            .dispatch(&plan, &push, Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::COPY);
        recorder
            .pass("large sprites")
            .dispatch(&rest, &push, Groups::at(&self.rest_groups, 0))
            .flush(Next::COMPUTE | Next::VERTEX);
        Ok(())
    }

    fn composite(&self, job: &Job, layer: u32) -> Result<DrawCall> {
        let color = sole_color(job.plan);
        let Raster { origin, size, .. } = Raster::new(job.area, 1.0);
        let push = SplatPush { color: color.unwrap_or_default(), layer, origin, size };
        let kernel = if color.is_some() { &self.composite_one_hue } else { &self.composite };
        Ok(DrawCall::new("composite", kernel.bind(&job.bindings)?, &push, job.area, Vertices::Count(6)))
    }
}

fn push_for(job: &Job, sight: &Sight) -> SplatBucketPush {
    SplatBucketPush { by: job.sort_key, bucket: sight.bucket.index(), corners: sight.corners }
}

impl ComputePath for Splat {
    fn reserve(&mut self, plan: &Plan, extent: vk::Extent2D) -> Result<()> {
        if !plan.uses_splats {
            return Ok(());
        }
        let [sums, low_bits] = self.counts(plan, extent);
        self.sums.reserve::<u32>(sums)?;
        self.low_bits.reserve::<u64>(low_bits)
    }

    fn buffers(&self) -> Vec<(&'static str, &Buffer)> {
        vec![
            ("Sums", &self.sums),
            ("LowBits", &self.low_bits),
            ("Cover", &self.cover_cells),
            ("RestRows", &self.rest_rows),
            ("GroupRest", &self.group_rest),
            ("RestGroups", &self.rest_groups),
        ]
    }

    fn reset<'r, 'a>(&self, pass: Pass<'r, 'a>, plan: &Plan, extent: vk::Extent2D) -> Pass<'r, 'a> {
        if !plan.uses_splats {
            return pass;
        }
        let [sums, low_bits] = self.counts(plan, extent);
        pass.zero(if is_among_alpha(plan) { &self.cover_cells } else { &self.group_rest })
            .zero_first::<u32>(&self.sums, sums)
            .zero_first::<u64>(&self.low_bits, low_bits)
    }
}
