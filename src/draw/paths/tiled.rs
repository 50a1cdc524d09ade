//! The `tiled` path, which draws the merged buckets. `shaders/draw/tiled/tiles.glsl` explains its passes.

use std::mem::offset_of;
use std::sync::Arc;

use ash::vk;

use super::ComputePath;
use crate::Result;
use crate::draw::job::Job;
use crate::draw::plan::{Plan, Route};
use crate::draw::recipe::{LOWEST_UNSEEN_CUTOFF, Recipe};
use crate::draw::records::{Chunk, TileGroups, TilePush, ViewCounters};
use crate::draw::scene_distances::tile_grid;
use crate::effect::SystemDesc;
use crate::gpu::constants::{BITONIC_BLOCK, GROUP, WIDE_GROUP};
use crate::gpu::{Buffer, Context, DrawCall, Gpu, Groups, Kernel, Next, Pass, Recorder, Stage};
use crate::kinds::{Catalog, Family, LookKind};

/// An entry is a pair, with as much again to merge into.
const ENTRY_BYTES: u64 = 16;
/// What one dispatch of 65,535 workgroups can scatter.
const MAX_ENTRIES: u64 = 16_000_000;
/// Of the blending. The other passes see only a sprite's outline.
const RUNGS: [LookKind; 6] =
    [LookKind::Round, LookKind::Turned, LookKind::Textured, LookKind::Lit, LookKind::Layered, LookKind::Lent];

pub(in crate::draw) struct Tiled {
    bin: Arc<Kernel>,
    cover: Arc<Kernel>,
    plan: Arc<Kernel>,
    scatter: Arc<Kernel>,
    sort: Arc<Kernel>,
    merge: Arc<Kernel>,
    blend: Family<LookKind>,
    stack: Arc<Kernel>,
    /// In entries: what the lists may take, and what they have room for.
    budget: u64,
    capacity: u32,
    slots: u32,
    /// Sprites for each workgroup of the first pass.
    group_sprites: u32,
    alpha_cutoff: f32,
    /// Who uses the layer next.
    layer_readers: Next,
    groups: Buffer,
    lists: Buffer,
    chunks: Buffer,
    counts: Buffer,
    cursors: Buffer,
}

impl Tiled {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let gpu = &context.gpu;
        let constants = recipe.constants();
        let kernel =
            |name| context.compute(name, &constants.clone().with("LOOK", LookKind::Stretched as u32));
        let compiler = context.clone();
        let shared = constants.clone();
        let blend = move |look: LookKind| {
            let constants = look.constants().and(&shared);
            // Images and lights leave no device the registers for a large patch.
            let constants = if look >= LookKind::Textured {
                constants.with("BLEND_LANES", WIDE_GROUP)
            } else {
                constants
            };
            let variant = if look >= LookKind::Layered { "layered" } else { "plain" };
            compiler.compute(&format!("tile_blend.{variant}.comp"), &constants)
        };
        Ok(Self {
            bin: kernel("tile_bin.comp")?,
            cover: kernel("tile_cover.comp")?,
            plan: kernel("tile_plan.comp")?,
            scatter: kernel("tile_scatter.comp")?,
            sort: kernel("tile_sort.comp")?,
            merge: kernel("tile_merge.comp")?,
            blend: catalog.family(|kinds| kinds.looks().map(|look| look.among(&RUNGS)).collect(), blend)?,
            stack: kernel("tile_stack.comp")?,
            budget: Self::budget(gpu, &recipe.desc),
            capacity: 0,
            slots: recipe.desc.most_slots(),
            group_sprites: GROUP * gpu.shapes.rows,
            alpha_cutoff: recipe.desc.alpha_cutoff,
            layer_readers: if recipe.rasters_to_layer {
                Next::FRAGMENT | Next::BLEND
            } else {
                Next::FRAGMENT
            },
            groups: Buffer::of::<TileGroups>(gpu, "tile dispatches", 1)?,
            lists: Buffer::of::<u64>(gpu, "tile list entries", 0)?,
            chunks: Buffer::of::<Chunk>(gpu, "tile chunks", 0)?,
            counts: Buffer::of::<u32>(gpu, "tile counts", 0)?,
            cursors: Buffer::of::<u32>(gpu, "tile cursors", 0)?,
        })
    }

    /// A pixel stops where even this much light behind it would not show. A low cutoff asks for speed at any price.
    fn brightest_behind(&self, job: &Job) -> f32 {
        if self.alpha_cutoff < LOWEST_UNSEEN_CUTOFF {
            return 0.0;
        }
        job.plan.on(Route::Merged).map(|sight| sight.brightest).fold(job.scene_brightness, f32::max)
    }

    /// The entries that a view's lists may take.
    pub fn budget(gpu: &Gpu, desc: &SystemDesc) -> u64 {
        let bytes = (f64::from(desc.tile_memory) * f64::from(1 << 20)) as u64;
        (bytes.min(gpu.limits.max_storage_buffer_range.into()) / ENTRY_BYTES).min(MAX_ENTRIES)
    }

    /// The budget that a frame needed. If not even its bins fitted, an upper bound.
    pub fn bytes_needed(counters: &ViewCounters) -> u64 {
        let boxed = u64::from(counters.boxed_tiles[0]) | u64::from(counters.boxed_tiles[1]) << 32;
        let uncounted = counters.overflowed != 0 && counters.tile_entries == 0;
        // Rounding deep tiles up to whole chunks can at most double their lists.
        ENTRY_BYTES * if uncounted { 2 * boxed } else { counters.tile_entries.max(counters.bins).into() }
    }
}

