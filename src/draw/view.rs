//! One camera's picture of a system, from frame to frame.

use std::sync::Arc;

use ash::vk;

use super::records::ViewCounters;
use super::renderer::{Choice, Draws};
use super::tiled::Tiled;
use super::{DebugView, Ingredients, Looks, Recipe, Renderer, TargetDesc, auto};
use crate::effect::Lights;
use crate::error::require;
use crate::gpu::{Gpu, HostImages, Next, Recorder, Reports, Stage};
use crate::simulate::{Scene, Simulation, Snapshot};
use crate::{Camera, Draw, Result, SceneDepth, Sort, ViewStatistics};

/// What a view needs to prepare a frame.
pub(crate) struct Frame<'a> {
    pub simulation: &'a mut Simulation,
    pub looks: &'a mut Looks,
    pub lights: &'a Lights,
    pub images: &'a HostImages,
    pub camera: &'a Camera,
    pub target: &'a TargetDesc,
    pub depth: Option<SceneDepth>,
    pub timed: bool,
    /// Whether no other view needs the step, so that this one's draw may do it.
    pub is_alone: bool,
}

pub(crate) struct View {
    gpu: Arc<Gpu>,
    pub target: TargetDesc,
    renderer: Renderer,
    /// The frame that was prepared, and its draws.
    prepared: Option<(u64, Draws)>,
    /// How the renderer's buffers hold that frame, if they do.
    held: Option<Choice>,
    /// The path that `auto` took last, and the camera then.
    chosen: Option<(Draw, Camera)>,
    /// The newest counters, which `auto` goes by.
    load: Option<ViewCounters>,
    reports: Reports<ViewCounters, Choice>,
    statistics: ViewStatistics,
}

impl View {
    pub fn new(gpu: &Arc<Gpu>, system: &Ingredients, target: &TargetDesc) -> Result<Self> {
        target.check(gpu)?;
        Ok(Self {
            gpu: gpu.clone(),
            target: *target,
            renderer: Renderer::new(gpu, Recipe::new(gpu, system, target, DebugView::Off)?, target.area)?,
            prepared: None,
            held: None,
            chosen: None,
            load: None,
            reports: Reports::new(),
            statistics: ViewStatistics::default(),
        })
    }

    pub fn debug(&self) -> DebugView {
        self.renderer.recipe.debug
    }

    /// A renderer for these settings, unless the present one will do.
    pub fn renderer_for(
        &self,
        system: &Ingredients,
        target: &TargetDesc,
        debug: DebugView,
    ) -> Result<Option<Renderer>> {
        target.check(&self.gpu)?;
        let recipe = Recipe::new(&self.gpu, system, target, debug)?;
        (recipe != self.renderer.recipe).then(|| Renderer::new(&self.gpu, recipe, target.area)).transpose()
    }

    pub fn adopt(&mut self, renderer: Option<Renderer>) {
        if let Some(renderer) = renderer {
            (self.renderer, self.held, self.chosen, self.load) = (renderer, None, None, None);
        }
    }

    pub fn configure(&mut self, system: &Ingredients, target: &TargetDesc, debug: DebugView) -> Result<()> {
        match self.renderer_for(system, target, debug)? {
            None => self.renderer.resize(target.area, self.renderer.recipe.draw)?,
            renderer => self.adopt(renderer),
        }
        self.target = *target;
        Ok(())
    }

    pub fn statistics(&mut self, simulation: &mut Simulation) -> &ViewStatistics {
        let statistics = &mut self.statistics;
        self.reports.collect(&self.gpu, |frame, counters, Choice { sort, draw, fused }, passes| {
            let overflowed = counters.overflowed != 0;
            statistics.frame = Some(frame);
            statistics.visible = counters.visible;
            (statistics.sort, statistics.draw) = match draw {
                Draw::Tiled if overflowed => (sort, Draw::Quads),
                Draw::Tiled => (Sort::Bitonic, draw),
                _ => (sort, draw),
            };
            statistics.fused = fused;
            statistics.tile_bytes_needed = Tiled::bytes_needed(&counters);
            statistics.tile_overflows += u64::from(overflowed);
            statistics.passes = passes;
            self.load = Some(counters);
        });
        if statistics.fused {
            statistics.visible = simulation.drawn();
        }
        statistics.memory_bytes = self.renderer.bytes();
        statistics
    }

