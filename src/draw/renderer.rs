//! The pipelines and buffers for one recipe, and the order of a view's frame: cull, sort, draw.

use std::sync::Arc;

use ash::vk;

use super::fused::FusedDraw;
use super::layer::Layer;
use super::order::{Order, Sorting};
use super::raster::SpriteRaster;
use super::records::{self, Footprint, SpritesPush};
use super::scene::SceneDistances;
use super::splat::Splat;
use super::sprites::Sprites;
use super::tiled::Tiled;
use super::view::Frame;
use super::{Looks, Recipe, uniforms};
use crate::error::require;
use crate::gpu::constants::GROUP;
use crate::gpu::{
    Bindings, Buffer, DrawCall, Gpu, Groups, HostImages, Kernel, MemoryUse, Next, Recorder, Stage,
};
use crate::simulate::{Scene, Simulation, Snapshot, SortKey, Store, StreamStep};
use crate::sort::{Pair, SortSize};
use crate::{Draw, Result, Sort};

pub(crate) struct Renderer {
    gpu: Arc<Gpu>,
    pub recipe: Recipe,
    cull: Arc<Kernel>,
    uniforms: Buffer,
    pub(super) sprites: Sprites,
    sort_size: Buffer,
    /// Bound where a shader declares a buffer that its specialization never touches.
    unused: Buffer,
    order: Order,
    raster: SpriteRaster,
    scene: Option<SceneDistances>,
    tiled: Option<Tiled>,
    splat: Option<Splat>,
    layer: Option<Layer>,
}

/// How a frame was sorted and drawn.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub sort: Sort,
    pub draw: Draw,
    pub fused: bool,
}

/// What is left to record in the host's pass.
#[derive(Default)]
pub(super) struct Draws {
    pub calls: Vec<DrawCall>,
    pub fused: Option<FusedDraw>,
}

impl Renderer {
    pub fn new(gpu: &Arc<Gpu>, recipe: Recipe, area: vk::Rect2D) -> Result<Self> {
        let mut renderer = Self {
            gpu: gpu.clone(),
            sprites: Sprites::new(gpu, &recipe, recipe.slots)?,
            uniforms: Buffer::of::<records::View>(gpu, "view", 1)?,
            sort_size: Buffer::of::<SortSize>(gpu, "sort size", 1)?,
            unused: Buffer::of::<[u32; 16]>(gpu, "unused", 1)?,
            cull: Kernel::compute(gpu, &format!("sprites.{}.comp", recipe.desc.source), &recipe.constants)?,
            order: Order::new(gpu, &recipe)?,
            raster: SpriteRaster::new(gpu, &recipe)?,
            scene: recipe.reads_scene.then(|| SceneDistances::new(gpu, &recipe)).transpose()?,
            tiled: recipe.tiles.then(|| Tiled::new(gpu, &recipe)).transpose()?,
            splat: recipe.splats.then(|| Splat::new(gpu, &recipe)).transpose()?,
            layer: (recipe.tiles || recipe.rasters_to_layer).then(|| Layer::new(gpu, &recipe)).transpose()?,
            recipe,
        };
        renderer.resize(area, renderer.recipe.draw)?;
        Ok(renderer)
    }

    fn uses_layer(&self, draw: Draw) -> bool {
        draw == Draw::Tiled || self.recipe.rasters_to_layer
    }

    fn uses_scene(&self, draw: Draw) -> bool {
        self.scene.is_some() && (self.uses_layer(draw) || draw == Draw::Splat || self.recipe.features.soft)
    }

    /// Makes room for an area on one path, so that `auto` pays only for those that it takes. Nothing shrinks.
    pub fn resize(&mut self, area: vk::Rect2D, draw: Draw) -> Result<()> {
        let (extent, uses_scene, uses_layer) =
            (self.recipe.extent(area), self.uses_scene(draw), self.uses_layer(draw));
        self.scene
            .iter_mut()
            .filter(|_| uses_scene)
            .try_for_each(|scene| scene.resize([area.extent, extent]))?;
        self.tiled.iter_mut().filter(|_| draw == Draw::Tiled).try_for_each(|tiled| tiled.resize(extent))?;
        self.splat.iter_mut().filter(|_| draw == Draw::Splat).try_for_each(|splat| splat.resize(extent))?;
        self.layer.iter_mut().filter(|_| uses_layer).try_for_each(|layer| layer.resize(&self.gpu, extent))
    }

    /// The entries that the tile lists may take.
    pub(super) fn tile_budget(&self) -> u64 {
        self.tiled.as_ref().map_or(0, |tiled| tiled.budget)
    }

