//! The `splat` path. `shaders/draw/splat/splat.glsl` explains its passes.

use std::sync::Arc;

use ash::vk;

use super::layer::composite_kernel;
use super::records::{Raster, SplatPush};
use super::{Recipe, raster};
use crate::Result;
use crate::gpu::constants::GROUP;
use crate::gpu::{Bindings, Buffer, DrawCall, Gpu, Groups, Kernel, Next, Recorder, Vertices};

pub(super) struct Splat {
    splat: Arc<Kernel>,
    plan: Arc<Kernel>,
    rest: Arc<Kernel>,
    composite: Arc<Kernel>,
    channels: u32,
    sums: Buffer,
    rest_rows: Buffer,
    group_rest: Buffer,
    rest_groups: Buffer,
}

impl Splat {
    pub fn new(gpu: &Arc<Gpu>, recipe: &Recipe) -> Result<Self> {
        let kernel = |name: &str| Kernel::compute(gpu, name, &recipe.constants);
        let (source, groups) = (recipe.desc.source, recipe.slots.div_ceil(GROUP * gpu.shapes.rows));
        Ok(Self {
            splat: kernel(&format!("splat.{source}.comp"))?,
            plan: kernel("splat_plan.comp")?,
            rest: kernel(&format!("splat_rest.{source}.comp"))?,
            composite: composite_kernel(gpu, recipe, ["splat.vert", "splat.frag"])?,
            channels: if recipe.features.one_hue { 1 } else { 3 },
            sums: Buffer::of::<u32>(gpu, "splat sums", 0)?,
            rest_rows: Buffer::of::<u32>(gpu, "rows left to quads", groups * GROUP)?,
            group_rest: Buffer::of::<u32>(gpu, "left to quads in each group", groups)?,
            rest_groups: Buffer::of::<[u32; 4]>(gpu, "dispatch for the rest", 1)?,
        })
    }

    pub fn resize(&mut self, extent: vk::Extent2D) -> Result<()> {
        self.sums.reserve::<u32>(extent.width.saturating_mul(extent.height).saturating_mul(self.channels))
    }

    pub fn buffers(&self) -> [(&'static str, &Buffer); 4] {
        [
            ("Sums", &self.sums),
            ("RestRows", &self.rest_rows),
            ("GroupRest", &self.group_rest),
            ("RestGroups", &self.rest_groups),
        ]
    }

    /// What the frame's first upload must zero.
    pub fn resets(&self) -> [&Buffer; 2] {
        [&self.sums, &self.group_rest]
    }

    /// `entries` covers the particles.
    pub fn record(&self, recorder: &mut Recorder, bindings: &Bindings, entries: Groups) -> Result<()> {
        let (splat, plan, rest) =
            (self.splat.bind(bindings)?, self.plan.bind(bindings)?, self.rest.bind(bindings)?);
        recorder.pass("splat").dispatch(&splat, &(), entries).flush(Next::COMPUTE | Next::FRAGMENT);
        recorder
            .pass("plan the rest")
            .dispatch(&plan, &(), Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::COPY);
        recorder
            .pass("large sprites")
            .dispatch(&rest, &(), Groups::at(&self.rest_groups, 0))
            .flush(Next::VERTEX);
        Ok(())
    }

    /// `color` is that of every sprite, if they have one.
    pub fn call(&self, bindings: &Bindings, area: vk::Rect2D, color: [f32; 3]) -> Result<DrawCall> {
        let Raster { origin, size, .. } = raster::push(area, 1.0);
        let push = SplatPush { color, _gap: 0, origin, size };
        Ok(DrawCall::new("composite", self.composite.bind(bindings)?, &push, area, Vertices::Count(6)))
    }
}
