//! The `tiled` path, which draws the merged buckets. `shaders/draw/tiled/tiles.glsl` explains its passes.

use std::mem::offset_of;
use std::sync::Arc;

use ash::vk;

use super::ComputePath;
use crate::Result;
use crate::draw::chunk_sort::{self, Lists, TILE_SHADERS};
use crate::draw::job::Job;
use crate::draw::plan::{Merged, Ordering, Plan, Route};
use crate::draw::recipe::{LOWEST_UNSEEN_CUTOFF, Recipe};
use crate::draw::records::{Chunk, TileGroups, TilePush, ViewCounters};
use crate::draw::scene_distances::tile_grid;
use crate::effect::SystemDesc;
use crate::gpu::constants::{BIN, BITONIC_BLOCK, GROUP, QUARTER_BITS};
use crate::gpu::{Buffer, Context, Gpu, Groups, Kernel, Next, Pass, Recorder, Stage, Vertices, join_u64};
use crate::kinds::{Catalog, Family, LookKind};

/// An entry is a pair, with as much again to merge into.
const ENTRY_BYTES: u64 = 16;
/// What one dispatch of 65,535 workgroups can count.
const MAX_ENTRIES: u64 = 16_000_000;
/// The kinds of look that the blending is compiled for. The other passes see only a sprite's outline.
const RUNGS: [LookKind; 7] = [
    LookKind::Round,
    LookKind::Turned,
    LookKind::Posed,
    LookKind::Textured,
    LookKind::Lit,
    LookKind::Layered,
    LookKind::Lent,
];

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
    budget: u32,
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
    bins_in_use: Buffer,
    counts: Buffer,
    cursors: Buffer,
}

