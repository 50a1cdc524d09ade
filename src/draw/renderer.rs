//! The pipelines and buffers for one recipe, and the order of a view's frame: cull, sort, draw.

use std::sync::Arc;

use ash::vk;

use super::Recipe;
use super::layer::Layer;
use super::order::{Order, Sorting};
use super::raster::SpriteRaster;
use super::records::{self, Detail, Footprint, Paint, SpritesPush, ViewCounters};
use super::scene::SceneDistances;
use super::tiled::Tiled;
use super::uniforms;
use super::view::Frame;
use crate::error::require;
use crate::gpu::constants::GROUP;
use crate::gpu::{Bindings, Buffer, DrawCall, Gpu, Groups, Kernel, MemoryUse, Next, Recorder, Stage};
use crate::simulate::{Scene, Simulation, Snapshot, SortKey};
use crate::sort::{Pair, SortSize};
use crate::{Draw, Result};

pub(crate) struct Renderer {
    gpu: Arc<Gpu>,
    pub recipe: Recipe,
    sprites: Arc<Kernel>,
    uniforms: Buffer,
    pub(super) counters: Buffer,
    footprints: Buffer,
    paints: Buffer,
    details: Buffer,
    pairs: Buffer,
    sort_size: Buffer,
    /// Bound where a shader declares a buffer that its specialization never touches.
    unused: Buffer,
    order: Order,
    raster: SpriteRaster,
    scene: Option<SceneDistances>,
    tiled: Option<Tiled>,
    layer: Option<Layer>,
}

impl Renderer {
    pub fn new(gpu: &Arc<Gpu>, recipe: Recipe, area: vk::Rect2D) -> Result<Self> {
        let order = Order::new(gpu, &recipe)?;
        let tiles = recipe.draw == Draw::Tiled;
        let pairs = if tiles || !matches!(order, Order::Storage) { recipe.slots } else { 0 };
        let mut renderer = Self {
            gpu: gpu.clone(),
            footprints: Buffer::of::<Footprint>(gpu, "sprite footprints", recipe.slots)?,
            paints: Buffer::of::<Paint>(gpu, "sprite paints", recipe.slots)?,
            details: Buffer::of::<Detail>(
                gpu,
                "sprite details",
                if recipe.features.details { recipe.slots } else { 0 },
            )?,
            pairs: Buffer::of::<Pair>(gpu, "sort pairs", pairs)?,
            uniforms: Buffer::of::<records::View>(gpu, "view", 1)?,
            counters: Buffer::of::<ViewCounters>(gpu, "view counters", 1)?,
            sort_size: Buffer::of::<SortSize>(gpu, "sort size", 1)?,
            unused: Buffer::of::<[u32; 16]>(gpu, "unused", 1)?,
            sprites: Kernel::compute(
                gpu,
                &format!("sprites.{}.comp", recipe.desc.source),
                &recipe.constants,
            )?,
            raster: SpriteRaster::new(gpu, &recipe)?,
            scene: recipe.reads_scene.then(|| SceneDistances::new(gpu, &recipe)).transpose()?,
            tiled: tiles.then(|| Tiled::new(gpu, &recipe)).transpose()?,
            layer: (tiles || recipe.rasters_to_layer).then(|| Layer::new(gpu, &recipe)).transpose()?,
            order,
            recipe,
        };
        renderer.resize(area)?;
        Ok(renderer)
    }

    /// Makes room for an area. Nothing shrinks.
    pub fn resize(&mut self, area: vk::Rect2D) -> Result<()> {
        let extent = self.recipe.extent(area);
        self.scene.iter_mut().try_for_each(|scene| scene.resize([area.extent, extent]))?;
        self.tiled.iter_mut().try_for_each(|tiled| tiled.resize(extent))?;
        self.layer.iter_mut().try_for_each(|layer| layer.resize(&self.gpu, extent))
    }

    fn buffers(&self) -> impl Iterator<Item = (&'static str, &Buffer)> {
        let own = [
            ("View", &self.uniforms),
            ("ViewCounterBuffer", &self.counters),
            ("Footprints", &self.footprints),
            ("Paints", &self.paints),
            ("Details", &self.details),
            ("Pairs", &self.pairs),
            ("SortSizeBuffer", &self.sort_size),
        ];
        own.into_iter().chain(self.tiled.iter().flat_map(Tiled::buffers))
    }

    pub fn bytes(&self) -> u64 {
        let scene = self.scene.as_ref().map_or(0, SceneDistances::bytes);
        let layer = self.layer.as_ref().map_or(0, |layer| layer.image.bytes);
        self.buffers().map(|(_, buffer)| buffer.size).sum::<u64>()
            + self.order.bytes()
            + self.raster.bytes()
            + scene
            + layer
    }

    fn bindings(&self, frame: &Frame) -> Result<Bindings> {
        let optional = ["SceneDistances", "FullDistances", "TileFarthest", "TileCounts"]
            .map(|name| (name, &self.unused));
        let bindings = frame
            .looks
            .bind(frame.simulation.store.bindings(), frame.images)?
            .with_all(optional)
            .with_all(self.buffers());
        let bindings = self.scene.iter().fold(bindings, |bindings, scene| scene.bind(bindings));
        Ok(self.layer.iter().fold(bindings, |bindings, layer| layer.bind(bindings)))
    }

