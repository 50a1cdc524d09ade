//! The stages of a view, and the order of its frame.

use std::sync::Arc;

use ash::vk;

use super::brightness::BRIGHTEST;
use super::hidden::Hidden;
use super::job::{Inputs, Job};
use super::layer::Layer;
use super::looks::Looks;
use super::order::Order;
use super::paths::{ComputePath, FusedDraw, FusedPoints, Splat, SpriteRaster, Tiled};
use super::plan::{Choice, Plan, Route};
use super::recipe::Recipe;
use super::records::{self, Footprint};
use super::scene_distances::SceneDistances;
use super::sprites::{SpriteBuffers, Sprites};
use super::uniforms::Uniforms;
use crate::gpu::{Bindings, Buffer, Context, DrawCall, Gpu, MemoryUse, Next, Recorder, Stage};
use crate::kinds::Catalog;
use crate::load::Library;
use crate::simulate::{Simulation, Snapshot, SortKey};
use crate::sort::Pair;
use crate::{Draw, Result, Sort};

pub(super) struct Renderer {
    gpu: Arc<Gpu>,
    pub recipe: Recipe,
    pub scene_brightness: f32,
    uniforms: Buffer,
    /// Bound where a shader declares a buffer that its specialization never touches.
    unused: Buffer,
    pub buffers: SpriteBuffers,
    pub hidden: Hidden,
    scene: Option<SceneDistances>,
    sprites: Sprites,
    compute_paths: Vec<(Draw, Box<dyn ComputePath>)>,
    order: Order,
    raster: SpriteRaster,
    fused: Option<FusedPoints>,
    layer: Option<Layer>,
}

/// What is left to record in the host's pass.
#[derive(Default)]
pub(super) struct Draws {
    pub calls: Vec<DrawCall>,
    pub fused: Option<FusedDraw>,
}

/// Everything that may read a view's sprites and counters.
const READERS: Next = Next::COMPUTE.and(Next::INDIRECT).and(Next::VERTEX).and(Next::FRAGMENT).and(Next::COPY);

impl Renderer {
    /// Records all that comes before the host's pass, once `reserve` has made room for the plan.
    pub fn record(
        &mut self,
        recorder: &mut Recorder,
        inputs: &mut Inputs,
        plan: &Plan,
        view: &Uniforms,
    ) -> Result<(Draws, Sort)> {
        self.wait_for_the_last_frame(recorder);
        inputs.simulation.reorder(recorder, view.sort_key)?;
        let bindings =
            self.bindings(recorder, inputs.simulation.drawn_bindings(), inputs.library, inputs.looks)?;
        self.upload(recorder, inputs.looks, plan, view);
        let job = self.job(plan, bindings, view.area, inputs.simulation);

        // The sprite pass does not read the scene, so the two overlap, and share a flush.
        let has_sprite_pass = plan.routes.iter().any(|(_, route)| *route != Route::Splat);
        if plan.reads_scene
            && let Some(scene) = &self.scene
            && let Some(depth) = inputs.depth
        {
            scene.record(recorder, &job, &depth, (!has_sprite_pass).then_some(READERS))?;
        }
        match self.order.kept_pairs(job.bounds.slots) {
            Some(pairs) => self.sprites.record_kept(recorder, &job, view.sort_key, pairs, READERS)?,
            None => self.sprites.record(recorder, &job, view.sort_key, READERS)?,
        }
        let mut calls = Vec::from_iter(self.raster.multiply_call(&job)?);
        if let Some(path) = self.compute_path(plan) {
            calls.extend(path.record(recorder, &job)?);
        }
        let mut quads = self.raster.calls(&job)?;
        let sort = self.order.record(recorder, &job, &self.buffers.pairs)?;
        if plan.uses_layer
            && let Some(layer) = &self.layer
        {
            if self.recipe.rasters_to_layer {
                layer.render(recorder, &job, &std::mem::take(&mut quads));
            }
            calls.push(layer.composite(&job)?);
        }
        calls.append(&mut quads);
        Ok((Draws { calls, fused: None }, sort))
    }

