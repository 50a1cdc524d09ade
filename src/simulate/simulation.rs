//! A frame of the simulation, from the host's step to the statistics.

use std::sync::Arc;

use ash::vk;
use glam::Vec3;

use super::clock::{Clock, Tick, WARM_STEPS};
use super::events::{Event, Events};
use super::ledger::{Bounds, Ledger, Totals};
use super::records::{Counters, SortKey};
use super::snapshot::Decoder;
use super::sources::{self, Advance, FedSprite, FusedStep, ParticleSource, SpriteBatch, StripStore};
use super::tables::Tables;
use super::{CollisionDepth, Instances, Numbering, Playing, Snapshot, Step, materials};
use crate::camera::Frustum;
use crate::effect::{SortBy, Source, SystemDesc};
use crate::error::require;
use crate::gpu::{Bindings, Buffer, Context, Gpu, HostSet, Image, Next, Recorder, Reports, Sampler, Stage};
use crate::kinds::{Catalog, Reading};
use crate::load::Library;
use crate::stores::MotionMemory;
use crate::{Result, Statistics};

pub(crate) struct Simulation {
    gpu: Arc<Gpu>,
    pub instances: Instances,
    source: Box<dyn ParticleSource>,
    tables: Tables,
    clock: Clock,
    ledger: Ledger,
    reports: Reports<Counters, Totals>,
    events: Events,
    decoder: Decoder,
    /// Stands in for the scene's depth and normals in a step without them.
    blank: Image,
    exact: Sampler,
    /// Stands in for the events' memory in a frame with none.
    unreported: Buffer,
    /// For the hooks, in all that is bound from now on.
    pub host_set: Option<HostSet>,
    /// The point that the stored positions count from.
    pub reference: Vec3,
    /// The memory that the last step's tables refer to, while a fused draw or a stateless source may still need it.
    step_memory: Option<MotionMemory>,
    /// Whether the buffers hold a whole step. They do not before the first, or after a failed one.
    pub has_run: bool,
    /// Whether the last step took no time, so that the particles are where they were.
    pub stands_still: bool,
    /// The seconds that the host gave it.
    pub last_step: f32,
    is_reordered: bool,
}

impl Simulation {
    pub fn new(context: &Context, desc: &SystemDesc, catalog: &Catalog) -> Result<Self> {
        let gpu = &context.gpu;
        materials::check_source(&gpu.hooked, desc.source)?;
        Ok(Self {
            gpu: gpu.clone(),
            instances: Instances::new(desc),
            source: sources::new(context, desc, catalog)?,
            tables: Tables::new(gpu)?,
            clock: Clock::new(desc),
            ledger: Ledger::default(),
            reports: Reports::new(),
            events: Events::new(gpu, desc.event_capacity),
            decoder: Decoder::new(context, desc, catalog)?,
            blank: Image::blank(gpu, vk::ImageViewType::TYPE_2D)?,
            exact: Sampler::exact(gpu)?,
            unreported: Buffer::of::<[u32; 16]>(gpu, "no events", 1)?,
            host_set: None,
            reference: Vec3::ZERO,
            step_memory: None,
            has_run: false,
            stands_still: false,
            last_step: 0.0,
            is_reordered: false,
        })
    }

    pub fn desc(&self) -> &SystemDesc {
        &self.instances.desc
    }

    /// What the last step has left to draw.
    pub fn playing(&self) -> &Playing {
        &self.tables.playing
    }

    pub fn bounds(&self) -> Bounds {
        if self.tables.all.lists.is_empty() { Bounds::default() } else { self.source.bounds(&self.ledger) }
    }

    /// The room that the last step's strips can take. It is none for a kind that is not playing.
    pub fn strips(&self) -> StripStore {
        let store = self.source.strips();
        StripStore {
            trail_room: if self.tables.has_trails { store.trail_room } else { 0 },
            ribbon_room: if self.tables.has_ribbons { store.ribbon_room } else { 0 },
            ..store
        }
    }

    /// About the most points that the trails and ribbons have.
    pub fn expected_strip_points(&self) -> u32 {
        self.tables.demand.trail_points.saturating_add(self.tables.demand.ribbon_points)
    }

