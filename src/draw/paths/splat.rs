//! The `splat` path. `shaders/draw/splat/splat.glsl` explains its passes.

use std::sync::Arc;

use ash::vk;

use super::ComputePath;
use crate::Result;
use crate::draw::job::Job;
use crate::draw::layer::composite_kernel;
use crate::draw::plan::{Plan, RICHEST_SPLATTED, Route};
use crate::draw::recipe::Recipe;
use crate::draw::records::{Raster, SplatBucketPush, SplatPush};
use crate::effect::Blend;
use crate::gpu::constants::{BUCKETS, GROUP};
use crate::gpu::{
    Buffer, Constants, Context, DrawCall, Groups, Kernel, Next, Pass, Recorder, Stage, Vertices,
};
use crate::kinds::{Catalog, Family, Kinds, LookKind, Reading};

/// Those that sum three channels. `Flat` serves only a frame of one hue, which sums one.
const RUNGS: [LookKind; 4] = [LookKind::Round, LookKind::Stretched, LookKind::Posed, RICHEST_SPLATTED];

pub(in crate::draw) struct Splat {
    splat: Family<(LookKind, Reading)>,
    plan: Arc<Kernel>,
    rest: Family<Reading>,
    composite: Arc<Kernel>,
    composite_one_hue: Arc<Kernel>,
    sums: Buffer,
    rest_rows: Buffer,
    group_rest: Buffer,
    rest_groups: Buffer,
}

/// The colour of every sprite that is splatted, if they have one.
fn sole_color(plan: &Plan) -> Option<[f32; 3]> {
    let mut splatted = plan.on(Route::Splat);
    let first = splatted.next()?;
    if splatted.next().is_none() { first.sole_color } else { None }
}

fn sum_count(plan: &Plan, extent: vk::Extent2D) -> u32 {
    let channels = if plan.on(Route::Splat).next().is_none() || sole_color(plan).is_some() { 1 } else { 3 };
    extent.width.saturating_mul(extent.height).saturating_mul(channels)
}

impl Splat {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let gpu = &context.gpu;
        let source = recipe.desc.source;
        let groups = recipe.desc.most_slots().div_ceil(GROUP * gpu.shapes.rows);
        let composite = |one_hue: bool| {
            composite_kernel(
                context,
                recipe,
                ["splat.vert", "splat.frag"],
                &Constants::default().with("ONE_HUE", one_hue),
            )
        };
        let wanted = move |kinds: &Kinds| {
            let looks = || kinds.looks_that(Blend::Add).filter(|&look| look <= RICHEST_SPLATTED);
            let rungs =
                looks().map(|look| look.among(&RUNGS)).chain(looks().filter(|&look| look == LookKind::Flat));
            kinds.in_each_reading(source, rungs)
        };
        let compiler = context.clone();
        let constants = recipe.constants();
        let build = move |(look, reading): (LookKind, Reading)| {
            let constants = look.constants().and(&constants).with("ONE_HUE", look == LookKind::Flat);
            compiler.compute(&reading.shader("splat", source), &constants)
        };
        // The sprites that are left are large, so making them is little beside drawing them.
        let compiler = context.clone();
        let constants = RICHEST_SPLATTED.constants().and(&recipe.constants());
        let build_rest =
            move |reading: Reading| compiler.compute(&reading.shader("splat_rest", source), &constants);
        Ok(Self {
            splat: catalog.family(wanted, build)?,
            plan: context.compute("splat_plan.comp", &recipe.constants())?,
            rest: catalog.family(move |kinds| kinds.readings(source), build_rest)?,
            composite: composite(false)?,
            composite_one_hue: composite(true)?,
            sums: Buffer::of::<u32>(gpu, "splat sums", 0)?,
            rest_rows: Buffer::of::<u32>(gpu, "rows left to quads", groups * GROUP)?,
            group_rest: Buffer::of::<u32>(gpu, "left to quads in each group", groups + BUCKETS)?,
            rest_groups: Buffer::of::<[u32; 4]>(gpu, "dispatch for the rest", 1)?,
        })
    }
}

impl ComputePath for Splat {
    fn reserve(&mut self, plan: &Plan, extent: vk::Extent2D) -> Result<()> {
        self.sums.reserve::<u32>(sum_count(plan, extent))
    }

    fn buffers(&self) -> Vec<(&'static str, &Buffer)> {
        vec![
            ("Sums", &self.sums),
            ("RestRows", &self.rest_rows),
            ("GroupRest", &self.group_rest),
            ("RestGroups", &self.rest_groups),
        ]
    }

    fn reset<'r, 'a>(&self, pass: Pass<'r, 'a>, plan: &Plan, extent: vk::Extent2D) -> Pass<'r, 'a> {
        pass.zero(&self.group_rest)
            .zero_first(&self.sums, u64::from(sum_count(plan, extent)) * size_of::<u32>() as u64)
    }

    fn record(&self, recorder: &mut Recorder, job: &Job) -> Result<Option<DrawCall>> {
        let color = sole_color(job.plan);
        let plan = self.plan.bind(&job.bindings)?;
        let rest = self.rest.bind(job.reading, &job.bindings)?;
        recorder.enter(Stage::Draw);
        for sight in job.plan.on(Route::Splat) {
            let rung = if color.is_some() { LookKind::Flat } else { sight.look.among(&RUNGS) };
            let splat = self.splat.bind((rung, job.reading), &job.bindings)?;
            let push = SplatBucketPush { bucket: sight.bucket.index(), corners: sight.corners };
            recorder
                .pass(format_args!("splat: {}", sight.look.name()))
                .dispatch(&splat, &push, job.groups_of(sight.bucket))
                .flush(Next::COMPUTE | Next::FRAGMENT);
            recorder
                .pass("plan the rest")
                .dispatch(&plan, &push, Groups::Count(1))
                .flush(Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::COPY);
            recorder
                .pass("large sprites")
                .dispatch(&rest, &push, Groups::at(&self.rest_groups, 0))
                .flush(Next::COMPUTE | Next::VERTEX);
        }

        let Raster { origin, size, .. } = Raster::new(job.area, 1.0);
        let push = SplatPush { color: color.unwrap_or_default(), _gap: 0, origin, size };
        let composite = if color.is_some() { &self.composite_one_hue } else { &self.composite };
        Ok(Some(DrawCall::new(
            "composite",
            composite.bind(&job.bindings)?,
            &push,
            job.area,
            Vertices::Count(6),
        )))
    }
}
