//! One camera's picture of a system, from frame to frame.

use std::sync::Arc;

use ash::vk;

use super::auto::{self, Evidence};
use super::job::Inputs;
use super::looks::{Looks, Sight};
use super::paths::Tiled;
use super::plan::{Choice, Plan};
use super::recipe::{DebugView, Recipe};
use super::records::{Load, ViewCounters};
use super::renderer::{Draws, Renderer};
use super::target::TargetDesc;
use super::uniforms::Uniforms;
use crate::effect::SystemDesc;
use crate::error::require;
use crate::gpu::constants::BUCKETS;
use crate::gpu::{Arrival, Context, Gpu, Recorder, Reports, Stage};
use crate::kinds::Catalog;
use crate::load::Library;
use crate::simulate::{Numbering, Simulation, Snapshot};
use crate::{Camera, Draw, Result, Sort, ViewStatistics};

pub(crate) struct View {
    gpu: Arc<Gpu>,
    pub target: TargetDesc,
    /// It shows the instances that are in any of these.
    pub layers: u32,
    renderer: Renderer,
    prepared: Option<Prepared>,
    last_choice: Option<LastChoice>,
    /// The newest counts, which `auto` goes by.
    loads: Option<[Load; BUCKETS as usize]>,
    reports: Reports<ViewCounters, Outcome>,
    statistics: ViewStatistics,
}

/// A frame that has been prepared.
struct Prepared {
    frame: u64,
    draws: Draws,
    /// How the renderer's buffers hold it, if they do.
    plan: Option<Plan>,
}

/// What `auto` took last, and what it saw then.
struct LastChoice {
    choice: Choice,
    camera: Camera,
    sights: Vec<Sight>,
    covers: bool,
}

/// How a frame was sorted and drawn.
#[derive(Clone, Copy)]
struct Outcome {
    sort: Sort,
    draw: Draw,
    fused: bool,
}

impl View {
    pub fn new(context: &Context, catalog: &Catalog, desc: &SystemDesc, target: &TargetDesc) -> Result<Self> {
        let recipe = Recipe::new(&context.gpu, desc, target, DebugView::Off)?;
        Ok(Self {
            gpu: context.gpu.clone(),
            target: *target,
            layers: 1,
            renderer: Renderer::new(context, catalog, recipe, target.area)?,
            prepared: None,
            last_choice: None,
            loads: None,
            reports: Reports::new(),
            statistics: ViewStatistics::default(),
        })
    }

    pub fn debug(&self) -> DebugView {
        self.renderer.recipe.debug
    }

    pub fn set_scene_brightness(&mut self, brightest: f32) -> Result<()> {
        require!(brightest >= 0.0, "the scene's brightness must be at least 0, not {brightest}");
        self.renderer.scene_brightness = brightest;
        Ok(())
    }

    pub fn configure(
        &mut self,
        context: &Context,
        catalog: &Catalog,
        target: &TargetDesc,
        debug: DebugView,
    ) -> Result<()> {
        let recipe = Recipe::new(&self.gpu, &self.renderer.recipe.desc, target, debug)?;
        if recipe == self.renderer.recipe {
            self.renderer.reserve_area(target.area)?;
        } else {
            let scene_brightness = self.renderer.scene_brightness;
            self.renderer = Renderer::new(context, catalog, recipe, target.area)?;
            self.renderer.scene_brightness = scene_brightness;
            self.last_choice = None;
            self.loads = None;
            if let Some(prepared) = &mut self.prepared {
                prepared.plan = None;
            }
        }
        self.target = *target;
        Ok(())
    }

    pub fn statistics(&mut self, simulation: &mut Simulation) -> &ViewStatistics {
        let statistics = &mut self.statistics;
        self.reports.collect(&self.gpu, |Arrival { frame, counters, note, passes }| {
            self.loads = counters.map(|counters| counters.loads);
            let counters = counters.unwrap_or_default();
            let overflowed = counters.overflowed != 0;
            let was_tiled = note.draw == Draw::Tiled && !overflowed && self.loads.is_some();
            statistics.frame = Some(frame);
            statistics.visible = counters.visible;
            statistics.sort = if was_tiled { Sort::Bitonic } else { note.sort };
            statistics.draw = if overflowed { Draw::Quads } else { note.draw };
            statistics.fused = note.fused;
            statistics.tile_bytes_needed = Tiled::bytes_needed(&counters);
            statistics.tile_overflows += u64::from(overflowed);
            statistics.passes = passes;
        });
        if statistics.fused {
            statistics.visible = simulation.drawn();
        }
        statistics.memory_bytes = self.renderer.bytes();
        statistics
    }