    /// The same for a frame whose draw does the step that it has claimed, and makes its own sprites.
    pub fn record_fused(
        &mut self,
        recorder: &mut Recorder,
        inputs: &mut Inputs,
        plan: &Plan,
        view: &Uniforms,
    ) -> Result<Draws> {
        self.wait_for_the_last_frame(recorder);
        let source = inputs.simulation.fused_bindings(inputs.library)?;
        let bindings = self.bindings(recorder, source, inputs.library, inputs.looks)?;
        self.upload(recorder, inputs.looks, plan, view);
        let step = inputs.simulation.fused_step().map(|fused| (fused.step, fused.motion));
        let job = self.job(plan, bindings, view.area, inputs.simulation);

        if plan.reads_scene
            && let Some(scene) = &self.scene
            && let Some(depth) = inputs.depth
        {
            scene.record(recorder, &job, &depth, Some(Next::FRAGMENT))?;
        }
        let mut draws = Draws::default();
        if let Some(points) = &self.fused
            && let Some((step, motion)) = step
        {
            draws.fused = Some(points.draw(&job, step, motion)?);
        }
        Ok(draws)
    }

    pub fn new(context: &Context, catalog: &Catalog, recipe: Recipe, area: vk::Rect2D) -> Result<Self> {
        let gpu = &context.gpu;
        let mut compute_paths: Vec<(Draw, Box<dyn ComputePath>)> = Vec::new();
        if recipe.may_tile {
            compute_paths.push((Draw::Tiled, Box::new(Tiled::new(context, catalog, &recipe)?)));
        }
        if recipe.may_splat {
            compute_paths.push((Draw::Splat, Box::new(Splat::new(context, catalog, &recipe)?)));
        }
        let mut renderer = Self {
            gpu: gpu.clone(),
            scene_brightness: BRIGHTEST,
            uniforms: Buffer::of::<records::View>(gpu, "view", 1)?,
            unused: Buffer::of::<[u32; 16]>(gpu, "unused", 1)?,
            buffers: SpriteBuffers::new(gpu, recipe.desc.most_slots())?,
            hidden: Hidden::new(gpu)?,
            scene: recipe.target.scene_depth.then(|| SceneDistances::new(context, &recipe)).transpose()?,
            sprites: Sprites::new(context, catalog, &recipe)?,
            compute_paths,
            order: Order::new(context, &recipe)?,
            raster: SpriteRaster::new(context, catalog, &recipe)?,
            fused: recipe.may_fuse.then(|| FusedPoints::new(context, catalog, &recipe)).transpose()?,
            layer: (recipe.may_tile || recipe.rasters_to_layer)
                .then(|| Layer::new(context, &recipe))
                .transpose()?,
            recipe,
        };
        renderer.reserve_area(area)?;
        Ok(renderer)
    }

    /// Makes the room that any frame in this area will need. `auto` pays only for the paths that it takes.
    pub fn reserve_area(&mut self, area: vk::Rect2D) -> Result<()> {
        self.reserve(&Plan::new(&self.recipe, &[], false, Choice::all_on(self.recipe.draw, &[])), area)
    }

    pub fn reserve(&mut self, plan: &Plan, area: vk::Rect2D) -> Result<()> {
        let extent = self.recipe.extent(area);
        self.buffers.reserve(plan)?;
        self.order.reserve(plan)?;
        self.raster.reserve(plan)?;
        if plan.reads_scene
            && let Some(scene) = &mut self.scene
        {
            scene.reserve([area.extent, extent])?;
        }
        if let Some((_, path)) = self.compute_paths.iter_mut().find(|(draw, _)| *draw == plan.path) {
            path.reserve(plan, extent)?;
        }
        if plan.uses_layer
            && let Some(layer) = &mut self.layer
        {
            layer.reserve(extent)?;
        }
        Ok(())
    }

    /// Lets a frame pass in which there is nothing to draw.
    pub fn rest(&mut self) {
        self.order.forget();
    }

    fn compute_path(&self, plan: &Plan) -> Option<&dyn ComputePath> {
        self.compute_paths.iter().find(|(draw, _)| *draw == plan.path).map(|(_, path)| &**path)
    }

    fn named_buffers(&self) -> impl Iterator<Item = (&'static str, &Buffer)> {
        let paths = self.compute_paths.iter().flat_map(|(_, path)| path.buffers());
        [("View", &self.uniforms), ("HiddenSpawners", self.hidden.buffer())]
            .into_iter()
            .chain(self.buffers.named())
            .chain(paths)
    }

    pub fn bytes(&self) -> u64 {
        let scene = self.scene.as_ref().map_or(0, SceneDistances::bytes);
        let layer = self.layer.as_ref().map_or(0, |layer| layer.image.bytes);
        Buffer::total_size(self.named_buffers()) + self.order.bytes() + self.raster.bytes() + scene + layer
    }