    /// About the most mesh particles that there are.
    pub fn expected_meshes(&self) -> u32 {
        self.tables.demand.meshes
    }

    pub fn counters(&self) -> &Buffer {
        &self.source.tally().counters
    }

    pub fn events(&mut self) -> impl Iterator<Item = Event> {
        self.statistics();
        let axes = self.desc().axes();
        std::iter::from_fn(move || self.events.take_oldest(axes))
    }

    pub fn shift_origin(&mut self, new_origin: Vec3) {
        self.instances.shift_origin(new_origin);
        self.events.shift_origin(new_origin);
        self.reference -= new_origin;
    }

    /// Each bucket's entries, with the dispatch that covers them.
    pub fn buckets(&self) -> &Buffer {
        &self.source.tally().buckets
    }

    /// No spawner has this number, or a higher one.
    pub fn spawner_count(&self) -> usize {
        self.tables.spawners.records().len()
    }

    /// Notes what a view of these layers sees, and tells `hide` each playing spawner that it does not.
    pub fn cull(&mut self, frustum: &Frustum, layers: u32, hide: impl FnMut(u32)) {
        self.tables.cull_list.cull(frustum, layers, hide);
    }

    /// How the last step's particles must be read.
    pub fn reading(&self) -> Reading {
        Reading::of(self.desc().source, self.tables.playing.has_styles)
    }

    /// All that `include/source.glsl` declares.
    fn bindings(&self) -> Bindings {
        Bindings::default()
            .with_host_set(self.host_set.clone())
            .with_all(self.source.buffers())
            .with_all(self.source.tally().buffers())
            .with_all(self.tables.buffers())
            .with_all(self.step_memory.as_ref().map(|memory| ("Cells", memory.cells())))
    }

    /// As `bindings`, with the particles as views draw them.
    pub fn drawn_bindings(&self) -> Bindings {
        self.bindings().with_all(self.source.drawn().map(|drawn| ("Particles", drawn)))
    }

    /// As `bindings`, with all that `simulate/advance.glsl` declares.
    fn step_bindings(
        &self,
        library: &Library,
        memory: &MotionMemory,
        depth: Option<&CollisionDepth>,
    ) -> Bindings {
        let normals =
            depth.and_then(|depth| depth.normals).map_or(self.blank.texture(), |normals| normals.texture());
        let depth = depth.map_or(self.blank.texture(), |depth| depth.depth.texture());
        let bindings = self.bindings().with_image("collision_depth", depth, &self.exact).with_image(
            "collision_normals",
            normals,
            &self.exact,
        );
        let bindings = bindings.with("Reports", self.events.buffer().unwrap_or(&self.unreported));
        library.motion_stores.bind(bindings, memory, &library.images)
    }

    pub fn feed(&mut self, library: &Library, batches: &[SpriteBatch]) -> Result<Vec<&mut [FedSprite]>> {
        let source = self.desc().source;
        require!(source == Source::Host, "feed needs a host-fed system, not source = \"{source}\"");
        self.source.feed(library, batches)
    }

    /// Takes in the reports that have arrived.
    pub fn statistics(&mut self) -> &mut Statistics {
        self.reports.collect(&self.gpu, |arrival| {
            let frame = arrival.frame;
            if let Some(count) = self.ledger.receive(arrival) {
                self.events.receive(frame, count);
            }
        });
        let statistics = &mut self.ledger.statistics;
        statistics.memory_bytes = self.source.bytes() + self.tables.bytes();
        statistics.events_dropped = self.events.dropped + self.ledger.impacts_dropped;
        statistics.skipped_seconds = self.clock.skipped_seconds;
        statistics.instances = self.instances.count() as u32;
        statistics
    }

