//! How one view orders the sprites of its merged draw.

use std::sync::Arc;

use super::job::Job;
use super::plan::Plan;
use super::recipe::{MOST_FOR_BITONIC, Recipe};
use super::records::SortSizePush;
use super::sprites::KeptPairs;
use crate::gpu::{Buffer, Context, Groups, Kernel, Next, Recorder, Stage};
use crate::sort::{Bitonic, Radix, SortSize, SortStep, sort_pairs};
use crate::{Draw, Result, Sort};

pub(super) struct Order {
    /// The size of a full sort, which the GPU works out.
    pub size: Buffer,
    method: Method,
    slots: u32,
}

enum Method {
    /// That of the storage, which may have been sorted itself.
    Storage,
    Kept(Kept),
    /// With both sorts, each frame chooses.
    Full {
        sizing: Arc<Kernel>,
        bitonic: Option<Bitonic>,
        radix: Option<Box<Radix>>,
    },
}

/// Pairs that persist from frame to frame, and get a few passes of the network in each.
struct Kept {
    kernel: Arc<Kernel>,
    step: SortStep,
    passes_a_frame: u32,
    pairs: u32,
    /// The passes since the pairs could last have been cut, and the most slots that the source had meanwhile.
    passes_since: u32,
    most_slots_since: u32,
}

impl Order {
    pub fn new(context: &Context, recipe: &Recipe) -> Result<Self> {
        let kernel = |name| context.compute(name, &recipe.constants());
        let method = match recipe.sort {
            Sort::None => Method::Storage,
            Sort::OddEven => Method::Kept(Kept {
                kernel: kernel("odd_even.comp")?,
                step: SortStep::new(0),
                passes_a_frame: recipe.desc.sort_passes.count(),
                pairs: 0,
                passes_since: 0,
                most_slots_since: 0,
            }),
            sort => Method::Full {
                sizing: kernel("sort_size.comp")?,
                bitonic: (sort != Sort::Radix).then(|| Bitonic::new(context)).transpose()?,
                radix: (sort != Sort::Bitonic)
                    .then(|| Radix::new(context, true).map(Box::new))
                    .transpose()?,
            },
        };
        Ok(Self {
            size: Buffer::of::<SortSize>(&context.gpu, "sort size", 1)?,
            method,
            slots: recipe.desc.most_slots(),
        })
    }

    pub fn reserve(&mut self, plan: &Plan) -> Result<()> {
        match &mut self.method {
            Method::Full { radix: Some(radix), .. } if plan.is_sorted() => radix.reserve(self.slots),
            _ => Ok(()),
        }
    }

    pub fn bytes(&self) -> u64 {
        self.size.size
            + if let Method::Full { radix: Some(radix), .. } = &self.method { radix.bytes() } else { 0 }
    }

    /// If the order is kept, its pairs in a frame where the source has at most `slots`.
    pub fn kept_pairs(&self, slots: u32) -> Option<KeptPairs> {
        let Method::Kept(kept) = &self.method else { return None };
        Some(KeptPairs { old: kept.pairs, all: kept.pairs.max(slots) })
    }

    /// Starts afresh, after a frame with no particles.
    pub fn forget(&mut self) {
        if let Method::Kept(kept) = &mut self.method {
            kept.pairs = 0;
        }
    }

    /// Sorts the pairs if the plan asks for that, flushes them to the vertex shader, and returns the sort that it took.
    pub fn record(&mut self, recorder: &mut Recorder, job: &Job, pairs: &Buffer) -> Result<Sort> {
        match &mut self.method {
            Method::Kept(kept) => kept.record(recorder, job).map(|()| Sort::OddEven),
            Method::Full { sizing, bitonic, radix } if job.plan.is_sorted() => {
                recorder.enter(Stage::Sort);
                // Tiles size the sort themselves, for the radix sort of a frame that overflows.
                let is_sized = job.plan.path == Draw::Tiled;
                let prefers_radix = is_sized || bitonic.is_none() || job.bounds.entries > MOST_FOR_BITONIC;
                if !is_sized {
                    let push = SortSizePush {
                        sorts_hidden: (radix.is_some() && !prefers_radix).into(),
                        corners: job.plan.merged_corners(),
                    };
                    let kernel = sizing.bind(&job.bindings)?;
                    recorder
                        .pass("size the sort")
                        .dispatch(&kernel, &push, Groups::Count(1))
                        .flush(Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::COPY);
                }
                if prefers_radix && let Some(radix) = radix {
                    return radix
                        .record(recorder, pairs.range(), &self.size, Next::VERTEX)
                        .map(|()| Sort::Radix);
                }
                if let Some(bitonic) = bitonic {
                    bitonic.record(recorder, &job.bindings, &self.size, job.bounds.entries, Next::VERTEX)?;
                }
                Ok(Sort::Bitonic)
            }
            _ => Ok(Sort::None),
        }
    }
}

impl Kept {
    fn record(&mut self, recorder: &mut Recorder, job: &Job) -> Result<()> {
        let kernel = self.kernel.bind(&job.bindings)?;
        self.pairs = self.pairs.max(job.bounds.slots);
        self.step.resize(self.pairs);
        recorder.enter(Stage::Sort);
        sort_pairs(recorder, &kernel, &mut self.step, self.passes_a_frame, Next::VERTEX);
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
