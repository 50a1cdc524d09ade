//! The stages of a view, and the order of its frame.

mod snapshot;

use std::sync::Arc;

use ash::vk;

use super::brightness::BRIGHTEST;
use super::hidden::Hidden;
use super::job::{Inputs, Job};
use super::joints::Joints;
use super::layer::{EMPTY, Layer};
use super::looks::Looks;
use super::meshes::Meshes;
use super::motion::{Travellers, Travels};
use super::order::Order;
use super::paths::{Composites, ComputePath, FusedDraw, FusedPoints, Splat, SpriteRaster, Tiled};
use super::plan::{Cast, Choice, Plan, SceneUse};
use super::recipe::Recipe;
use super::records;
use super::scene_distances::SceneDistances;
use super::sprites::{SpriteBuffers, Sprites};
use super::uniforms::Uniforms;
use crate::Result;
use crate::gpu::{Bindings, Buffer, Context, DrawCall, Gpu, Next, Output, Recorder, Stage, Vertices};
use crate::kinds::Catalog;
use crate::load::Library;
use crate::simulate::{Simulation, SortKey};
pub(super) use snapshot::SnapshotInputs;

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
    splat: Option<Splat>,
    joints: Joints,
    travels: Option<Travels>,
    order: Order,
    tiled: Option<Tiled>,
    raster: SpriteRaster,
    fused: Option<FusedPoints>,
    layer: Option<Layer>,
    pub meshes: Meshes,
}

/// What is left to record in the host's pass.
#[derive(Default)]
pub(super) struct Draws {
    pub calls: Vec<DrawCall>,
    pub fused: Option<FusedDraw>,
}

/// Everything that may read a view's sprites and counters.
const READERS: Next = Next::COMPUTE.and(Next::INDIRECT).and(Next::VERTEX).and(Next::FRAGMENT).and(Next::COPY);

/// The recording of a frame.
impl Renderer {
    /// Records all that comes before the host's pass, once `reserve` has made room for the plan.
    pub fn record(
        &mut self,
        recorder: &mut Recorder,
        inputs: &mut Inputs,
        plan: &Plan,
        uniforms: &Uniforms,
    ) -> Result<Draws> {
        self.wait_for_the_last_frame(recorder);
        inputs.simulation.reorder(recorder, uniforms.sort_key)?;
        let bindings =
            self.bindings(recorder, inputs.simulation.drawn_bindings(), inputs.library, inputs.looks);
        self.upload(recorder, inputs.looks, plan, uniforms);
        let job = Job {
            depth: inputs.depth,
            must_repeat: inputs.must_repeat || inputs.simulation.stands_still,
            ..self.job(plan, bindings, uniforms.sort_key, uniforms.area, inputs.simulation)
        };

        // The sprite pass does not read the scene, so the two overlap, and share a flush.
        let has_sprite_pass = Sprites::first_passes(plan).next().is_some();
        self.record_scene(recorder, &job, SceneUse::Anywhere, (!has_sprite_pass).then_some(READERS))?;
        let kept_pairs = self.order.kept_pairs(job.bounds.slots);
        match kept_pairs {
            Some(pairs) => self.sprites.record_kept(recorder, &job, pairs, READERS)?,
            None => self.sprites.record(recorder, &job, READERS)?,
        }
        let splats = match &self.splat {
            Some(splat) if plan.uses_splats => splat.record(recorder, &job, &self.sprites, READERS)?,
            _ => Composites::default(),
        };
        self.joints.record(recorder, &job, inputs.simulation.counters(), READERS)?;
        if let Some(travels) = &self.travels {
            let kernel = travels.bind(job.reading, &job.bindings)?;
            Travels::record(
                recorder,
                &kernel,
                inputs.simulation,
                uniforms.lapse,
                Travellers::Sprites(plan.numbering),
            );
        }
        self.order.record(recorder, &job, &self.buffers.pairs)?;
        let pairs = kept_pairs.map_or(job.bounds.entries, |pairs| pairs.all);

        let mut calls = self.raster.multiply_calls(&job)?;
        calls.extend(splats.behind);
        calls.extend(self.record_stored_sprites(recorder, &job, pairs)?);
        calls.extend(splats.in_front);
        Ok(Draws { calls, fused: None })
    }