    /// This frame's path, with room made for it.
    fn choose(&mut self, frame: &Frame) -> Result<Draw> {
        let (recipe, area) = (&self.renderer.recipe, self.target.area);
        if recipe.draw != Draw::Auto {
            let draw = recipe.draw;
            return self.renderer.resize(area, draw).map(|()| draw);
        }
        let wanted = match self.chosen {
            _ if recipe.reads_scene && frame.depth.is_none() => Draw::Quads,
            // The paths round differently, and a still picture must stay as it is.
            Some((draw, camera)) if frame.simulation.stands_still && camera == *frame.camera => draw,
            chosen => {
                // Until there are counters: many particles are usually small ones.
                let guess =
                    ViewCounters { small: frame.simulation.store.slot_bound(), ..ViewCounters::default() };
                let (now, load) = (chosen.map_or(Draw::Quads, |chosen| chosen.0), self.load.unwrap_or(guess));
                auto::path(recipe, now, &load, recipe.extent(area), self.renderer.tile_budget())
            }
        };
        let draw = match self.renderer.resize(area, wanted) {
            Ok(()) => wanted,
            Err(error) => {
                log::debug!("auto keeps to quads: {error}");
                self.renderer.resize(area, Draw::Quads).map(|()| Draw::Quads)?
            }
        };
        self.chosen = Some((draw, *frame.camera));
        Ok(draw)
    }

    /// # Safety
    /// As for [`System::cmd_prepare`](crate::System::cmd_prepare).
    pub unsafe fn prepare(&mut self, cmd: vk::CommandBuffer, mut frame: Frame) -> Result<()> {
        self.statistics(frame.simulation);
        (self.prepared, self.held) = (None, None);
        let mut draws = Draws::default();
        if !self.target.is_empty() && frame.simulation.store.has_run {
            let fused = (self.renderer.recipe.fuses && frame.is_alone)
                .then(|| frame.simulation.claim_step())
                .flatten();
            if fused.is_none() {
                frame.simulation.settle(cmd, frame.images, frame.timed)?;
            }
            let draw = self.choose(&frame)?;
            let report = self.reports.begin(&self.gpu, frame.timed)?;
            let mut recorder = Recorder::new(&self.gpu, cmd, report.timer.as_mut());
            let choice;
            (draws, choice) = self.renderer.prepare(&mut recorder, &mut frame, draw, fused)?;
            recorder.stage(Stage::Readback, |recorder| {
                // The validation layer cannot see the CPU read, so it does not miss this flush.
                recorder
                    .pass("statistics")
                    .copy(&self.renderer.sprites.counters, &report.counters)
                    .flush(Next::HOST);
            });
            let desc = &self.renderer.recipe.desc;
            let storage_sort = if desc.sort == Sort::Auto { Sort::OddEven } else { desc.sort };
            let sort =
                if choice.sort == Sort::None && desc.sorts_storage() { storage_sort } else { choice.sort };
            report.note = Some(Choice { sort, ..choice });
            self.held = Some(choice);
        }
        self.prepared = Some((self.gpu.frame(), draws));
        Ok(())
    }

    fn check_prepared(&self) -> Result<()> {
        let is_current = self.prepared.as_ref().is_some_and(|prepared| prepared.0 == self.gpu.frame());
        require!(is_current, "call cmd_prepare for this view first, in the same frame");
        Ok(())
    }

    /// # Safety
    /// As for [`System::cmd_draw`](crate::System::cmd_draw).
    pub unsafe fn draw(&mut self, cmd: vk::CommandBuffer, simulation: &mut Simulation) -> Result<()> {
        self.check_prepared()?;
        let Some((_, Draws { calls, fused })) = &mut self.prepared else { return Ok(()) };
        let fused = fused.as_mut().map(|fused| fused.next_call(simulation));
        let mut calls = calls.iter().chain(&fused).peekable();
        if calls.peek().is_some() {
            Recorder::new(&self.gpu, cmd, self.reports.current_timer(&self.gpu))
                .stage(Stage::Draw, |recorder| {
                    calls.for_each(|call| recorder.pass(call.label).draw(call).end())
                });
        }
        Ok(())
    }

    pub fn snapshot(
        &self,
        recorder: &mut Recorder,
        (simulation, scene): (&Simulation, &Scene),
        looks: (&mut Looks, &HostImages),
    ) -> Result<Snapshot> {
        self.check_prepared()?;
        match self.held {
            Some(choice) => self.renderer.snapshot(recorder, (simulation, scene), looks, choice),
            None => Snapshot::record(&self.gpu, recorder, simulation, scene, false),
        }
    }
}
