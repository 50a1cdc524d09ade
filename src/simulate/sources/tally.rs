//! The counts that every source keeps on the GPU, for the passes that read it.

use std::sync::Arc;

use crate::Result;
use crate::effect::SystemDesc;
use crate::gpu::constants::{BUCKETS, GROUP, MOTIONS};
use crate::gpu::{Buffer, Gpu, Pass};
use crate::kinds::Bucket;
use crate::simulate::records::{self, Batch, Counters};
use crate::simulate::tables::Tables;

pub(in crate::simulate) struct Tally {
    pub counters: Buffer,
    pub buckets: Buffer,
    /// Entries for each workgroup.
    group_entries: u32,
}

impl Tally {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        Ok(Self {
            counters: Buffer::of::<Counters>(gpu, "counters", 1)?,
            buckets: Buffer::of::<records::Bucket>(gpu, "buckets", BUCKETS)?,
            group_entries: GROUP * gpu.shapes.rows,
        })
    }

    pub fn buffers(&self) -> [(&'static str, &Buffer); 2] {
        [("CounterBuffer", &self.counters), ("Buckets", &self.buckets)]
    }

    pub fn bytes(&self) -> u64 {
        self.counters.size + self.buckets.size
    }

    /// Adds to a pass the upload of buckets that hold so many entries each.
    pub fn write_buckets<'r, 'a>(&self, pass: Pass<'r, 'a>, counts: [u32; BUCKETS as usize]) -> Pass<'r, 'a> {
        let mut end = 0;
        let buckets = counts.map(|count| {
            end += count;
            records::Bucket {
                groups: [count.div_ceil(self.group_entries), 1, 1, 0],
                first: end - count,
                end,
                _end: [0; 2],
            }
        });
        pass.update(&self.buckets, 0, &buckets)
    }

    /// For the stateless and host-fed sources, whose entries are the step's batches. Sorts those into buckets, and adds
    /// the upload of the tables and the counts to a pass. `alive` is the starting value of the GPU's live count.
    pub fn upload_batched<'r, 'a>(
        &self,
        pass: Pass<'r, 'a>,
        tables: &mut Tables,
        desc: &SystemDesc,
        alive: u32,
    ) -> Pass<'r, 'a> {
        // A sort breaks ties by entry, so where order matters the batches keep theirs, in one bucket.
        let is_ordered = tables.playing.covers || desc.names_a_view_sort();
        let least = is_ordered.then(|| tables.playing.merge()).flatten().unwrap_or(Bucket::default()).index();
        let bucket_of =
            |batch: &Batch| (tables.spawners.records()[batch.spawner as usize].list / MOTIONS).max(least);
        tables.births.batches.sort_by_key(bucket_of);
        tables.births.number();

        let mut counts = [0; BUCKETS as usize];
        for batch in &tables.births.batches {
            counts[bucket_of(batch) as usize] += batch.count();
        }
        let entries = tables.births.total();
        let batch_count = tables.births.batches.len() as u32;
        let counters = Counters { entries, slots: entries, alive, batch_count, ..Counters::default() };
        self.write_buckets(tables.upload(pass).update(&self.counters, 0, &[counters]), counts)
    }
}
