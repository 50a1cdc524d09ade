//! How one view orders the sprites of its merged draw.

use std::sync::Arc;

use super::chunk_sort::{self, Lists, VIEW_SHADERS};
use super::job::Job;
use super::plan::{Ordering, Plan};
use super::recipe::Recipe;
use super::records::SortSizePush;
use super::sprites::KeptPairs;
use crate::gpu::constants::BITONIC_BLOCK;
use crate::gpu::{Buffer, Context, Groups, Kernel, Next, Recorder, Stage};
use crate::kinds::{Catalog, Kinds, Kit};
use crate::sort::{Bitonic, Radix, SortSize, SortStep, sort_pairs};
use crate::{Draw, Result, Sort};

/// A view's sorts. It builds only those that the recipe may need.
pub(super) struct Order {
    /// The size of a bitonic or a radix sort, which the GPU works out.
    pub size: Buffer,
    sizing: Option<Arc<Kernel>>,
    kept: Option<Kept>,
    chunks: Option<Kit<2>>,
    bitonic: Option<Bitonic>,
    radix: Option<Radix>,
    slots: u32,
}

/// Pairs that persist from frame to frame, and get a few passes of the network in each.
struct Kept {
    kernel: Arc<Kernel>,
    step: SortStep,
    passes_a_frame: u32,
    pairs: u32,
    /// The passes run, and the most slots seen, since the source last used over half of the pairs or they
    /// were last cut.
    passes_since: u32,
    most_slots_since: u32,
}

impl Order {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let slots = recipe.desc.most_slots();
        let constants = recipe.constants();
        let may_take_radix = recipe.may_take_radix();
        let needs_sizing = may_take_radix || recipe.sort == Sort::Bitonic;
        let needs_chunks: Option<fn(&Kinds) -> bool> = match recipe.sort {
            Sort::Auto => Some(|_| true),
            // A frame with strips leaves the tiles.
            _ if recipe.draw == Draw::Tiled => Some(|kinds| !kinds.strips.is_empty()),
            _ => None,
        };
        Ok(Self {
            size: Buffer::of::<SortSize>(&context.gpu, "sort size", 1)?,
            sizing: needs_sizing.then(|| context.compute("sort_size.comp", &constants)).transpose()?,
            kept: (recipe.sort == Sort::OddEven).then(|| Kept::new(context, recipe)).transpose()?,
            chunks: needs_chunks
                .map(|is_needed| Kit::new(context, catalog, is_needed, VIEW_SHADERS, constants.clone()))
                .transpose()?,
            bitonic: (recipe.sort == Sort::Bitonic).then(|| Bitonic::new(context)).transpose()?,
            radix: may_take_radix.then(|| Radix::new(context, true)).transpose()?,
            slots,
        })
    }

    pub fn reserve(&mut self, plan: &Plan) -> Result<()> {
        match &mut self.radix {
            Some(radix) if plan.ordering == Ordering::Radix => {
                radix.reserve(self.slots + plan.pairs_of_strips())
            }
            _ => Ok(()),
        }
    }

    pub fn bytes(&self) -> u64 {
        self.size.size + self.radix.as_ref().map_or(0, Radix::bytes)
    }

    /// If the order is kept, its pairs in a frame where the source has at most `slots`.
    pub fn kept_pairs(&self, slots: u32) -> Option<KeptPairs> {
        self.kept.as_ref().map(|kept| KeptPairs { old: kept.pairs, all: kept.pairs.max(slots) })
    }

    /// Starts afresh, after a frame with no particles.
    pub fn forget(&mut self) {
        if let Some(kept) = &mut self.kept {
            kept.pairs = 0;
        }
    }

    /// Sorts the pairs as the plan says, and flushes them to whatever draws them.
    pub fn record(&mut self, recorder: &mut Recorder, job: &Job, pairs: &Buffer) -> Result<()> {
        let entries = job.bounds.entries.min(self.slots) + job.plan.pairs_of_strips();
        match (job.plan.ordering, &mut *self) {
            (Ordering::Kept, Self { kept: Some(kept), .. }) => kept.record(recorder, job),
            (Ordering::Chunks, Self { chunks: Some(sort), slots, .. }) => {
                let [sort, merge] = sort.bind(&job.bindings.clone().with("Lists", pairs))?;
                let lists = Lists::of_sprites(job, entries, *slots + job.plan.pairs_of_strips());
                let chunks = Groups::covering(entries.max(1), BITONIC_BLOCK);
                chunk_sort::record(recorder, [&sort, &merge], lists, chunks, Next::VERTEX);
                Ok(())
            }
            (Ordering::Bitonic, Self { bitonic: Some(sort), sizing: Some(sizing), size, .. }) => {
                size_the_sort(recorder, job, sizing)?;
                sort.record(recorder, &job.bindings, size, entries, Next::VERTEX)
            }
            (Ordering::Radix, Self { radix: Some(sort), sizing: Some(sizing), size, .. }) => {
                size_the_sort(recorder, job, sizing)?;
                sort.record(recorder, pairs.range(), size, Next::VERTEX)
            }
            _ => Ok(()),
        }
    }
}

fn size_the_sort(recorder: &mut Recorder, job: &Job, sizing: &Kernel) -> Result<()> {
    let push = SortSizePush { corners: job.plan.merged_corners() };
    recorder.enter(Stage::Sort);
    recorder
        .pass("size the sort")
        .dispatch(&sizing.bind(&job.bindings)?, &push, Groups::Count(1))
        .flush(Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::COPY);
    Ok(())
}

impl Kept {
    fn new(context: &Context, recipe: &Recipe) -> Result<Self> {
        Ok(Self {
            kernel: context.compute("odd_even.comp", &recipe.constants())?,
            step: SortStep::new(0),
            passes_a_frame: recipe.desc.sort_passes.count(),
            pairs: 0,
            passes_since: 0,
            most_slots_since: 0,
        })
    }

    fn record(&mut self, recorder: &mut Recorder, job: &Job) -> Result<()> {
        let kernel = self.kernel.bind(&job.bindings)?;
        self.pairs = self.pairs.max(job.bounds.slots);
        self.step.resize(self.pairs);
        let next = if job.plan.uses_tiles { Next::COMPUTE } else { Next::VERTEX };
        recorder.enter(Stage::Sort);
        sort_pairs(recorder, &kernel, &mut self.step, self.passes_a_frame, next);
        self.drop_unused_pairs(job.bounds.slots);
        Ok(())
    }

    /// The pairs of slots that the source has given up sort after all others. So once a whole network has run, they
    /// are at the end, whatever the other keys did meanwhile. Twice its passes hold a whole one.
    fn drop_unused_pairs(&mut self, slots: u32) {
        self.most_slots_since = self.most_slots_since.max(slots);
        self.passes_since += self.passes_a_frame.min(self.step.pass_count());
        if self.most_slots_since <= self.pairs / 2 {
            if self.passes_since < 2 * self.step.pass_count() {
                return;
            }
            self.pairs = self.most_slots_since;
        }
        self.passes_since = 0;
        self.most_slots_since = 0;
    }
}
