//! Counters and timestamps that come back from the GPU a few frames late, and never block.

use std::collections::VecDeque;
use std::marker::PhantomData;
use std::sync::Arc;

use bytemuck::Pod;

use super::timer::Timer;
use super::{Buffer, Gpu, MemoryUse, Next, PassTime, Recorder};
use crate::Result;

/// Where one call's counters and timestamps land.
pub(crate) struct Report<N> {
    frame: u64,
    pub timer: Option<Timer>,
    /// It waits here through the frames that are not timed.
    idle_timer: Option<Timer>,
    pub mail: Mail<N>,
}

/// What a call sends to the CPU of a later frame. A call that fails sends nothing.
pub(crate) struct Mail<N> {
    counters: Buffer,
    has_counters: bool,
    note: Option<N>,
}

impl<N> Mail<N> {
    /// Records a copy of the GPU's counters, and sends them with a note from the CPU. A pass whose flush has
    /// been put off must not have written them.
    pub fn send(&mut self, recorder: &mut Recorder, counters: &Buffer, note: N) {
        // The validation layer cannot see the CPU read, so it does not miss this flush.
        recorder.pass_alongside("statistics").copy(counters, &self.counters).flush(Next::HOST);
        self.has_counters = true;
        self.note = Some(note);
    }

    /// Sends a note alone, for a call that gave the GPU nothing to count.
    pub fn send_note(&mut self, note: N) {
        self.has_counters = false;
        self.note = Some(note);
    }
}

/// A report whose frame has finished.
pub(crate) struct Arrival<C, N> {
    pub frame: u64,
    pub counters: Option<C>,
    pub note: N,
    pub passes: Vec<PassTime>,
}

/// The reports in flight, with counters of type `C` and notes of type `N`.
pub(crate) struct Reports<C, N> {
    in_flight: VecDeque<Report<N>>,
    spare: Vec<Report<N>>,
    counters: PhantomData<C>,
}

impl<C: Pod, N> Reports<C, N> {
    pub fn new() -> Self {
        Self { in_flight: VecDeque::new(), spare: Vec::new(), counters: PhantomData }
    }

    /// Hands over each report that has arrived, oldest first.
    pub fn collect(&mut self, gpu: &Gpu, mut arrived: impl FnMut(Arrival<C, N>)) {
        let finished = self.in_flight.iter().take_while(|report| gpu.has_finished(report.frame)).count();
        for mut report in self.in_flight.drain(..finished) {
            let passes = report.timer.as_mut().map(Timer::take_times).unwrap_or_default();
            if let Some(note) = report.mail.note.take() {
                let counters = report.mail.has_counters.then(|| report.mail.counters.read()[0]);
                arrived(Arrival { frame: report.frame, counters, note, passes });
            }
            self.spare.push(report);
        }
    }

    pub fn begin(&mut self, gpu: &Arc<Gpu>, timed: bool) -> Result<&mut Report<N>> {
        let mut report = match self.spare.pop() {
            Some(report) => report,
            None => {
                let counters = Buffer::new(gpu, "statistics", size_of::<C>() as u64, MemoryUse::Readback)?;
                let mail = Mail { counters, has_counters: false, note: None };
                Report { frame: 0, timer: None, idle_timer: None, mail }
            }
        };
        report.frame = gpu.frame();
        report.idle_timer = report.timer.take().or(report.idle_timer);
        if timed && gpu.has_timestamps() {
            report.timer = Some(report.idle_timer.take().map_or_else(|| Timer::new(gpu), Ok)?);
        }
        let index = self.in_flight.len();
        self.in_flight.push_back(report);
        Ok(&mut self.in_flight[index])
    }

    /// The timer of the report that this frame began last.
    pub fn current_timer(&mut self, gpu: &Gpu) -> Option<&mut Timer> {
        self.in_flight.back_mut().filter(|report| report.frame == gpu.frame())?.timer.as_mut()
    }
}
