//! One camera's picture of a system, from frame to frame.

mod meshes;

use std::sync::Arc;

use ash::vk;

use super::brightness::BRIGHTEST;
use super::chooser::{Chooser, Decision, Room};
use super::job::Inputs;
use super::looks::{Looks, Sight};
use super::meshes::MeshDraws;
use super::paths::Tiled;
use super::plan::{Cast, Choice, Ordering, Plan, SceneUse, Strips};
use super::recipe::{DebugView, Recipe, Setup};
use super::records::ViewCounters;
use super::renderer::{Draws, Renderer, SnapshotInputs};
use super::target::TargetDesc;
use super::uniforms::{Outlook, Uniforms};
use super::varyings::Budget;
use crate::effect::SystemDesc;
use crate::error::require;
use crate::gpu::{Arrival, Context, Gpu, Recorder, Reports, Stage};
use crate::kinds::{Bucket, Catalog};
use crate::load::Library;
use crate::simulate::{Numbering, Simulation, Snapshot, SortKey};
use crate::{Draw, Result, Sort, ViewStatistics};

pub(crate) struct View {
    gpu: Arc<Gpu>,
    target: TargetDesc,
    pub outlook: Outlook,
    renderer: Renderer,
    prepared: Option<PreparedFrame>,
    meshes: Option<PreparedMeshes>,
    chooser: Chooser,
    reports: Reports<ViewCounters, Outcome>,
    statistics: ViewStatistics,
}

struct PreparedFrame {
    frame: u64,
    draws: Draws,
    /// How the renderer's buffers hold it, if they do.
    plan: Option<Plan>,
    sort_key: SortKey,
}

struct PreparedMeshes {
    frame: u64,
    draws: MeshDraws,
    /// Whether a `prepare` must make the blended ones afresh, since it may have another camera or another target.
    is_stale: bool,
}

/// How a frame was sorted and drawn.
#[derive(Clone, Copy, Default)]
struct Outcome {
    sort: Sort,
    draw: Draw,
    fused: bool,
    decision: Decision,
    /// Whether the host has asked for its times.
    is_profiled: bool,
}

impl View {
    pub fn new(context: &Context, catalog: &Catalog, desc: &SystemDesc, target: &TargetDesc) -> Result<Self> {
        let setup = Setup { target: *target, debug: DebugView::Off, has_fog: false };
        let recipe = Recipe::new(&context.gpu, desc, &setup)?;
        Ok(Self {
            gpu: context.gpu.clone(),
            target: *target,
            outlook: Outlook::default(),
            renderer: Renderer::new(context, catalog, recipe, target.area)?,
            prepared: None,
            meshes: None,
            chooser: Chooser::default(),
            reports: Reports::new(),
            statistics: ViewStatistics::default(),
        })
    }

    pub fn setup(&self) -> Setup {
        Setup { target: self.target, debug: self.renderer.recipe.debug, has_fog: self.outlook.fog.is_some() }
    }

    pub fn set_scene_brightness(&mut self, brightest: f32) -> Result<()> {
        require!(brightest >= 0.0, "the scene's brightness must be at least 0, not {brightest}");
        self.renderer.scene_brightness = brightest;
        Ok(())
    }

    pub fn configure(&mut self, context: &Context, catalog: &Catalog, setup: Setup) -> Result<()> {
        let target = &setup.target;
        let recipe = Recipe::new(&self.gpu, &self.renderer.recipe.desc, &setup)?;
        if recipe == self.renderer.recipe {
            self.renderer.reserve_area(target.area)?;
            self.renderer.recipe.follow_passes(target);
        } else {
            let scene_brightness = self.renderer.scene_brightness;
            self.renderer = Renderer::new(context, catalog, recipe, target.area)?;
            self.renderer.scene_brightness = scene_brightness;
            self.chooser.start_over();
            if let Some(prepared) = &mut self.prepared {
                prepared.plan = None;
            }
        }
        if let Some(meshes) = &mut self.meshes {
            meshes.is_stale |= self.target != *target;
        }
        self.target = *target;
        Ok(())
    }