    /// Records all that comes before the host's pass, and returns the draws for it.
    pub(super) fn prepare(&mut self, recorder: &mut Recorder, frame: &mut Frame) -> Result<Vec<DrawCall>> {
        let area = frame.target.area;
        let extent = self.recipe.extent(area);
        let (uniforms, key) = uniforms::describe(&self.gpu, &self.recipe, frame)?;
        require!(
            self.scene.is_none() || frame.depth.is_some(),
            "the target has scene_depth, so cmd_prepare needs it"
        );
        self.resize(area)?;
        // The last draw of this view may still be reading. The validation layer does not miss this barrier where
        // the host's own happen to wait for that, but nothing obliges a host to have any.
        let blend = if self.recipe.rasters_to_layer { Next::BLEND } else { Next::default() };
        let last_frame = Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::FRAGMENT | Next::COPY | blend;
        recorder.wait(last_frame, Next::UPLOAD | Next::COMPUTE | blend);
        frame.simulation.store.reorder(recorder, key)?;

        let bindings = self.bindings(frame)?;
        let to_layer = self.recipe.rasters_to_layer;
        let sprites =
            self.raster.call(&bindings, &self.counters, if to_layer { extent.into() } else { area })?;
        let multiply =
            self.raster.multiply_call(&bindings, &self.counters, area, 1.0 / self.recipe.resolution())?;
        let composite = self.layer.as_ref().map(|layer| layer.call(&bindings, area)).transpose()?;
        recorder.stage(Stage::Cull, |recorder| self.cull(recorder, frame, &bindings, uniforms, key))?;

        let most = frame.simulation.store.slot_bound();
        if let Some(tiled) = &self.tiled {
            tiled.record(
                recorder,
                &bindings,
                frame.simulation.store.entry_groups(),
                most,
                Next::FRAGMENT | blend,
            )?;
        }
        if !matches!(self.order, Order::Storage) {
            let (pairs, size, passes) = (&self.pairs, &self.sort_size, self.recipe.desc.sort_passes.count());
            let sorting =
                Sorting { bindings: &bindings, pairs, size, is_sized: self.tiled.is_some(), most, passes };
            recorder.stage(Stage::Sort, |recorder| self.order.record(recorder, &sorting))?;
        }
        match self.layer.as_ref().filter(|_| to_layer) {
            Some(layer) => {
                recorder.stage(Stage::Draw, |recorder| {
                    recorder
                        .pass(sprites.label)
                        .render(&layer.image, self.tiled.is_none(), &sprites)
                        .flush(Next::FRAGMENT);
                });
                Ok(multiply.into_iter().chain(composite).collect())
            }
            None => Ok(multiply.into_iter().chain(composite).chain([sprites]).collect()),
        }
    }

    fn cull(
        &mut self,
        recorder: &mut Recorder,
        frame: &mut Frame,
        bindings: &Bindings,
        uniforms: records::View,
        by: SortKey,
    ) -> Result<()> {
        let kernel = self.sprites.bind(bindings)?;
        frame.looks.upload_once(recorder);
        self.raster.upload_once(recorder);
        let mut upload =
            recorder.pass("upload view").update(&self.uniforms, &[uniforms]).zero(&self.counters);
        if let Some((groups, start, counts)) = self.tiled.as_ref().map(Tiled::resets) {
            upload = upload.update(groups, &[start]).zero(counts);
        }
        if let Some(image) = self.layer.as_mut().and_then(Layer::take_new_image) {
            upload = upload.make_general(image, Next::COMPUTE | Next::BLEND);
        }
        upload.flush(
            Next::COMPUTE | Next::COMPUTE_READ | Next::INDIRECT | Next::VERTEX | Next::FRAGMENT | Next::COPY,
        );

        if let (Some(scene), Some(depth)) = (&self.scene, &frame.depth) {
            scene.record(recorder, bindings, depth, frame.target.area)?;
        }
        let scene_reader = if self.scene.is_some() { Next::FRAGMENT } else { Next::default() };
        let mut push = SpritesPush { by, ..SpritesPush::default() };
        let mut groups = frame.simulation.store.entry_groups();
        if let Order::Kept { set_up, .. } = &mut self.order {
            push.pair_count = frame.simulation.store.slot_bound();
            push.pairs_kept = std::mem::replace(set_up, push.pair_count.max(*set_up));
            groups = Groups::covering(push.pair_count, GROUP * self.gpu.shapes.rows);
        }
        recorder
            .pass("sprites")
            .dispatch(&kernel, &push, groups)
            .flush(Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::COPY | scene_reader);
        Ok(())
    }

    /// A snapshot that also knows what the last `prepare` shows, and in which order.
    pub(super) fn snapshot(
        &self,
        recorder: &mut Recorder,
        simulation: &Simulation,
        scene: &Scene,
    ) -> Result<Snapshot> {
        let by_slot = matches!(self.order, Order::Kept { .. });
        let mut snapshot = Snapshot::record(&self.gpu, recorder, simulation, scene, by_slot)?;
        let slots = u64::from(simulation.store.slot_bound().max(1));
        recorder.wait(Next::COMPUTE, Next::COPY);
        let mut copy = |from: &Buffer, stride: usize| {
            let to = Buffer::new(&self.gpu, "snapshot", slots * stride as u64, MemoryUse::Readback)?;
            recorder.pass("copy").copy(from, &to).flush(Next::HOST);
            Result::<_>::Ok(to)
        };
        snapshot.footprints = Some(copy(&self.footprints, size_of::<Footprint>())?);
        if !matches!(self.order, Order::Storage) {
            snapshot.order = Some((copy(&self.pairs, size_of::<Pair>())?, !by_slot && self.tiled.is_some()));
        }
        Ok(snapshot)
    }
}