impl ComputePath for Tiled {
    fn reserve(&mut self, _: &Plan, extent: vk::Extent2D) -> Result<()> {
        let tiles: u32 = tile_grid(extent).iter().product();
        // A small system cannot use the whole budget, even with every sprite in every tile.
        let deepest =
            if self.slots > BITONIC_BLOCK { self.slots.next_multiple_of(BITONIC_BLOCK) } else { self.slots };
        let capacity = self.budget.min(u64::from(deepest) * u64::from(tiles)) as u32;
        self.lists.reserve::<u64>(2 * capacity)?;
        self.chunks.reserve::<Chunk>(tiles + capacity / BITONIC_BLOCK)?;
        self.counts.reserve::<u32>(tiles)?;
        self.cursors.reserve::<u32>(tiles)?;
        self.capacity = capacity;
        Ok(())
    }

    fn buffers(&self) -> Vec<(&'static str, &Buffer)> {
        vec![
            ("TileGroupBuffer", &self.groups),
            ("Lists", &self.lists),
            ("Chunks", &self.chunks),
            ("TileCounts", &self.counts),
            ("TileCursors", &self.cursors),
        ]
    }

    fn reset<'r, 'a>(&self, pass: Pass<'r, 'a>, _: &Plan, _: vk::Extent2D) -> Pass<'r, 'a> {
        pass.update(&self.groups, 0, &[TileGroups { bins: [0, 1, 1, 0], ..TileGroups::default() }])
            .zero(&self.counts)
    }

    fn record(&self, recorder: &mut Recorder, job: &Job) -> Result<Option<DrawCall>> {
        let Some(merged) = job.plan.merged else { return Ok(None) };
        let bind = |kernel: &Kernel| kernel.bind(&job.bindings);
        let [bin, cover, plan, scatter] =
            [bind(&self.bin)?, bind(&self.cover)?, bind(&self.plan)?, bind(&self.scatter)?];
        let [sort, merge, stack] = [bind(&self.sort)?, bind(&self.merge)?, bind(&self.stack)?];
        let blend = self.blend.bind(merged.look.among(&RUNGS), &job.bindings)?;
        let push = TilePush {
            capacity: self.capacity,
            alpha_cutoff: self.alpha_cutoff,
            brightest: self.brightest_behind(job),
            merge: 0,
            is_sorted: merged.is_sorted.into(),
            corners: merged.corners,
        };
        let groups = |offset| Groups::at(&self.groups, offset);
        let sprites = Groups::covering(job.bounds.entries, self.group_sprites);
        let chunks = groups(offset_of!(TileGroups, chunks));

        recorder.enter(Stage::Cull);
        recorder.pass("coarse bins").dispatch(&bin, &push, sprites).flush(Next::COMPUTE | Next::INDIRECT);
        recorder
            .pass("count tiles")
            .dispatch(&cover, &push, groups(offset_of!(TileGroups, bins)))
            .flush(Next::COMPUTE);
        recorder
            .pass("plan tiles")
            .dispatch(&plan, &push, Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::COPY);
        recorder
            .pass("tile lists")
            .dispatch(&scatter, &push, groups(offset_of!(TileGroups, scatter)))
            .flush(Next::COMPUTE);

        recorder.enter(Stage::Sort);
        recorder.pass("bitonic in tiles").dispatch(&sort, &push, chunks).flush(Next::COMPUTE);
        for level in
            0..job.bounds.entries.min(self.capacity).div_ceil(BITONIC_BLOCK).next_power_of_two().ilog2()
        {
            let offset = offset_of!(TileGroups, merges) + level as usize * size_of::<[u32; 4]>();
            recorder
                .pass(format_args!("merge deep tiles to {}", BITONIC_BLOCK << (level + 1)))
                .dispatch(&merge, &TilePush { merge: level, ..push }, groups(offset))
                .flush(Next::COMPUTE);
        }

        recorder.enter(Stage::Draw);
        recorder.pass("blend tiles").dispatch(&blend, &push, chunks).flush(Next::COMPUTE);
        recorder
            .pass("stack deep tiles")
            .dispatch(&stack, &push, groups(offset_of!(TileGroups, deep_chunks)))
            .flush(self.layer_readers);
        Ok(None)
    }
}
