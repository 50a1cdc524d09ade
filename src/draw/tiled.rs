//! The `tiled` path. `shaders/draw/tiled/tiles.glsl` explains its passes.

use std::mem::offset_of;
use std::sync::Arc;

use ash::vk;

use super::Recipe;
use super::records::{Chunk, TileGroups, TilePush, ViewCounters};
use super::scene::tile_grid;
use crate::gpu::constants::BITONIC_BLOCK;
use crate::gpu::{Bindings, Buffer, Gpu, Groups, Kernel, Next, Recorder};
use crate::{Result, Stage};

/// An entry is a pair, with as much again to merge into.
const ENTRY_BYTES: u64 = 16;
/// What one dispatch of 65,535 workgroups can scatter.
const MAX_ENTRIES: u64 = 16_000_000;

pub(super) struct Tiled {
    /// Bin, cover, plan, scatter, sort, merge, blend and stack.
    kernels: Vec<Arc<Kernel>>,
    /// In entries.
    pub budget: u64,
    slots: u32,
    push: TilePush,
    groups: Buffer,
    lists: Buffer,
    chunks: Buffer,
    counts: Buffer,
    cursors: Buffer,
}

impl Tiled {
    pub fn new(gpu: &Arc<Gpu>, recipe: &Recipe) -> Result<Self> {
        let kernel = |name| Kernel::compute(gpu, &format!("tile_{name}.comp"), &recipe.constants);
        let names = ["bin", "cover", "plan", "scatter", "sort", "merge", "blend", "stack"];
        let bytes = (f64::from(recipe.desc.tile_memory) * f64::from(1 << 20)) as u64;
        Ok(Self {
            kernels: names.into_iter().map(kernel).collect::<Result<_>>()?,
            budget: (bytes.min(gpu.limits.max_storage_buffer_range.into()) / ENTRY_BYTES).min(MAX_ENTRIES),
            slots: recipe.slots,
            push: TilePush { capacity: 0, alpha_cutoff: recipe.desc.alpha_cutoff, merge: 0 },
            groups: Buffer::of::<TileGroups>(gpu, "tile dispatches", 1)?,
            lists: Buffer::of::<u64>(gpu, "tile list entries", 0)?,
            chunks: Buffer::of::<Chunk>(gpu, "tile chunks", 0)?,
            counts: Buffer::of::<u32>(gpu, "tile counts", 0)?,
            cursors: Buffer::of::<u32>(gpu, "tile cursors", 0)?,
        })
    }

    pub fn resize(&mut self, extent: vk::Extent2D) -> Result<()> {
        let tiles: u32 = tile_grid(extent).iter().product();
        // A small system cannot use the whole budget, even with every sprite in every tile.
        let deepest =
            if self.slots > BITONIC_BLOCK { self.slots.next_multiple_of(BITONIC_BLOCK) } else { self.slots };
        let capacity = self.budget.min(u64::from(deepest) * u64::from(tiles)) as u32;
        self.lists.reserve::<u64>(2 * capacity)?;
        self.chunks.reserve::<Chunk>(tiles + capacity / BITONIC_BLOCK)?;
        self.counts.reserve::<u32>(tiles)?;
        self.cursors.reserve::<u32>(tiles)?;
        self.push.capacity = capacity;
        Ok(())
    }

    pub fn buffers(&self) -> [(&'static str, &Buffer); 5] {
        [
            ("TileGroupBuffer", &self.groups),
            ("Lists", &self.lists),
            ("Chunks", &self.chunks),
            ("TileCounts", &self.counts),
            ("TileCursors", &self.cursors),
        ]
    }

    /// The budget that a frame needed. If not even its bins fitted, an upper bound.
    pub fn bytes_needed(counters: &ViewCounters) -> u64 {
        let boxed = u64::from(counters.boxed_tiles[0]) | u64::from(counters.boxed_tiles[1]) << 32;
        let uncounted = counters.overflowed != 0 && counters.tile_entries == 0;
        // Rounding deep tiles up to whole chunks can at most double their lists.
        ENTRY_BYTES * if uncounted { 2 * boxed } else { counters.tile_entries.max(counters.bins).into() }
    }

    /// What the frame's first upload must write.
    pub fn resets(&self) -> (&Buffer, TileGroups, &Buffer) {
        (&self.groups, TileGroups { bins: [0, 1, 1, 0], ..TileGroups::default() }, &self.counts)
    }

    /// `sprites` covers the sprites, of which there are at most `most`. The layer is flushed to `next`.
    pub fn record(
        &self,
        recorder: &mut Recorder,
        bindings: &Bindings,
        sprites: Groups,
        most: u32,
        next: Next,
    ) -> Result<()> {
        let bound: Vec<_> = self.kernels.iter().map(|kernel| kernel.bind(bindings)).collect::<Result<_>>()?;
        let [bin, cover, plan, scatter, sort, merge, blend, stack] = bound.as_slice() else { unreachable!() };
        let push = &self.push;
        let groups = |offset| Groups::at(&self.groups, offset);
        let chunks = groups(offset_of!(TileGroups, chunks));

        recorder.stage(Stage::Cull, |recorder| {
            recorder.pass("coarse bins").dispatch(bin, push, sprites).flush(Next::COMPUTE | Next::INDIRECT);
            recorder
                .pass("count tiles")
                .dispatch(cover, push, groups(offset_of!(TileGroups, bins)))
                .flush(Next::COMPUTE);
            recorder
                .pass("plan tiles")
                .dispatch(plan, push, Groups::Count(1))
                .flush(Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::COPY);
            recorder
                .pass("tile lists")
                .dispatch(scatter, push, groups(offset_of!(TileGroups, scatter)))
                .flush(Next::COMPUTE);
        });
        recorder.stage(Stage::Sort, |recorder| {
            recorder.pass("bitonic in tiles").dispatch(sort, push, chunks).flush(Next::COMPUTE);
            for level in 0..most.min(push.capacity).div_ceil(BITONIC_BLOCK).next_power_of_two().ilog2() {
                let offset = offset_of!(TileGroups, merges) + level as usize * size_of::<[u32; 4]>();
                recorder
                    .pass(format_args!("merge deep tiles to {}", BITONIC_BLOCK << (level + 1)))
                    .dispatch(merge, &TilePush { merge: level, ..*push }, groups(offset))
                    .flush(Next::COMPUTE);
            }
        });
        recorder.stage(Stage::Draw, |recorder| {
            recorder.pass("blend tiles").dispatch(blend, push, chunks).flush(Next::COMPUTE);
            recorder
                .pass("stack deep tiles")
                .dispatch(stack, push, groups(offset_of!(TileGroups, deep_chunks)))
                .flush(next);
        });
        Ok(())
    }
}
