//! One camera's picture of a system, from frame to frame.

use std::sync::Arc;

use ash::vk;

use super::records::ViewCounters;
use super::tiled::Tiled;
use super::{DebugView, Ingredients, Looks, Recipe, Renderer, TargetDesc};
use crate::effect::Lights;
use crate::error::require;
use crate::gpu::{DrawCall, Gpu, HostImages, Next, Recorder, Reports, Stage};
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
}

pub(crate) struct View {
    gpu: Arc<Gpu>,
    pub target: TargetDesc,
    renderer: Renderer,
    /// The frame that was prepared, and its draws.
    prepared: Option<(u64, Vec<DrawCall>)>,
    /// Whether the renderer's buffers hold that frame.
    holds_frame: bool,
    reports: Reports<ViewCounters, (Sort, Draw)>,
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
            holds_frame: false,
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
            (self.renderer, self.holds_frame) = (renderer, false);
        }
    }

    pub fn configure(&mut self, system: &Ingredients, target: &TargetDesc, debug: DebugView) -> Result<()> {
        let renderer = self.renderer_for(system, target, debug)?;
        self.adopt(renderer);
        self.renderer.resize(target.area)?;
        self.target = *target;
        Ok(())
    }

    pub fn statistics(&mut self) -> &ViewStatistics {
        let statistics = &mut self.statistics;
        self.reports.collect(&self.gpu, |frame, counters, (sort, draw), passes| {
            let overflowed = counters.overflowed != 0;
            statistics.frame = Some(frame);
            statistics.visible = counters.visible;
            (statistics.sort, statistics.draw) = match draw {
                Draw::Tiled if overflowed => (sort, Draw::Quads),
                Draw::Tiled => (Sort::Bitonic, draw),
                _ => (sort, draw),
            };
            statistics.tile_bytes_needed = Tiled::bytes_needed(&counters);
            statistics.tile_overflows += u64::from(overflowed);
            statistics.passes = passes;
        });
        statistics.memory_bytes = self.renderer.bytes();
        statistics
    }

    /// # Safety
    /// As for [`System::cmd_prepare`](crate::System::cmd_prepare).
    pub unsafe fn prepare(&mut self, cmd: vk::CommandBuffer, mut frame: Frame) -> Result<()> {
        self.statistics();
        (self.prepared, self.holds_frame) = (None, false);
        let mut draws = Vec::new();
        if !self.target.is_empty() && frame.simulation.store.has_run {
            let report = self.reports.begin(&self.gpu, frame.timed)?;
            let mut recorder = Recorder::new(&self.gpu, cmd, report.timer.as_mut());
            draws = self.renderer.prepare(&mut recorder, &mut frame)?;
            recorder.stage(Stage::Readback, |recorder| {
                // The validation layer cannot see the CPU read, so it does not miss this flush.
                recorder.pass("statistics").copy(&self.renderer.counters, &report.counters).flush(Next::HOST);
            });
            let Recipe { desc, sort, draw, .. } = &self.renderer.recipe;
            let storage_sort = if desc.sort == Sort::Auto { Sort::OddEven } else { desc.sort };
            report.note =
                Some((if *sort == Sort::None && desc.sorts_storage() { storage_sort } else { *sort }, *draw));
            self.holds_frame = true;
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
    pub unsafe fn draw(&mut self, cmd: vk::CommandBuffer) -> Result<()> {
        self.check_prepared()?;
        if let Some((_, draws)) = self.prepared.as_ref().filter(|(_, draws)| !draws.is_empty()) {
            Recorder::new(&self.gpu, cmd, self.reports.current_timer(&self.gpu)).stage(
                Stage::Draw,
                |recorder| {
                    draws.iter().for_each(|call| recorder.pass(call.label).draw(call).end());
                },
            );
        }
        Ok(())
    }

    pub fn snapshot(
        &self,
        recorder: &mut Recorder,
        simulation: &Simulation,
        scene: &Scene,
    ) -> Result<Snapshot> {
        self.check_prepared()?;
        match self.holds_frame {
            true => self.renderer.snapshot(recorder, simulation, scene),
            false => Snapshot::record(&self.gpu, recorder, simulation, scene, false),
        }
    }
}