    /// Reads the scene's depth, if the frame uses it in this way. Without a `next`, it shares the next pass's flush.
    fn record_scene(
        &self,
        recorder: &mut Recorder,
        job: &Job,
        wanted: SceneUse,
        next: Option<Next>,
    ) -> Result<()> {
        match (&self.scene, job.depth) {
            (Some(scene), Some(depth)) if job.plan.scene == wanted => {
                scene.record(recorder, job, &depth, next)
            }
            _ => Ok(()),
        }
    }

    /// Draws what can be drawn into the layer, and returns the draws for the host's pass.
    fn record_stored_sprites(&self, recorder: &mut Recorder, job: &Job, pairs: u32) -> Result<Vec<DrawCall>> {
        let tiled = self.tiled.as_ref().filter(|_| job.plan.uses_tiles);
        let mut calls = match tiled.zip(job.plan.merged) {
            Some((tiled, merged)) => {
                tiled.record_bins(recorder, job, pairs)?;
                self.record_scene(recorder, job, SceneUse::InTiles, Some(Next::COMPUTE))?;
                tiled.record(recorder, job, merged, pairs)?;
                self.raster.calls(job, &job.bindings.clone().with("Pairs", tiled.lists()))?
            }
            None => self.raster.calls(job, &job.bindings)?,
        };
        let Some(layer) = &self.layer else { return Ok(calls) };
        if self.recipe.rasters_to_layer {
            layer.render(recorder, job, &calls);
            calls = vec![layer.composite(job, Vertices::Count(3))?];
        } else if let Some(tiled) = tiled {
            calls.insert(0, layer.composite(job, tiled.drawn_tiles())?);
        }
        Ok(calls)
    }

    /// As `record`, for a frame whose draw does the step that it has claimed, and makes its own sprites.
    pub fn record_fused(
        &mut self,
        recorder: &mut Recorder,
        inputs: &mut Inputs,
        plan: &Plan,
        uniforms: &Uniforms,
    ) -> Result<Draws> {
        self.wait_for_the_last_frame(recorder);
        let source = inputs.simulation.fused_bindings(inputs.library);
        let bindings = self.bindings(recorder, source, inputs.library, inputs.looks);
        self.upload(recorder, inputs.looks, plan, uniforms);
        let step = inputs.simulation.fused_step().map(|fused| (fused.step, fused.motion));
        let job = Job {
            depth: inputs.depth,
            ..self.job(plan, bindings, uniforms.sort_key, uniforms.area, inputs.simulation)
        };

        self.record_scene(recorder, &job, SceneUse::Anywhere, Some(Next::FRAGMENT))?;
        let mut draws = Draws::default();
        if let Some(points) = &self.fused
            && let Some((step, motion)) = step
        {
            draws.fused = Some(points.draw(&job, step, motion)?);
        }
        Ok(draws)
    }

    /// The view's last draw may still be reading. The validation layer does not miss this barrier where the host's
    /// own happen to wait for that, but nothing obliges a host to have any.
    fn wait_for_the_last_frame(&self, recorder: &mut Recorder) {
        let blend = if self.recipe.rasters_to_layer { Next::BLEND } else { Next::default() };
        recorder.leave();
        recorder.wait(READERS | blend, Next::UPLOAD | Next::COMPUTE | blend);
    }

    fn upload(&mut self, recorder: &mut Recorder, looks: &mut Looks, plan: &Plan, uniforms: &Uniforms) {
        if plan.uses_layer
            && let Some(layer) = &self.layer
        {
            recorder.initialize(&layer.image, Next::UPLOAD | Next::COMPUTE | Next::BLEND);
        }
        let pass = recorder
            .pass("upload view")
            .update(&self.uniforms, 0, uniforms.bytes())
            .zero(&self.buffers.counters);
        let mut pass = self.raster.upload(looks.upload(self.hidden.upload(pass)));
        for path in self.compute_paths() {
            pass = path.reset(pass, plan, self.recipe.extent(uniforms.area));
        }
        // Tiles with no sprites are left as they are, and here all of the layer is shown.
        if plan.uses_tiles
            && self.recipe.rasters_to_layer
            && let Some(layer) = &self.layer
        {
            pass.clear_image(&layer.image, EMPTY).flush(READERS | Next::INDEX | Next::BLEND);
        } else {
            pass.flush(READERS | Next::INDEX);
        }
    }
}