    /// # Safety
    /// As for [`System::cmd_simulate`](crate::System::cmd_simulate).
    pub unsafe fn record(
        &mut self,
        cmd: vk::CommandBuffer,
        library: &mut Library,
        step: &Step,
        timed: bool,
    ) -> Result<()> {
        self.statistics();
        self.finish_fused_step(cmd, library, timed)?;
        let reference = self.source.reference_for(&self.instances, self.reference);
        let depth_camera =
            step.depth.map(|depth| depth.record(self.desc().axes().matrix(reference))).transpose()?;

        // All that can fail comes before the clocks move.
        self.has_run = false;
        for (id, is_seen) in self.tables.cull_list.sightings() {
            if let Ok(instance) = self.instances.all.get_mut(id) {
                instance.note_sighting(is_seen);
            }
        }
        self.tables.begin_step();
        library.begin_step();
        self.instances.remove_finished()?;
        if library.motion_stores.has_uploads(&library.images) {
            let mut recorder = Recorder::new(&self.gpu, cmd, None).within(Stage::Simulate);
            library.motion_stores.upload(
                &mut recorder,
                &library.images,
                Next::COMPUTE_READ | self.source.draw_stages(),
            )?;
        }
        let motions =
            self.tables.reserve(&mut self.instances, library, reference, self.clock.longest_step(step.dt))?;
        self.source.reserve(&mut self.tables)?;
        self.source.reserve_kin(&self.tables.demand, &self.ledger)?;
        if self.tables.demand.reports {
            self.events.reserve()?;
        }
        self.tables.depth_camera.set(0, depth_camera.unwrap_or_default());
        let memory = library.motion_stores.memory();
        self.source.bind(
            &self.step_bindings(library, &memory, step.depth.as_ref()),
            &motions,
            &self.tables.demand,
        )?;
        self.record_steps(cmd, library, step.dt, reference, timed)?;

        let is_read_later = self.source.fused_step().is_some() || self.desc().source.is_closed_form();
        self.step_memory = is_read_later.then_some(memory);
        self.stands_still = step.dt == 0.0 && self.desc().source != Source::Host;
        self.last_step = step.dt;
        self.has_run = true;
        self.is_reordered = false;
        self.sort_by_cell(cmd)
    }

    /// Records the prewarms' steps and then those that `dt` comes to, and the copy of the statistics.
    ///
    /// # Safety
    /// As for [`System::cmd_simulate`](crate::System::cmd_simulate).
    unsafe fn record_steps(
        &mut self,
        cmd: vk::CommandBuffer,
        library: &Library,
        dt: f32,
        reference: Vec3,
        timed: bool,
    ) -> Result<()> {
        let report = self.reports.begin(&self.gpu, timed)?;
        let mut timer = report.timer.as_mut();
        let draw_stages = self.source.draw_stages();
        // Only a step that has anything alive begins to record, so that an empty system records nothing.
        let mut begin_recording = || {
            let mut recorder = Recorder::new(&self.gpu, cmd, timer.take()).within(Stage::Simulate);
            recorder.wait(
                Next::COMPUTE | Next::INDIRECT | Next::COPY | draw_stages,
                Next::UPLOAD | Next::COPY | Next::COMPUTE,
            );
            recorder.initialize(&self.blank, Next::COMPUTE_READ | draw_stages);
            library.motion_stores.initialize(&mut recorder, Next::COMPUTE_READ | draw_stages);
            recorder
        };
        let mut recorder = None;
        let mut rebase = std::mem::replace(&mut self.reference, reference) - reference;
        let mut warm_steps = 0;
        let mut play_ticks = self.clock.divide(dt).into_iter();
        loop {
            let warms = warm_steps < WARM_STEPS && self.instances.is_warming();
            warm_steps += u32::from(warms);
            let Some(tick) = (if warms { Some(Tick::Warm) } else { play_ticks.next() }) else { break };
            self.tables.begin_step();
            self.source.describe(&mut self.tables, &mut self.instances, library, tick);
            self.ledger.request(&self.tables);
            if self.tables.all.lists.is_empty() {
                // A prewarm's step leaves the others out, alive or not.
                if let Tick::Play { .. } = tick {
                    self.source.rest();
                }
                continue;
            }
            let advance = Advance {
                tick,
                rebase: std::mem::take(&mut rebase),
                index: self.tables.steps,
                is_first: recorder.is_none(),
                is_last: play_ticks.len() == 0,
                lag: self.clock.lag(),
                may_be_full: self.ledger.may_be_full(self.instances.desc.capacity),
                has_priorities: self.instances.have_priorities,
            };
            self.source.advance(
                recorder.get_or_insert_with(&mut begin_recording),
                &mut self.tables,
                &advance,
            );
        }
        let totals = &mut self.ledger.totals;
        totals.strip_frames.trails += u64::from(self.tables.has_trails);
        totals.strip_frames.ribbons += u64::from(self.tables.has_ribbons);
        if recorder.is_some() && self.tables.demand.reports {
            totals.reporting_frames += 1;
            self.events.send(library, reference);
        }
        match &mut recorder {
            Some(recorder) => report.mail.send(recorder, &self.source.tally().counters, self.ledger.totals),
            None => report.mail.send_note(self.ledger.totals),
        }
        Ok(())
    }

