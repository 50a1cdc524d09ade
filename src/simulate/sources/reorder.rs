//! Sorts the storage itself, which all views share.

use std::sync::Arc;

use crate::Result;
use crate::effect::{Sort, SortBy, SystemDesc};
use crate::gpu::constants::WIDE_GROUP;
use crate::gpu::{
    Bindings, Buffer, Constants, Context, Groups, Kernel, Next, Recorder, Stage, shared_struct,
};
use crate::simulate::SortKey;
use crate::sort::{Bitonic, NetworkPass, Pair, Radix, SortSize, SortStep, record_network, sort_pairs};

shared_struct! {
    struct StreamSortPush {
        pass: NetworkPass,
        _gap: u32,
        by: SortKey,
    }

    struct StorageKeysPush {
        by: SortKey,
        pair_count: u32,
    }
}

pub(super) struct Reorder {
    step: SortStep,
    passes: u32,
    method: Method,
}

enum Method {
    /// Sylvan's section 3.2.4.2: the network swaps the particles.
    Direct(Arc<Kernel>),
    /// Section 3.2.4.1: key-index pairs are sorted, and the particles rewritten into a second buffer.
    Rewrite(Box<Rewrite>),
}

struct Rewrite {
    keys: Arc<Kernel>,
    sort: PairSort,
    rewrite: Arc<Kernel>,
    pairs: Buffer,
    size: Buffer,
    second: Buffer,
}

enum PairSort {
    Network(Arc<Kernel>),
    Bitonic(Bitonic),
    Radix(Box<Radix>),
}

impl Reorder {
    /// `None` if the settings leave the storage alone.
    pub fn new(context: &Context, desc: &SystemDesc, particles: &Buffer) -> Result<Option<Self>> {
        if !desc.sorts_storage() {
            return Ok(None);
        }
        let gpu = &context.gpu;
        let constants = Constants::default()
            .with("BY_DISTANCE", desc.sort_by == SortBy::Distance)
            .with("BY_CELL", desc.sort_by == SortBy::Cell);
        let kernel = |name: &str| context.compute(name, &constants);
        let method = match desc.sort_direct {
            true => Method::Direct(kernel("stream_sort.comp")?),
            false => Method::Rewrite(Box::new(Rewrite {
                keys: kernel(&format!("storage_keys.{}.comp", desc.source))?,
                sort: match desc.sort {
                    Sort::Bitonic => PairSort::Bitonic(Bitonic::new(context)?),
                    Sort::Radix => {
                        let mut radix = Radix::new(context, false)?;
                        radix.reserve(desc.capacity)?;
                        PairSort::Radix(Box::new(radix))
                    }
                    _ => PairSort::Network(kernel("odd_even.comp")?),
                },
                rewrite: kernel(&format!("storage_rewrite.{}.comp", desc.source))?,
                pairs: Buffer::of::<Pair>(gpu, "storage pairs", desc.capacity)?,
                size: Buffer::of::<SortSize>(gpu, "storage sort size", 1)?,
                second: particles.twin()?,
            })),
        };
        Ok(Some(Self { step: SortStep::new(0), passes: desc.sort_passes.count(), method }))
    }

    pub fn bytes(&self) -> u64 {
        let Method::Rewrite(rewrite) = &self.method else { return 0 };
        let scratch = if let PairSort::Radix(radix) = &rewrite.sort { radix.bytes() } else { 0 };
        rewrite.pairs.size + rewrite.size.size + rewrite.second.size + scratch
    }

    /// There are at most `count` entries. Afterwards `particles` may be another buffer.
    pub fn record(
        &mut self,
        recorder: &mut Recorder,
        bindings: Bindings,
        particles: &mut Buffer,
        by: SortKey,
        count: u32,
    ) -> Result<()> {
        recorder.enter(Stage::Sort);
        self.step.resize(count);
        match &mut self.method {
            Method::Direct(kernel) => {
                let push = |pass| StreamSortPush { pass, by, _gap: 0 };
                record_network(
                    recorder,
                    &kernel.bind(&bindings)?,
                    &mut self.step,
                    self.passes,
                    push,
                    Next::COMPUTE,
                );
            }
            Method::Rewrite(rewrite) => {
                let Rewrite { pairs, size, second, .. } = &**rewrite;
                let bindings =
                    bindings.with_all([("Pairs", pairs), ("SortSizeBuffer", size), ("Rewritten", second)]);
                let keys = rewrite.keys.bind(&bindings)?;
                let rewriting = rewrite.rewrite.bind(&bindings)?;
                let groups = Groups::covering(count.max(1), WIDE_GROUP);
                recorder
                    .pass("keys")
                    .dispatch(&keys, &StorageKeysPush { by, pair_count: count }, groups)
                    .flush(Next::COMPUTE | Next::INDIRECT);
                match &rewrite.sort {
                    PairSort::Network(kernel) => sort_pairs(
                        recorder,
                        &kernel.bind(&bindings)?,
                        &mut self.step,
                        self.passes,
                        Next::COMPUTE,
                    ),
                    PairSort::Bitonic(bitonic) => {
                        bitonic.record(recorder, &bindings, size, count, Next::COMPUTE)?
                    }
                    PairSort::Radix(radix) => radix.record(recorder, pairs.range(), size, Next::COMPUTE)?,
                }
                // The validation layer does not miss this flush when `cmd_prepare` follows, which starts with a
                // barrier. `cmd_snapshot` does not.
                recorder.pass("rewrite").dispatch(&rewriting, &(), groups).flush(Next::COMPUTE);
                std::mem::swap(particles, &mut rewrite.second);
            }
        }
        Ok(())
    }
}
