//! The host's depth, turned into distances that the compute paths and soft particles can read.

use std::sync::Arc;

use ash::vk;

use super::job::Job;
use super::plan::SceneUse;
use super::recipe::Recipe;
use super::records::SceneDepthPush;
use crate::gpu::constants::TILE;
use crate::gpu::{Bindings, Buffer, Context, Groups, Kernel, Next, Recorder, Sampler, Stage};
use crate::{Result, SceneDepth};

/// Tiles across and down.
pub(super) fn tile_grid(extent: vk::Extent2D) -> [u32; 2] {
    [extent.width, extent.height].map(|pixels| pixels.div_ceil(TILE))
}

/// The distances at one resolution.
struct Level {
    /// For one sample, and for several.
    kernels: [Arc<Kernel>; 2],
    distances: Buffer,
    tile_ranges: Buffer,
    grid: [u32; 2],
}

pub(super) struct SceneDistances {
    /// At the target's resolution, and at half of it if the view draws at that.
    levels: Vec<Level>,
    sampler: Sampler,
}

impl SceneDistances {
    pub fn new(context: &Context, recipe: &Recipe) -> Result<Self> {
        let gpu = &context.gpu;
        let level = |halve: bool| -> Result<Level> {
            let kernel = |name| context.compute(name, &recipe.constants().with("HALVE", halve));
            Ok(Level {
                kernels: [kernel("scene_depth.single.comp")?, kernel("scene_depth.multi.comp")?],
                distances: Buffer::of::<f32>(gpu, "scene distances", 0)?,
                tile_ranges: Buffer::of::<[f32; 2]>(gpu, "nearest and farthest in each tile", 0)?,
                grid: [0; 2],
            })
        };
        let mut levels = vec![level(false)?];
        if recipe.desc.half_resolution {
            levels.push(level(true)?);
        }
        Ok(Self { levels, sampler: Sampler::exact(gpu)? })
    }

    pub fn reserve(&mut self, target: vk::Extent2D, view: vk::Extent2D) -> Result<()> {
        for (level, extent) in self.levels.iter_mut().zip([target, view]) {
            level.grid = tile_grid(extent);
            let tiles = level.grid[0] * level.grid[1];
            level.distances.reserve::<f32>(tiles.saturating_mul(TILE * TILE))?;
            level.tile_ranges.reserve::<[f32; 2]>(tiles)?;
        }
        Ok(())
    }

    pub fn bytes(&self) -> u64 {
        self.levels.iter().map(|level| level.distances.size + level.tile_ranges.size).sum()
    }

    /// The view's own resolution is bound last, and wins.
    pub fn bind(&self, bindings: Bindings) -> Bindings {
        self.levels.iter().fold(bindings.with("FullDistances", &self.levels[0].distances), Level::bind)
    }

    /// Without a `next`, the pass shares the flush of the one after it.
    pub fn record(
        &self,
        recorder: &mut Recorder,
        job: &Job,
        depth: &SceneDepth,
        next: Option<Next>,
    ) -> Result<()> {
        let area = job.area;
        let bindings = job.bindings.clone().with_image("scene_depth", depth.texture(), &self.sampler);
        let multisampled = usize::from(depth.samples != vk::SampleCountFlags::TYPE_1);
        let bind = |level: &Level| level.kernels[multisampled].bind(&Level::bind(bindings.clone(), level));
        let kernels: Vec<_> = self.levels.iter().map(bind).collect::<Result<_>>()?;
        let last = [area.extent.width as i32 - 1, area.extent.height as i32 - 1];
        let is_sparse = (job.plan.scene == SceneUse::InTiles).into();
        recorder.enter(Stage::Cull);
        let mut pass = recorder.pass("scene depth");
        for (level, kernel) in self.levels.iter().zip(&kernels) {
            let push = SceneDepthPush {
                origin: [area.offset.x, area.offset.y],
                last,
                tiles_across: level.grid[0],
                is_sparse,
            };
            pass = pass.dispatch(kernel, &push, Groups::Grid([level.grid[0], level.grid[1], 1]));
        }
        match next {
            Some(next) => pass.flush(next),
            None => pass.end(),
        }
        Ok(())
    }
}

impl Level {
    fn bind(bindings: Bindings, level: &Self) -> Bindings {
        bindings.with("SceneDistances", &level.distances).with("TileRanges", &level.tile_ranges)
    }
}