impl Tiled {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let gpu = &context.gpu;
        let kernel = |name| context.compute(name, &recipe.outline_constants());
        let compiler = context.clone();
        let shared = recipe.constants().with("IS_CLAMPED", recipe.clips_sprites());
        let blend = move |look: LookKind| {
            let mut constants = look.constants().and(&shared);
            if look >= LookKind::Textured {
                constants = constants.with("BLEND_LANES", compiler.gpu.shapes.detailed_blend_lanes);
            }
            let variant = match look {
                LookKind::Layered | LookKind::Lent => "detailed_layered",
                LookKind::Textured | LookKind::Lit => "detailed",
                _ => "plain",
            };
            compiler.compute(&format!("tile_blend.{variant}.comp"), &constants)
        };
        Ok(Self {
            bin: kernel("tile_bin.comp")?,
            cover: kernel("tile_cover.comp")?,
            plan: kernel("tile_plan.comp")?,
            scatter: kernel("tile_scatter.comp")?,
            sort: context.compute(TILE_SHADERS[0], &recipe.constants())?,
            merge: context.compute(TILE_SHADERS[1], &recipe.constants())?,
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
            bins_in_use: Buffer::of::<u32>(gpu, "bins in use", 0)?,
            counts: Buffer::of::<u32>(gpu, "tile counts", 0)?,
            cursors: Buffer::of::<u32>(gpu, "tile cursors", 0)?,
        })
    }

    /// The entries that a view's lists may take. None, if an entry cannot name every sprite.
    pub fn budget(gpu: &Gpu, desc: &SystemDesc) -> u32 {
        if desc.most_slots() > u32::MAX >> QUARTER_BITS {
            return 0;
        }
        let bytes = (f64::from(desc.tile_memory) * f64::from(1 << 20)) as u64;
        (bytes.min(gpu.limits.max_storage_buffer_range.into()) / ENTRY_BYTES).min(MAX_ENTRIES) as u32
    }

    /// The budget that a frame needed. If not even its bins fitted, an upper bound.
    pub fn bytes_needed(counters: &ViewCounters) -> u64 {
        let boxed = join_u64(counters.boxed_tiles);
        let uncounted = counters.overflowed != 0 && counters.tile_entries == 0;
        // Rounding deep tiles up to whole chunks can at most double their lists.
        ENTRY_BYTES * if uncounted { 2 * boxed } else { counters.tile_entries.max(counters.bins).into() }
    }

    /// In a frame that overflows, they hold the order of the quads.
    pub fn lists(&self) -> &Buffer {
        &self.lists
    }

    /// The vertices of `tiles.vert`, which cover the tiles that have been drawn.
    pub fn drawn_tiles(&self) -> Vertices {
        let offset = offset_of!(TileGroups, composite) as u64;
        Vertices::Indirect { arguments: self.groups.handle(), offset, indices: None }
    }

    /// A pixel stops where even this much light behind it would not show. A low cutoff asks for speed at any price.
    fn brightest_behind(&self, job: &Job) -> f32 {
        if self.alpha_cutoff < LOWEST_UNSEEN_CUTOFF {
            return 0.0;
        }
        let sights = job.plan.on(Route::Merged).chain(job.plan.on(Route::Split));
        sights.map(|sight| sight.brightest).fold(job.scene_brightness, f32::max)
    }

    /// `pairs` is at least the number of the merged buckets' pairs.
    fn push(&self, job: &Job, pairs: u32) -> TilePush {
        TilePush {
            merging: Lists::of_sprites(job, pairs, self.capacity).merging,
            budget: self.budget.min(self.capacity),
            alpha_cutoff: self.alpha_cutoff,
            brightest: self.brightest_behind(job),
            kept_pairs: if job.plan.ordering == Ordering::Kept { pairs } else { 0 },
            corners: job.plan.merged_corners(),
        }
    }

    /// The first pass, which does not need the scene's depth, and tells where the others will.
    pub fn record_bins(&self, recorder: &mut Recorder, job: &Job, pairs: u32) -> Result<()> {
        let groups = Groups::covering(pairs, self.group_sprites);
        recorder.enter(Stage::Cull);
        // The scene's pass reads what this writes with atomics alone, which the validation layer does not see.
        recorder
            .pass("coarse bins")
            .dispatch(&self.bin.bind(&job.bindings)?, &self.push(job, pairs), groups)
            .flush(Next::COMPUTE | Next::INDIRECT);
        Ok(())
    }

    /// The others, which draw the merged buckets into the view's layer.
    pub fn record(&self, recorder: &mut Recorder, job: &Job, merged: Merged, pairs: u32) -> Result<()> {
        let bind = |kernel: &Kernel| kernel.bind(&job.bindings);
        let groups = |offset| Groups::at(&self.groups, offset);
        let lists = Lists::of_sprites(job, pairs, self.capacity);
        let push = self.push(job, pairs);
        let list_readers = Next::COMPUTE | Next::VERTEX;

        recorder
            .pass("count tiles")
            .dispatch(&bind(&self.cover)?, &push, groups(offset_of!(TileGroups, bins)))
            .flush(Next::COMPUTE);
        recorder
            .pass("plan tiles")
            .dispatch(&bind(&self.plan)?, &push, Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::COPY);
        recorder
            .pass("tile lists")
            .dispatch(&bind(&self.scatter)?, &push, groups(offset_of!(TileGroups, scatter)))
            .flush(list_readers);

        // Where all add, the order changes only the rounding.
        if merged.needs_order || job.must_repeat {
            let chunks = groups(offset_of!(TileGroups, sort));
            let kernels = [&self.sort.bind(&job.bindings)?, &self.merge.bind(&job.bindings)?];
            chunk_sort::record(recorder, kernels, lists, chunks, list_readers);
        }

        let blend = self.blend.bind(merged.look.among(&RUNGS), &job.bindings)?;
        let may_be_deep = pairs > BITONIC_BLOCK;
        recorder.enter(Stage::Draw);
        recorder
            .pass("blend tiles")
            .dispatch(&blend, &push, groups(offset_of!(TileGroups, blend)))
            .flush(Next::VERTEX | if may_be_deep { Next::COMPUTE } else { self.layer_readers });
        if may_be_deep {
            recorder
                .pass("stack deep tiles")
                .dispatch(&bind(&self.stack)?, &push, groups(offset_of!(TileGroups, stack)))
                .flush(self.layer_readers);
        }
        Ok(())
    }
}

impl ComputePath for Tiled {
    fn reserve(&mut self, plan: &Plan, extent: vk::Extent2D) -> Result<()> {
        if !plan.uses_tiles {
            return Ok(());
        }
        let tiles: u32 = tile_grid(extent).iter().product();
        // A small system cannot use the whole budget, even with every sprite in every tile.
        let deepest =
            if self.slots > BITONIC_BLOCK { self.slots.next_multiple_of(BITONIC_BLOCK) } else { self.slots };
        // However small the budget, a frame that overflows needs one list of all sprites.
        let capacity = self.budget.min(deepest.saturating_mul(tiles)).max(self.slots);
        self.lists.reserve::<u64>(2 * capacity)?;
        self.chunks.reserve::<Chunk>(tiles + capacity.div_ceil(BITONIC_BLOCK))?;
        self.bins_in_use
            .reserve::<u32>(tile_grid(extent).map(|tiles| tiles.div_ceil(BIN)).iter().product())?;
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
            ("BinsInUse", &self.bins_in_use),
            ("TileCounts", &self.counts),
            ("TileCursors", &self.cursors),
        ]
    }

    fn reset<'r, 'a>(&self, pass: Pass<'r, 'a>, plan: &Plan, _: vk::Extent2D) -> Pass<'r, 'a> {
        if !plan.uses_tiles {
            return pass;
        }
        pass.update(&self.groups, 0, &[TileGroups { bins: [0, 1, 1, 0], ..TileGroups::default() }])
            .zero(&self.bins_in_use)
            .zero(&self.counts)
    }
}