    /// # Safety
    /// As for [`System::cmd_prepare`](crate::System::cmd_prepare).
    pub unsafe fn prepare(&mut self, cmd: vk::CommandBuffer, mut inputs: Inputs) -> Result<()> {
        self.statistics(inputs.simulation);
        self.prepared = None;
        let mut prepared = Prepared { frame: self.gpu.frame(), draws: Draws::default(), plan: None };
        if !self.target.is_empty() && inputs.simulation.has_run {
            let uniforms = Uniforms::new(&self.gpu, &self.renderer.recipe, self.target.area, &inputs)?;
            if inputs.library.sheets.has_uploads(&inputs.library.images) {
                let mut recorder = Recorder::new(&self.gpu, cmd, None).within(Stage::Cull);
                inputs.library.sheets.upload(&mut recorder, &inputs.library.images)?;
            }
            if self.renderer.hidden.find(inputs.simulation, &uniforms.frustum, self.layers) {
                inputs.looks.update(inputs.library)?;
                let plan = self.plan(&inputs)?;
                prepared.draws = self.record(cmd, &mut inputs, &plan, &uniforms)?;
                prepared.plan = Some(plan);
            } else {
                self.rest()?;
            }
        }
        self.prepared = Some(prepared);
        Ok(())
    }

    /// This frame's plan, with room made for it.
    fn plan(&mut self, inputs: &Inputs) -> Result<Plan> {
        let sights = inputs.looks.sights(inputs.simulation.playing(), inputs.lights);
        let covers = inputs.simulation.playing().covers;
        let is_auto = self.renderer.recipe.draw == Draw::Auto;
        let mut choice = if is_auto {
            self.choose(inputs, &sights, covers)
        } else {
            Choice::all_on(self.renderer.recipe.draw, &sights)
        };
        let mut plan = Plan::new(&self.renderer.recipe, &sights, covers, choice);
        if let Err(error) = self.renderer.reserve(&plan, self.target.area) {
            if !is_auto || choice.path == Draw::Quads {
                return Err(error);
            }
            log::debug!("auto keeps to quads: {error}");
            choice = Choice::all_on(Draw::Quads, &sights);
            plan = Plan::new(&self.renderer.recipe, &sights, covers, choice);
            self.renderer.reserve(&plan, self.target.area)?;
        }
        require!(
            !plan.reads_scene || inputs.depth.is_some(),
            "the target has scene_depth, so cmd_prepare needs it"
        );
        self.last_choice = Some(LastChoice { choice, camera: *inputs.camera, sights, covers });
        Ok(plan)
    }

    fn choose(&self, inputs: &Inputs, sights: &[Sight], covers: bool) -> Choice {
        let recipe = &self.renderer.recipe;
        if recipe.target.scene_depth && inputs.depth.is_none() {
            return Choice::all_on(Draw::Quads, sights);
        }
        // The paths round differently, and a still picture must stay as it is.
        if let Some(last) = &self.last_choice
            && inputs.simulation.stands_still
            && (last.camera == *inputs.camera && last.sights == sights && last.covers == covers)
        {
            return last.choice;
        }
        // Until there are counts: many particles are usually small ones.
        let guess =
            [Load { small: inputs.simulation.bounds().entries / sights.len() as u32, ..Load::default() };
                BUCKETS as usize];
        let evidence = Evidence {
            sights,
            covers,
            loads: self.loads.as_ref().unwrap_or(&guess),
            last: self.last_choice.as_ref().map(|last| last.choice),
            extent: recipe.extent(self.target.area),
            tile_budget: Tiled::budget(&self.gpu, &recipe.desc),
        };
        auto::choose(recipe, &evidence)
    }