    fn bindings(
        &self,
        recorder: &mut Recorder,
        source: Bindings,
        library: &Library,
        looks: &Looks,
    ) -> Result<Bindings> {
        recorder.enter(Stage::Cull);
        let optional =
            ["SceneDistances", "FullDistances", "TileRanges", "TileCounts"].map(|name| (name, &self.unused));
        let mut bindings = library.sheets.bind(recorder, looks.bind(source), &library.images)?;
        bindings = bindings
            .with_all(optional)
            .with_all(self.named_buffers())
            .with("SortSizeBuffer", &self.order.size);
        if let Some(scene) = &self.scene {
            bindings = scene.bind(bindings);
        }
        if let Some(layer) = &self.layer {
            bindings = layer.bind(bindings);
        }
        Ok(bindings)
    }

    fn job<'a>(
        &self,
        plan: &'a Plan,
        bindings: Bindings,
        area: vk::Rect2D,
        simulation: &'a Simulation,
    ) -> Job<'a> {
        Job {
            plan,
            bindings,
            area,
            extent: self.recipe.extent(area),
            scene_brightness: self.scene_brightness.min(if self.recipe.target.is_clamped() {
                1.0
            } else {
                BRIGHTEST
            }),
            bounds: simulation.bounds(),
            reading: simulation.reading(),
            buckets: simulation.buckets(),
            counters: self.buffers.counters.handle(),
        }
    }

    /// The view's last draw may still be reading. The validation layer does not miss this barrier where the host's
    /// own happen to wait for that, but nothing obliges a host to have any.
    fn wait_for_the_last_frame(&self, recorder: &mut Recorder) {
        let blend = if self.recipe.rasters_to_layer { Next::BLEND } else { Next::default() };
        recorder.leave();
        recorder.wait(READERS | blend, Next::UPLOAD | Next::COMPUTE | blend);
    }

    fn upload(&mut self, recorder: &mut Recorder, looks: &mut Looks, plan: &Plan, view: &Uniforms) {
        if plan.uses_layer
            && let Some(layer) = &self.layer
        {
            recorder.initialize(&layer.image, Next::COMPUTE | Next::BLEND);
        }
        let pass = recorder
            .pass("upload view")
            .update(&self.uniforms, 0, &[view.record])
            .zero(&self.buffers.counters);
        let mut pass = self.raster.upload(looks.upload(self.hidden.upload(pass)));
        if let Some(path) = self.compute_path(plan) {
            pass = path.reset(pass, plan, self.recipe.extent(view.area));
        }
        pass.flush(READERS | Next::COMPUTE_READ | Next::INDEX);
    }

    /// Adds to a snapshot what the last frame shows, and in which order.
    pub fn describe_sprites(
        &self,
        recorder: &mut Recorder,
        snapshot: &mut Snapshot,
        plan: &Plan,
        slots: u32,
    ) -> Result<()> {
        let slots = self.order.kept_pairs(slots).map_or(slots, |pairs| pairs.all);
        recorder.wait(Next::COMPUTE, Next::COPY);
        snapshot.footprints = Some(self.download::<Footprint>(recorder, &self.buffers.footprints, slots)?);
        if plan.is_sorted() {
            snapshot.pairs = Some(self.download::<Pair>(recorder, &self.buffers.pairs, slots)?);
            snapshot.are_pairs_sorted = plan.path != Draw::Tiled;
        }
        Ok(())
    }

    /// The same for a frame that kept no sprite for each particle. The sprite pass makes them now, apart from the frame's.
    pub fn remake_sprites(
        &self,
        recorder: &mut Recorder,
        snapshot: &mut Snapshot,
        plan: &Plan,
        simulation: &Simulation,
        library: &Library,
        looks: &Looks,
    ) -> Result<()> {
        let slots = simulation.bounds().slots;
        let mut buffers = SpriteBuffers::new(&self.gpu, slots)?;
        buffers.reserve(plan)?;
        let bindings =
            self.bindings(recorder, simulation.drawn_bindings(), library, looks)?.with_all(buffers.named());
        let job = self.job(plan, bindings, vk::Rect2D::default(), simulation);
        self.sprites.record(recorder, &job, SortKey::default(), Next::COPY)?;
        recorder.enter(Stage::Readback);
        snapshot.footprints = Some(self.download::<Footprint>(recorder, &buffers.footprints, slots)?);
        Ok(())
    }

    fn download<T>(&self, recorder: &mut Recorder, from: &Buffer, count: u32) -> Result<Buffer> {
        let to = Buffer::new(
            &self.gpu,
            "snapshot",
            u64::from(count.max(1)) * size_of::<T>() as u64,
            MemoryUse::Readback,
        )?;
        recorder.pass("copy").copy(from, &to).flush(Next::HOST);
        Ok(to)
    }
}
