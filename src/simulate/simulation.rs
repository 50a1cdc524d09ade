//! A frame of the simulation, from the host's step to the statistics.

use std::sync::Arc;

use ash::vk;
use glam::Vec3;

use super::ledger::Totals;
use super::records::{Counters, SortKey};
use super::{Fused, Kernels, Scene, Step, Store, StreamStep};
use crate::effect::{SortBy, Source, SystemDesc};
use crate::gpu::{Bindings, Buffer, Gpu, HostImages, Next, Recorder, Reports, Stage};
use crate::{Result, Statistics};

pub(crate) struct Simulation {
    pub store: Store,
    pub kernels: Kernels,
    fused: Option<Fused>,
    /// Whether the last step took no time, so that the particles are where they were.
    pub stands_still: bool,
    reports: Reports<Counters, Totals>,
}

impl Simulation {
    pub fn new(gpu: &Arc<Gpu>, desc: &SystemDesc) -> Result<Self> {
        Ok(Self {
            store: Store::new(gpu, desc)?,
            kernels: Kernels::new(gpu, desc, &[], true, None)?,
            fused: Fused::is_possible(gpu, desc).then(|| Fused::new(gpu, desc.capacity)).transpose()?,
            stands_still: false,
            reports: Reports::new(),
        })
    }

    pub fn set_kernels(&mut self, kernels: Kernels) {
        let old = std::mem::replace(&mut self.kernels, kernels);
        if let Some(fused) = &mut self.fused {
            fused.keep_for_the_owed_step(old);
        }
    }

    /// Takes in the reports that have arrived.
    pub fn statistics(&mut self) -> &mut Statistics {
        let store = &mut self.store;
        self.reports.collect(&store.gpu, |frame, counters, totals, passes| {
            store.ledger.settle(frame, counters, totals, passes)
        });
        store.ledger.statistics.memory_bytes =
            store.bytes() + self.kernels.volumes.bytes() + self.fused.as_ref().map_or(0, Fused::bytes);
        &mut store.ledger.statistics
    }

    /// The sprites of the newest fused draw that has been counted.
    pub fn drawn(&mut self) -> u32 {
        self.statistics();
        self.store.ledger.drawn
    }

    /// A step that waits for a fused draw, which the caller may then record.
    pub fn claim_step(&mut self) -> Option<StreamStep> {
        self.fused.as_mut()?.claim()
    }

    /// Adds what a fused draw needs to the store's bindings.
    pub fn bind_fused(&self, bindings: Bindings, images: &HostImages) -> Result<Bindings> {
        self.kernels.volumes.bind(
            self.fused.iter().fold(bindings, |all, fused| fused.bind(all)),
            images,
            None,
        )
    }

    /// Whether the draw that claimed `step` is to do it, which it then must.
    pub fn begin_fused_draw(&mut self, step: &StreamStep) -> bool {
        self.fused.as_mut().is_some_and(|fused| fused.begin_draw(step))
    }

    /// Finishes a step that was left to a fused draw, whether or not that came.
    ///
    /// # Safety
    /// As for [`System::cmd_prepare`](crate::System::cmd_prepare).
    pub unsafe fn settle(&mut self, cmd: vk::CommandBuffer, images: &HostImages, timed: bool) -> Result<()> {
        let Some(fused) = self.fused.as_mut().filter(|fused| fused.is_owed()) else { return Ok(()) };
        let (gpu, store) = (self.store.gpu.clone(), &mut self.store);
        let report = self.reports.begin(&gpu, timed)?;
        Recorder::new(&gpu, cmd, report.timer.as_mut()).stage(Stage::Simulate, |recorder| {
            fused.settle(recorder, store, &self.kernels, images)?;
            copy_statistics(recorder, store, &report.counters);
            Result::<()>::Ok(())
        })?;
        report.note = Some(store.ledger.totals);
        Ok(())
    }

    /// # Safety
    /// As for [`System::cmd_simulate`](crate::System::cmd_simulate).
    pub unsafe fn record(
        &mut self,
        cmd: vk::CommandBuffer,
        scene: &mut Scene,
        step: &Step,
        images: &HostImages,
        timed: bool,
    ) -> Result<()> {
        // All that can fail comes before the clocks move.
        self.statistics();
        self.settle(cmd, images, timed)?;
        let (gpu, store) = (self.store.gpu.clone(), &mut self.store);
        let reference = store.next_reference(scene);
        let depth_camera = step.depth.map(|depth| depth.record(reference)).transpose()?;
        let volumes = self.kernels.volumes.bind(Bindings::default(), images, step.depth.as_ref())?;
        store.has_run = false;
        store.tables.reserve(scene)?;
        let passes = self.kernels.bind(&volumes.with_all(store.buffers()))?;
        let report = self.reports.begin(&gpu, timed)?;
        store.tables.depth_camera.records = vec![depth_camera.unwrap_or_default()];
        self.stands_still = step.dt == 0.0 && store.desc.source != Source::Host;

        let mut recorder = Recorder::new(&gpu, cmd, report.timer.as_mut());
        recorder.stage(Stage::Simulate, |recorder| {
            let draws = if self.fused.is_some() { Next::VERTEX } else { Next::default() };
            recorder.wait(Next::COMPUTE | Next::INDIRECT | Next::COPY | draws, Next::UPLOAD | Next::COMPUTE);
            self.kernels.volumes.upload_once(recorder);
            let undone = store.advance(recorder, scene, step.dt, reference, &self.kernels, &passes);
            self.fused.iter_mut().for_each(|fused| fused.hand_over(recorder, undone));
            copy_statistics(recorder, store, &report.counters);
        });
        report.note = Some(store.ledger.totals);
        if store.desc.sort_by == SortBy::Cell {
            let cells_a_metre = Vec3::from(store.desc.cell_size).recip();
            store.reorder(
                &mut recorder,
                SortKey { eye: (-reference).into(), forward: cells_a_metre.into(), ..SortKey::default() },
            )?;
        }
        Ok(())
    }
}

fn copy_statistics(recorder: &mut Recorder, store: &Store, to: &Buffer) {
    // The validation layer cannot see the CPU read, so it does not miss this flush.
    recorder.pass("statistics").copy(&store.counters, to).flush(Next::HOST);
}
