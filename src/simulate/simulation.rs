//! A frame of the simulation, from the host's step to the statistics.

use std::sync::Arc;

use ash::vk;
use glam::Vec3;

use super::ledger::Totals;
use super::records::{Counters, SortKey};
use super::{Kernels, Scene, Step, Store};
use crate::effect::{SortBy, SystemDesc};
use crate::gpu::{Bindings, Gpu, HostImages, Next, Recorder, Reports, Stage};
use crate::{Result, Statistics};

pub(crate) struct Simulation {
    pub store: Store,
    pub kernels: Kernels,
    reports: Reports<Counters, Totals>,
}

impl Simulation {
    pub fn new(gpu: &Arc<Gpu>, desc: &SystemDesc) -> Result<Self> {
        Ok(Self {
            store: Store::new(gpu, desc)?,
            kernels: Kernels::new(gpu, desc, &[], true, None)?,
            reports: Reports::new(),
        })
    }

    /// Takes in the reports that have arrived.
    pub fn statistics(&mut self) -> &mut Statistics {
        let store = &mut self.store;
        self.reports.collect(&store.gpu, |frame, counters, totals, passes| {
            store.ledger.settle(frame, counters, totals, passes)
        });
        store.ledger.statistics.memory_bytes = store.bytes() + self.kernels.volumes.bytes();
        &mut store.ledger.statistics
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
        let (gpu, store) = (self.store.gpu.clone(), &mut self.store);
        let reference = store.next_reference(scene);
        let depth_camera = step.depth.map(|depth| depth.record(reference)).transpose()?;
        let volumes = self.kernels.volumes.bind(Bindings::default(), images, step.depth.as_ref())?;
        store.has_run = false;
        store.tables.reserve(scene)?;
        let passes = self.kernels.bind(&volumes.with_all(store.buffers()))?;
        let report = self.reports.begin(&gpu, timed)?;
        store.tables.depth_camera.records = vec![depth_camera.unwrap_or_default()];

        let mut recorder = Recorder::new(&gpu, cmd, report.timer.as_mut());
        recorder.stage(Stage::Simulate, |recorder| {
            recorder.wait(Next::COMPUTE | Next::INDIRECT | Next::COPY, Next::UPLOAD | Next::COMPUTE);
            self.kernels.volumes.upload_once(recorder);
            store.advance(recorder, scene, step.dt, reference, &self.kernels, &passes);
            // The validation layer cannot see the CPU read, so it does not miss this flush.
            recorder.pass("statistics").copy(&store.counters, &report.counters).flush(Next::HOST);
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