/// What the stages own, and how it is bound.
impl Renderer {
    pub fn new(context: &Context, catalog: &Catalog, recipe: Recipe, area: vk::Rect2D) -> Result<Self> {
        let gpu = &context.gpu;
        let mut renderer = Self {
            gpu: gpu.clone(),
            scene_brightness: BRIGHTEST,
            uniforms: Buffer::of::<records::View>(gpu, "view", 1)?,
            unused: Buffer::of::<[u32; 16]>(gpu, "unused", 1)?,
            buffers: SpriteBuffers::new(gpu, recipe.desc.most_slots())?,
            hidden: Hidden::new(gpu)?,
            scene: recipe.target.scene_depth.then(|| SceneDistances::new(context, &recipe)).transpose()?,
            sprites: Sprites::new(context, catalog, &recipe)?,
            splat: recipe.may_splat.then(|| Splat::new(context, catalog, &recipe)).transpose()?,
            order: Order::new(context, catalog, &recipe)?,
            joints: Joints::new(context, catalog, &recipe)?,
            travels: (recipe.target.attachments.takes(Output::MotionVectors))
                .then(|| Travels::new(context, catalog, &recipe))
                .transpose()?,
            meshes: Meshes::new(context, catalog, &recipe)?,
            tiled: recipe.may_tile.then(|| Tiled::new(context, catalog, &recipe)).transpose()?,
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
        self.reserve(&Plan::new(&self.recipe, Cast::default(), Choice::default()), area)
    }

    pub fn reserve(&mut self, plan: &Plan, area: vk::Rect2D) -> Result<()> {
        let extent = self.recipe.extent(area);
        self.buffers.reserve(plan)?;
        self.joints.reserve(plan)?;
        self.order.reserve(plan)?;
        if let Some(travels) = &mut self.travels {
            travels.reserve()?;
        }
        self.raster.reserve(plan)?;
        if plan.scene != SceneUse::Nowhere
            && let Some(scene) = &mut self.scene
        {
            scene.reserve(area.extent, extent)?;
        }
        for path in self.compute_paths_mut() {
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

    fn compute_paths(&self) -> impl Iterator<Item = &dyn ComputePath> {
        let splat = self.splat.as_ref().map(|path| path as &dyn ComputePath);
        splat.into_iter().chain(self.tiled.as_ref().map(|path| path as &dyn ComputePath))
    }

    fn compute_paths_mut(&mut self) -> impl Iterator<Item = &mut dyn ComputePath> {
        let splat = self.splat.as_mut().map(|path| path as &mut dyn ComputePath);
        splat.into_iter().chain(self.tiled.as_mut().map(|path| path as &mut dyn ComputePath))
    }

    fn named_buffers(&self) -> impl Iterator<Item = (&'static str, &Buffer)> {
        let paths = self.compute_paths().flat_map(ComputePath::buffers);
        [("View", &self.uniforms), ("HiddenSpawners", self.hidden.buffer())]
            .into_iter()
            .chain(self.buffers.named())
            .chain(self.joints.named())
            .chain(self.travels.iter().flat_map(Travels::named))
            .chain(paths)
    }

    pub fn bytes(&self) -> u64 {
        let scene = self.scene.as_ref().map_or(0, SceneDistances::bytes);
        let layer = self.layer.as_ref().map_or(0, |layer| layer.image.bytes);
        Buffer::total_size(self.named_buffers())
            + self.order.bytes()
            + self.raster.bytes()
            + self.meshes.bytes()
            + scene
            + layer
    }

    fn bindings(
        &self,
        recorder: &mut Recorder,
        source: Bindings,
        library: &Library,
        looks: &Looks,
    ) -> Bindings {
        recorder.enter(Stage::Cull);
        let optional = [
            "SceneDistances",
            "FullDistances",
            "TileRanges",
            "TileCounts",
            "BinsInUse",
            "RestRows",
            "SpriteTravels",
        ]
        .map(|name| (name, &self.unused));
        let mut bindings = library.sheets.bind(recorder, looks.bind(source), &library.images);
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
        bindings
    }

    fn job<'a>(
        &self,
        plan: &'a Plan,
        bindings: Bindings,
        sort_key: SortKey,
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
            depth: None,
            must_repeat: true,
            sort_key,
            bounds: simulation.bounds(),
            reading: simulation.reading(),
            buckets: simulation.buckets(),
            counters: self.buffers.counters.handle(),
        }
    }
}
