//! The pass that turns particles into one view's sprites, and the buffers that hold them.

use std::sync::Arc;

use super::job::Job;
use super::looks::Sight;
use super::plan::{Ordering, Plan, Route};
use super::recipe::Recipe;
use super::records::{Detail, Footprint, KeptSpritesPush, Paint, SpritesPush, Tilt, ViewCounters};
use crate::Result;
use crate::effect::{Draw, Sort};
use crate::gpu::constants::{GROUP, ORDER_NONE, TAKES_ALL, TAKES_COVERING, TAKES_REST};
use crate::gpu::{Buffer, Context, Gpu, Groups, Next, Recorder, Stage};
use crate::kinds::{Bucket, Catalog, Family, LookKind, Reading};
use crate::simulate::Numbering;
use crate::sort::Pair;

/// Making a sprite is the same for a disc as for a square, and nearly so for any look with a pose or details.
const RUNGS: [LookKind; 4] = [LookKind::Flat, LookKind::Round, LookKind::Stretched, LookKind::Lent];

pub(super) struct SpriteBuffers {
    pub counters: Buffer,
    pub footprints: Buffer,
    paints: Buffer,
    tilts: Buffer,
    details: Buffer,
    pub pairs: Buffer,
    slots: u32,
    /// Hooks make each `Detail` take the room of several.
    details_each: u32,
}

impl SpriteBuffers {
    pub fn new(gpu: &Arc<Gpu>, slots: u32) -> Result<Self> {
        Ok(Self {
            counters: Buffer::of::<ViewCounters>(gpu, "view counters", 1)?,
            footprints: Buffer::of::<Footprint>(gpu, "sprite footprints", slots)?,
            paints: Buffer::of::<Paint>(gpu, "sprite paints", slots)?,
            tilts: Buffer::of::<Tilt>(gpu, "sprite tilts", 0)?,
            details: Buffer::of::<Detail>(gpu, "sprite details", 0)?,
            pairs: Buffer::of::<Pair>(gpu, "sort pairs", 0)?,
            slots,
            details_each: Detail::room_for_each(gpu),
        })
    }

    /// Tilts, details and pairs get their memory the first time that a frame has any.
    pub fn reserve(&mut self, plan: &Plan) -> Result<()> {
        if plan.sights().any(|sight| sight.may_tilt) {
            self.tilts.reserve::<Tilt>(self.slots)?;
        }
        if plan.sights().any(|sight| sight.has_details) {
            self.details.reserve::<Detail>(self.slots * self.details_each)?;
        }
        let pairs = self.slots + plan.pairs_of_strips();
        match plan.ordering {
            Ordering::None => Ok(()),
            Ordering::Chunks => self.pairs.reserve::<Pair>(2 * pairs),
            _ => self.pairs.reserve::<Pair>(pairs),
        }
    }

    pub fn named(&self) -> [(&'static str, &Buffer); 6] {
        [
            ("ViewCounterBuffer", &self.counters),
            ("Footprints", &self.footprints),
            ("Paints", &self.paints),
            ("Tilts", &self.tilts),
            ("Details", &self.details),
            ("Pairs", &self.pairs),
        ]
    }
}

/// The pairs of an order that is kept from frame to frame.
#[derive(Clone, Copy)]
pub(super) struct KeptPairs {
    /// The pairs that earlier frames have set up.
    pub old: u32,
    pub all: u32,
}

pub(super) struct Sprites {
    kernels: Family<(LookKind, Reading)>,
    /// Pairs for each workgroup.
    group_pairs: u32,
}

impl Sprites {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let shader = if recipe.sort == Sort::OddEven { "kept_sprites" } else { "sprites" };
        let source = recipe.desc.source;
        let constants = recipe.constants().with("MEASURES", recipe.draw == Draw::Auto);
        let group_pairs = GROUP * context.gpu.shapes.rows;
        let context = context.clone();
        let kernels = catalog.family(
            move |kinds| kinds.in_each_reading(source, kinds.looks().map(|look| look.among(&RUNGS))),
            move |(look, reading)| {
                context.compute(&reading.shader(shader, source), &look.constants().and(&constants))
            },
        )?;
        Ok(Self { kernels, group_pairs })
    }

    /// The buckets whose sprites come before any splats, and which of each.
    pub fn first_passes(plan: &Plan) -> impl Iterator<Item = (&Sight, Route, u32)> {
        plan.routes.iter().filter_map(|(sight, route)| match route {
            Route::Apart | Route::Merged => Some((sight, *route, TAKES_ALL)),
            Route::Split if sight.covers => Some((sight, *route, TAKES_COVERING)),
            Route::Split | Route::Splat => None,
        })
    }

    /// Makes those sprites, and flushes them to `next`.
    pub fn record(&self, recorder: &mut Recorder, job: &Job, next: Next) -> Result<()> {
        let mut passes = Self::first_passes(job.plan).peekable();
        while let Some((sight, route, takes)) = passes.next() {
            let next = if passes.peek().is_some() { Next::COMPUTE } else { next };
            self.record_bucket(recorder, job, sight, push_for(job, sight, route, takes), next)?;
        }
        Ok(())
    }

    /// As `record`, for the sprites that the splat pass has just left, of a bucket that is split.
    pub fn record_rest(&self, recorder: &mut Recorder, job: &Job, sight: &Sight, next: Next) -> Result<()> {
        self.record_bucket(recorder, job, sight, push_for(job, sight, Route::Split, TAKES_REST), next)
    }

    fn record_bucket(
        &self,
        recorder: &mut Recorder,
        job: &Job,
        sight: &Sight,
        push: SpritesPush,
        next: Next,
    ) -> Result<()> {
        let kernel = self.kernels.bind((sight.look.among(&RUNGS), job.reading), &job.bindings)?;
        recorder.enter(Stage::Cull);
        recorder
            .pass(format_args!("sprites: {}", sight.bucket.name(sight.look)))
            .dispatch(&kernel, &push, job.groups_of(sight.bucket))
            .flush(next);
        Ok(())
    }

    /// As `record`, for a kept order, whose pairs name the slots of all buckets.
    pub fn record_kept(
        &self,
        recorder: &mut Recorder,
        job: &Job,
        pairs: KeptPairs,
        next: Next,
    ) -> Result<()> {
        let multiply = job.plan.sights().find(|sight| sight.bucket == Bucket::MULTIPLY);
        let push = KeptSpritesPush {
            by: job.sort_key,
            pairs_kept: pairs.old,
            pair_count: pairs.all,
            corners: job.plan.merged_corners(),
            multiply_corners: multiply.map_or(4, |sight| sight.corners),
            bucket: job.plan.sights().next().map_or(0, |sight| sight.bucket.index()),
        };
        let kernel =
            self.kernels.bind((job.plan.richest_look().among(&RUNGS), job.reading), &job.bindings)?;
        recorder.enter(Stage::Cull);
        recorder
            .pass("sprites")
            .dispatch(&kernel, &push, Groups::covering(pairs.all, self.group_pairs))
            .flush(next);
        Ok(())
    }
}

fn push_for(job: &Job, sight: &Sight, route: Route, takes: u32) -> SpritesPush {
    let plan = job.plan;
    let is_merged = route != Route::Apart;
    SpritesPush {
        by: job.sort_key,
        bucket: sight.bucket.index(),
        takes,
        order: if is_merged { plan.order_of_pairs() } else { ORDER_NONE },
        is_merged: is_merged.into(),
        is_ranked: (is_merged && plan.numbering == Numbering::Merged).into(),
        corners: if is_merged { plan.merged_corners() } else { sight.corners },
    }
}