    pub fn statistics(&mut self, simulation: &mut Simulation) -> &ViewStatistics {
        let statistics = &mut self.statistics;
        self.renderer.meshes.collect();
        let meshes = &self.renderer.meshes.tally;
        self.reports.collect(&self.gpu, |Arrival { frame, counters, note, passes }| {
            self.chooser.learn(note.decision, counters.map(|counters| counters.loads), &passes);
            let counters = counters.unwrap_or_default();
            let overflowed = counters.overflowed != 0;
            statistics.frame = Some(frame);
            statistics.visible = counters.visible;
            statistics.segments = counters.segments;
            statistics.sort = note.sort;
            statistics.draw = if overflowed && note.draw == Draw::Tiled { Draw::Quads } else { note.draw };
            statistics.fused = note.fused;
            statistics.tile_bytes_needed = Tiled::bytes_needed(&counters);
            statistics.tile_overflows += u64::from(overflowed);
            statistics.passes = if note.is_profiled { passes } else { Vec::new() };
            statistics.meshes = 0;
            if meshes.frame >= Some(frame) {
                statistics.meshes = meshes.drawn;
                statistics.passes.splice(..0, meshes.passes.iter().cloned());
            }
        });
        if statistics.fused {
            statistics.visible = simulation.drawn();
        }
        statistics.meshes_dropped = meshes.dropped;
        statistics.memory_bytes = self.renderer.bytes();
        statistics
    }

    /// # Safety
    /// As for [`System::cmd_prepare`](crate::System::cmd_prepare).
    pub unsafe fn prepare(&mut self, cmd: vk::CommandBuffer, mut inputs: Inputs) -> Result<()> {
        self.statistics(inputs.simulation);
        self.prepared = None;
        let mut prepared = PreparedFrame {
            frame: self.gpu.frame(),
            draws: Draws::default(),
            plan: None,
            sort_key: SortKey::default(),
        };
        if !self.target.is_empty() && inputs.simulation.has_run {
            let uniforms = self.uniforms(&inputs)?;
            if inputs.library.sheets.has_uploads(&inputs.library.images) {
                let mut recorder = Recorder::new(&self.gpu, cmd, None).within(Stage::Cull);
                inputs.library.sheets.upload(&mut recorder, &inputs.library.images)?;
            }
            let blended = self.blended_meshes(cmd, &mut inputs, &uniforms)?;
            let mut sights = Vec::new();
            if self.renderer.hidden.find(inputs.simulation, &uniforms.frustum, self.outlook.layers) {
                inputs.looks.update(inputs.library)?;
                sights = inputs.looks.sights(inputs.simulation.playing(), uniforms.most_light);
                sights.iter_mut().for_each(|sight| self.adapt(sight));
            }
            // The tiles take no strips.
            sights.retain(|sight| {
                sight.bucket != Bucket::STRIPS || self.renderer.recipe.debug != DebugView::Tiles
            });
            if !sights.is_empty() {
                let (plan, decision) = self.plan(&inputs, sights)?;
                prepared.draws = self.record(cmd, &mut inputs, &plan, decision, &uniforms)?;
                prepared.sort_key = uniforms.sort_key;
                prepared.plan = Some(plan);
            } else {
                self.rest()?;
            }
            prepared.draws.calls.splice(..0, blended);
        }
        self.prepared = Some(prepared);
        Ok(())
    }

    fn uniforms(&mut self, inputs: &Inputs) -> Result<Uniforms> {
        let uniforms =
            Uniforms::new(&self.gpu, &self.renderer.recipe, self.target.area, &mut self.outlook, inputs)?;
        self.statistics.lights_dropped = uniforms.lights_dropped;
        Ok(uniforms)
    }

    /// Allows for what the view does to the colour of each pixel.
    fn adapt(&self, sight: &mut Sight) {
        sight.brightest = self.outlook.fog.iter().flat_map(|fog| fog.color).fold(sight.brightest, f32::max);
        if self.gpu.hooked.shade() {
            sight.brightest = BRIGHTEST;
        }
        if self.target.attachments.gamma_encoded {
            sight.brightest = sight.brightest.max(1.0);
            sight.sole_color = None;
        }
    }