    fn buffers(&self) -> impl Iterator<Item = (&'static str, &Buffer)> {
        [("View", &self.uniforms), ("SortSizeBuffer", &self.sort_size)]
            .into_iter()
            .chain(self.sprites.buffers())
            .chain(self.tiled.iter().flat_map(Tiled::buffers))
            .chain(self.splat.iter().flat_map(Splat::buffers))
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

    fn bindings(&self, store: &Store, looks: &Looks, images: &HostImages) -> Result<Bindings> {
        let optional = ["SceneDistances", "FullDistances", "TileFarthest", "TileCounts"]
            .map(|name| (name, &self.unused));
        let bindings = looks.bind(store.bindings(), images)?.with_all(optional).with_all(self.buffers());
        let bindings = self.scene.iter().fold(bindings, |bindings, scene| scene.bind(bindings));
        Ok(self.layer.iter().fold(bindings, |bindings, layer| layer.bind(bindings)))
    }

    /// Records all that comes before the host's pass, on a path that `resize` has made room for. With a
    /// `fused` step, that is only the uploads.
    pub(super) fn prepare(
        &mut self,
        recorder: &mut Recorder,
        frame: &mut Frame,
        draw: Draw,
        fused: Option<StreamStep>,
    ) -> Result<(Draws, Choice)> {
        let area = frame.target.area;
        let (uniforms, key) = uniforms::describe(&self.gpu, &self.recipe, frame)?;
        require!(
            !self.uses_scene(draw) || frame.depth.is_some(),
            "the target has scene_depth, so cmd_prepare needs it"
        );
        // The last draw of this view may still be reading. The validation layer does not miss this barrier where
        // the host's own happen to wait for that, but nothing obliges a host to have any.
        let blend = if self.recipe.rasters_to_layer { Next::BLEND } else { Next::default() };
        let last_frame = Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::FRAGMENT | Next::COPY | blend;
        recorder.wait(last_frame, Next::UPLOAD | Next::COMPUTE | blend);
        frame.simulation.store.reorder(recorder, key)?;

        let bindings = self.bindings(&frame.simulation.store, frame.looks, frame.images)?;
        let mut choice = Choice { sort: Sort::None, draw, fused: fused.is_some() };
        if let Some((step, [drawing, storing])) = fused.zip(self.raster.fused.clone()) {
            let all = frame.simulation.bind_fused(bindings.clone(), frame.images)?;
            let kernels = [drawing.bind(&all)?, storing.bind(&all)?];
            recorder
                .stage(Stage::Cull, |recorder| self.begin(recorder, frame, &bindings, uniforms, choice))?;
            return Ok((
                Draws { calls: Vec::new(), fused: Some(FusedDraw::new(kernels, area, step)) },
                choice,
            ));
        }

        let to_layer = self.recipe.rasters_to_layer;
        let (counters, splat) = (&self.sprites.counters, self.splat.as_ref().filter(|_| draw == Draw::Splat));
        let sprites = self.raster.call(
            &bindings,
            counters,
            if to_layer { self.recipe.extent(area).into() } else { area },
        )?;
        let multiply =
            self.raster.multiply_call(&bindings, counters, area, 1.0 / self.recipe.resolution())?;
        let composite = match (splat, self.layer.as_ref().filter(|_| self.uses_layer(draw))) {
            (Some(splat), _) => {
                Some(splat.call(&bindings, area, frame.looks.sole_color().unwrap_or_default())?)
            }
            (None, layer) => layer.map(|layer| layer.call(&bindings, area)).transpose()?,
        };
        let mut calls: Vec<_> = multiply.into_iter().chain(composite).collect();

        recorder.stage(Stage::Cull, |recorder| {
            self.begin(recorder, frame, &bindings, uniforms, choice)?;
            if draw == Draw::Splat {
                Ok(())
            } else {
                self.cull(recorder, &frame.simulation.store, &bindings, key)
            }
        })?;
        let (entries, most) = (frame.simulation.store.entry_groups(), frame.simulation.store.slot_bound());
        match (draw, &self.tiled, &self.splat) {
            (Draw::Tiled, Some(tiled), _) => {
                tiled.record(recorder, &bindings, entries, most, Next::FRAGMENT | blend)?
            }
            (Draw::Splat, _, Some(splat)) => {
                recorder.stage(Stage::Draw, |recorder| splat.record(recorder, &bindings, entries))?
            }
            _ => {}
        }
        if self.recipe.sort != Sort::None {
            let (pairs, size, passes) =
                (&self.sprites.pairs, &self.sort_size, self.recipe.desc.sort_passes.count());
            let sorting =
                Sorting { bindings: &bindings, pairs, size, is_sized: draw == Draw::Tiled, most, passes };
            choice.sort = recorder.stage(Stage::Sort, |recorder| self.order.record(recorder, &sorting))?;
        }
        match self.layer.as_ref().filter(|_| to_layer) {
            Some(layer) => recorder.stage(Stage::Draw, |recorder| {
                recorder
                    .pass(sprites.label)
                    .render(&layer.image, draw != Draw::Tiled, &sprites)
                    .flush(Next::FRAGMENT);
            }),
            None => calls.push(sprites),
        }
        Ok((Draws { calls, fused: None }, choice))
    }

    /// Records the uploads, and the reading of the scene's depth.
    fn begin(
        &mut self,
        recorder: &mut Recorder,
        frame: &mut Frame,
        bindings: &Bindings,
        uniforms: records::View,
        Choice { draw, fused, .. }: Choice,
    ) -> Result<()> {
        frame.looks.upload_once(recorder);
        self.raster.upload_once(recorder);
        let uses_layer = self.uses_layer(draw);
        let mut upload =
            recorder.pass("upload view").update(&self.uniforms, &[uniforms]).zero(&self.sprites.counters);
        if let Some((groups, start, counts)) =
            self.tiled.as_ref().filter(|_| draw == Draw::Tiled).map(Tiled::resets)
        {
            upload = upload.update(groups, &[start]).zero(counts);
        }
        if let Some([sums, rest]) = self.splat.as_ref().filter(|_| draw == Draw::Splat).map(Splat::resets) {
            upload = upload.zero(sums).zero(rest);
        }
        if let Some(image) = self.layer.as_mut().filter(|_| uses_layer).and_then(Layer::take_new_image) {
            upload = upload.make_general(image, Next::COMPUTE | Next::BLEND);
        }
        upload.flush(
            Next::COMPUTE | Next::COMPUTE_READ | Next::INDIRECT | Next::VERTEX | Next::FRAGMENT | Next::COPY,
        );

        if let Some((scene, depth)) = self.scene.as_ref().filter(|_| self.uses_scene(draw)).zip(frame.depth) {
            // The sprite pass does not read it, so the two overlap, and share their flush.
            let next = (fused || draw == Draw::Splat).then_some(Next::COMPUTE | Next::FRAGMENT);
            scene.record(recorder, bindings, &depth, frame.target.area, next)?;
        }
        Ok(())
    }

    fn cull(
        &mut self,
        recorder: &mut Recorder,
        store: &Store,
        bindings: &Bindings,
        by: SortKey,
    ) -> Result<()> {
        let kernel = self.cull.bind(bindings)?;
        let scene_reader = if self.scene.is_some() { Next::FRAGMENT } else { Next::default() };
        let mut push = SpritesPush { by, ..SpritesPush::default() };
        let mut groups = store.entry_groups();
        if let Order::Kept { set_up, .. } = &mut self.order {
            push.pair_count = store.slot_bound().max(*set_up);
            push.pairs_kept = std::mem::replace(set_up, push.pair_count);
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
        (simulation, scene): (&Simulation, &Scene),
        (looks, images): (&mut Looks, &HostImages),
        choice: Choice,
    ) -> Result<Snapshot> {
        let store = &simulation.store;
        let kept = if let Order::Kept { set_up, .. } = self.order { Some(set_up) } else { None };
        let mut snapshot = Snapshot::record(&self.gpu, recorder, simulation, scene, kept.is_some())?;
        let slots = store.slot_bound().max(kept.unwrap_or(1));
        // These two keep no sprite for each particle, so the sprite pass makes them now, apart from the frame's.
        let made = (choice.fused || choice.draw == Draw::Splat)
            .then(|| Sprites::new(&self.gpu, &self.recipe, slots))
            .transpose()?;
        if let Some(made) = &made {
            // An effect may have changed since.
            looks.upload_once(recorder);
            let kernel = self.cull.bind(&self.bindings(store, looks, images)?.with_all(made.buffers()))?;
            recorder.pass("sprites").dispatch(&kernel, &SpritesPush::default(), store.entry_groups()).end();
        }
        recorder.wait(Next::COMPUTE, Next::COPY);
        let mut copy = |from: &Buffer, stride: usize| {
            let to = Buffer::new(
                &self.gpu,
                "snapshot",
                u64::from(slots.max(1)) * stride as u64,
                MemoryUse::Readback,
            )?;
            recorder.pass("copy").copy(from, &to).flush(Next::HOST);
            Result::<_>::Ok(to)
        };
        snapshot.footprints =
            Some(copy(&made.as_ref().unwrap_or(&self.sprites).footprints, size_of::<Footprint>())?);
        if self.recipe.sort != Sort::None {
            snapshot.order =
                Some((copy(&self.sprites.pairs, size_of::<Pair>())?, choice.draw == Draw::Tiled));
        }
        Ok(snapshot)
    }
}