    /// Cells need no camera, so their order is the simulation's to keep.
    ///
    /// # Safety
    /// As for [`System::cmd_simulate`](crate::System::cmd_simulate).
    unsafe fn sort_by_cell(&mut self, cmd: vk::CommandBuffer) -> Result<()> {
        if self.desc().sort_by != SortBy::Cell || self.tables.all.lists.is_empty() {
            return Ok(());
        }
        let cells_a_metre = Vec3::from(self.desc().cell_size).recip();
        let by =
            SortKey { eye: (-self.reference).into(), forward: cells_a_metre.into(), ..SortKey::default() };
        let bindings = self.bindings();
        let entries = self.bounds().entries;
        self.is_reordered = true;
        let mut recorder = Recorder::new(&self.gpu, cmd, self.reports.current_timer(&self.gpu));
        self.source.reorder(&mut recorder, bindings, by, entries)
    }

    /// Sorts the storage, if the settings ask for that and it has not been done since the last step.
    pub fn reorder(&mut self, recorder: &mut Recorder, by: SortKey) -> Result<()> {
        if std::mem::replace(&mut self.is_reordered, true) {
            return Ok(());
        }
        self.source.reorder(recorder, self.bindings(), by, self.bounds().entries)
    }

    /// The last step, if it was left to a fused draw and has not been finished.
    pub fn fused_step(&mut self) -> Option<&mut FusedStep> {
        self.source.fused_step()
    }

    /// What the draw that does that step binds.
    pub fn fused_bindings(&self, library: &Library) -> Bindings {
        self.step_bindings(
            library,
            &self.step_memory.clone().unwrap_or_else(|| library.motion_stores.memory()),
            None,
        )
    }

    /// The sprites of the newest fused draw that has been counted.
    pub fn drawn(&mut self) -> u32 {
        self.statistics();
        self.ledger.drawn
    }

    /// Finishes a step that was left to a fused draw, whether or not that came.
    ///
    /// # Safety
    /// As for [`System::cmd_prepare`](crate::System::cmd_prepare).
    pub unsafe fn finish_fused_step(
        &mut self,
        cmd: vk::CommandBuffer,
        library: &Library,
        timed: bool,
    ) -> Result<()> {
        let Some(was_drawn) = self.source.fused_step().map(|step| step.is_drawn()) else { return Ok(()) };
        let bindings = self.fused_bindings(library);
        let report = self.reports.begin(&self.gpu, timed)?;
        let mut recorder = Recorder::new(&self.gpu, cmd, report.timer.as_mut()).within(Stage::Simulate);
        self.source.finish_fused_step(&mut recorder, &bindings)?;
        self.ledger.totals.fused_draws += u64::from(was_drawn);
        report.mail.send(&mut recorder, &self.source.tally().counters, self.ledger.totals);
        self.step_memory = None;
        Ok(())
    }

    /// Records a copy of the particles: as the last step left them, or as a view draws and numbers them.
    pub fn snapshot(
        &self,
        recorder: &mut Recorder,
        library: &Library,
        view: Option<Numbering>,
    ) -> Result<Snapshot> {
        let owners = self.source.owners(&self.instances, library);
        let bindings = if view.is_some() { self.drawn_bindings() } else { self.bindings() };
        let numbering = view.unwrap_or(Numbering::Merged);
        let chunks =
            self.decoder.record(recorder, self.reading(), &bindings, self.bounds().entries, numbering)?;
        Ok(Snapshot::new(&self.gpu, self.desc().axes(), self.reference, owners, chunks))
    }
}