    /// This frame's plan, with room made for it.
    fn plan(&mut self, inputs: &Inputs, mut sights: Vec<Sight>) -> Result<(Plan, Decision)> {
        let simulation = &inputs.simulation;
        let strips = sights.pop_if(|sight| sight.bucket == Bucket::STRIPS);
        let entries = simulation.bounds().likely_entries;
        let recipe = &self.renderer.recipe;
        let budget = Budget(self.gpu.most_varying_bytes);
        budget.trim(recipe, &mut sights, entries);
        let cast = Cast {
            sights: &sights,
            covers: simulation.playing().covers,
            entries,
            strip_points: simulation.expected_strip_points(),
            strips: strips.map(|sight| Strips { sight, store: simulation.strips() }),
        };
        let is_auto = recipe.draw == Draw::Auto;
        let mut decision = if is_auto {
            let room = Room {
                extent: recipe.extent(self.target.area),
                tile_budget: Tiled::budget(&self.gpu, &recipe.desc),
                can_time_draws: self.gpu.can_time_draws(),
            };
            let decision = self.chooser.decide(recipe, inputs, cast, room);
            budget
                .overrule(recipe, cast, decision.choice)
                .map_or(decision, |choice| Decision::of(choice, cast))
        } else {
            Decision::of(Choice::all_on(recipe.draw, &sights), cast)
        };
        let mut plan = Plan::new(recipe, cast, decision.choice);
        if let Err(error) = self.renderer.reserve(&plan, self.target.area) {
            if !is_auto || decision.choice == Choice::default() {
                return Err(error);
            }
            log::debug!("auto keeps to quads: {error}");
            decision = self.chooser.retreat(decision, cast);
            plan = Plan::new(&self.renderer.recipe, cast, decision.choice);
            self.renderer.reserve(&plan, self.target.area)?;
        }
        budget.check(&self.renderer.recipe, cast, &plan)?;
        require!(
            plan.scene == SceneUse::Nowhere || inputs.depth.is_some(),
            "the target has scene_depth, so cmd_prepare needs it"
        );
        self.chooser.remember(decision, inputs.camera, cast);
        Ok((plan, decision))
    }

    /// # Safety
    /// As for [`System::cmd_prepare`](crate::System::cmd_prepare).
    unsafe fn record(
        &mut self,
        cmd: vk::CommandBuffer,
        inputs: &mut Inputs,
        plan: &Plan,
        decision: Decision,
        uniforms: &Uniforms,
    ) -> Result<Draws> {
        let may_claim = self.renderer.recipe.may_fuse && inputs.is_alone;
        let fused = may_claim && inputs.simulation.fused_step().is_some_and(|step| step.claim());
        if !fused {
            inputs.simulation.finish_fused_step(cmd, inputs.library, inputs.timed)?;
        }
        let report = self.reports.begin(&self.gpu, inputs.timed || decision.pick.trial.is_some())?;
        let mut recorder = Recorder::new(&self.gpu, cmd, report.timer.as_mut());
        let draws = match fused {
            true => self.renderer.record_fused(&mut recorder, inputs, plan, uniforms)?,
            false => self.renderer.record(&mut recorder, inputs, plan, uniforms)?,
        };
        let recipe = &self.renderer.recipe;
        let sort = sort_of(plan, &recipe.desc);
        recorder.enter(Stage::Readback);
        report.mail.send(
            &mut recorder,
            &self.renderer.buffers.counters,
            Outcome { sort, draw: plan.path(recipe), fused, decision, is_profiled: inputs.timed },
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
            ..Outcome::default()
        });
        self.renderer.rest();
        self.chooser.forget();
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
        let Some(PreparedFrame { draws, .. }) = &mut self.prepared else { return Ok(()) };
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
        let Some(PreparedFrame { draws, plan: Some(plan), sort_key, .. }) = &self.prepared else {
            return simulation.snapshot(recorder, library, Some(Numbering::Merged));
        };
        if draws.fused.is_none() && !plan.uses_splats {
            let mut snapshot = simulation.snapshot(recorder, library, Some(plan.numbering))?;
            self.renderer.describe_sprites(recorder, &mut snapshot, plan, simulation.bounds().slots)?;
            return Ok(snapshot);
        }
        let sights: Vec<_> = plan.sights().copied().collect();
        let covers = plan.merged.is_some_and(|merged| merged.needs_order) && plan.uses_splats;
        let cast = Cast { sights: &sights, covers, ..Cast::default() };
        let stored = Plan::new(&self.renderer.recipe, cast, Choice::default());
        let mut snapshot = simulation.snapshot(recorder, library, Some(stored.numbering))?;
        self.renderer.remake_sprites(
            recorder,
            &mut snapshot,
            &stored,
            *sort_key,
            SnapshotInputs { simulation, library, looks },
        )?;
        Ok(snapshot)
    }
}

/// For the statistics.
fn sort_of(plan: &Plan, desc: &SystemDesc) -> Sort {
    match plan.ordering {
        Ordering::Kept => Sort::OddEven,
        Ordering::Radix => Sort::Radix,
        Ordering::InTiles if plan.merged.is_none_or(|merged| !merged.needs_order) => Sort::None,
        Ordering::Bitonic | Ordering::Chunks | Ordering::InTiles => Sort::Bitonic,
        Ordering::None if !desc.sorts_storage() => Sort::None,
        Ordering::None if desc.sort == Sort::Auto => Sort::OddEven,
        Ordering::None => desc.sort,
    }
}