    unsafe fn record(
        &mut self,
        cmd: vk::CommandBuffer,
        inputs: &mut Inputs,
        plan: &Plan,
        uniforms: &Uniforms,
    ) -> Result<Draws> {
        let may_claim = self.renderer.recipe.may_fuse && inputs.is_alone;
        let fused = may_claim && inputs.simulation.fused_step().is_some_and(|step| step.claim());
        if !fused {
            inputs.simulation.finish_fused_step(cmd, inputs.library, inputs.timed)?;
        }
        let report = self.reports.begin(&self.gpu, inputs.timed)?;
        let mut recorder = Recorder::new(&self.gpu, cmd, report.timer.as_mut());
        let (draws, sort) = match fused {
            true => (self.renderer.record_fused(&mut recorder, inputs, plan, uniforms)?, Sort::None),
            false => self.renderer.record(&mut recorder, inputs, plan, uniforms)?,
        };
        let desc = &self.renderer.recipe.desc;
        let sort = match (sort, desc.sort) {
            (Sort::None, Sort::Auto) if desc.sorts_storage() => Sort::OddEven,
            (Sort::None, of_storage) if desc.sorts_storage() => of_storage,
            _ => sort,
        };
        recorder.enter(Stage::Readback);
        report.mail.send(
            &mut recorder,
            &self.renderer.buffers.counters,
            Outcome { sort, draw: plan.path, fused },
        );
        Ok(draws)
    }

    /// A frame with nothing to draw records nothing, and is reported as empty.
    fn rest(&mut self) -> Result<()> {
        let draw = self.renderer.recipe.draw;
        let draw = if draw == Draw::Auto { Draw::Quads } else { draw };
        self.reports.begin(&self.gpu, false)?.mail.send_note(Outcome {
            sort: Sort::None,
            draw,
            fused: false,
        });
        self.renderer.rest();
        self.last_choice = None;
        Ok(())
    }

    fn check_prepared(&self) -> Result<()> {
        let is_current = self.prepared.as_ref().is_some_and(|prepared| prepared.frame == self.gpu.frame());
        require!(is_current, "call cmd_prepare for this view first, in the same frame");
        Ok(())
    }

    /// # Safety
    /// As for [`System::cmd_draw`](crate::System::cmd_draw).
    pub unsafe fn draw(&mut self, cmd: vk::CommandBuffer, simulation: &mut Simulation) -> Result<()> {
        self.check_prepared()?;
        let Some(Prepared { draws, .. }) = &mut self.prepared else { return Ok(()) };
        let fused = draws.fused.as_mut().map(|fused| fused.next_call(simulation.fused_step()));
        if !draws.calls.is_empty() || fused.is_some() {
            let mut recorder =
                Recorder::new(&self.gpu, cmd, self.reports.current_timer(&self.gpu)).within(Stage::Draw);
            for call in draws.calls.iter().chain(&fused) {
                recorder.pass(call.label).draw(call).end();
            }
        }
        Ok(())
    }

    /// A snapshot that also knows what the last `prepare` shows, and in which order.
    pub fn snapshot(
        &self,
        recorder: &mut Recorder,
        simulation: &Simulation,
        library: &Library,
        looks: &Looks,
    ) -> Result<Snapshot> {
        self.check_prepared()?;
        let Some(Prepared { draws, plan: Some(plan), .. }) = &self.prepared else {
            return simulation.snapshot(recorder, library, Some(Numbering::Merged));
        };
        if draws.fused.is_none() && plan.path != Draw::Splat {
            let mut snapshot = simulation.snapshot(recorder, library, Some(plan.numbering))?;
            self.renderer.describe_sprites(recorder, &mut snapshot, plan, simulation.bounds().slots)?;
            return Ok(snapshot);
        }
        let sights: Vec<_> = plan.sights().copied().collect();
        let apart = Plan::new(&self.renderer.recipe, &sights, false, Choice::all_on(Draw::Quads, &sights));
        let mut snapshot = simulation.snapshot(recorder, library, Some(apart.numbering))?;
        self.renderer.remake_sprites(recorder, &mut snapshot, &apart, simulation, library, looks)?;
        Ok(snapshot)
    }
}
