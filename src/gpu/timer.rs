//! The time of each pass.

use std::fmt::{self, Display};
use std::sync::Arc;

use ash::vk;

use super::Gpu;
use super::owned::Owned;
use crate::Result;

/// A part of the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Births, motion and deaths.
    Simulate,
    /// From particles to the sprites and sort keys of one view.
    Cull,
    /// Ordering the sprites.
    Sort,
    /// Turning sprites into pixels.
    Draw,
    /// Copies for the CPU to read.
    Readback,
}

impl Stage {
    pub(super) fn color(self) -> [f32; 4] {
        match self {
            Self::Simulate => [0.95, 0.55, 0.2, 1.0],
            Self::Cull => [0.9, 0.8, 0.3, 1.0],
            Self::Sort => [0.4, 0.8, 0.45, 1.0],
            Self::Draw => [0.35, 0.65, 0.95, 1.0],
            Self::Readback => [0.7, 0.7, 0.7, 1.0],
        }
    }
}

impl Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// How long the GPU took for one pass.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PassTime {
    /// The part of the frame that it belongs to.
    pub stage: Stage,
    /// Its label, as a frame debugger shows it.
    pub label: String,
    /// From the end of the pass before, whose flush it includes, to the end of this one. A driver that rasterizes a
    /// render pass only when it ends, as tilers do, gives the draws in the host's pass too little; time that pass too.
    pub milliseconds: f64,
}

/// A full odd-even sort of the largest system takes 300 passes, and a prewarm 900. Any that do not fit
/// go untimed.
const QUERIES: u32 = 1024;

pub(crate) struct Timer {
    pool: Owned<vk::QueryPool>,
    /// What each timestamp is for.
    marks: Vec<Mark>,
}

enum Mark {
    /// A run of passes starts.
    Start,
    /// Nothing. Lavapipe takes a timestamp only with the draws that follow it, unless another comes first.
    Spacer,
    End(Stage, String),
}

impl Timer {
    pub(super) fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        let info =
            vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::TIMESTAMP).query_count(QUERIES);
        let pool = Owned::new(gpu, "timestamps", unsafe { gpu.device.create_query_pool(&info, None) })?;
        Ok(Self { pool, marks: Vec::new() })
    }

    /// # Safety
    /// `cmd` must be recording, and for the first start outside a render pass.
    pub(super) unsafe fn start(&mut self, cmd: vk::CommandBuffer) {
        if self.marks.is_empty() {
            self.pool.gpu.device.cmd_reset_query_pool(cmd, self.pool.handle, 0, QUERIES);
        }
        self.mark(cmd, Mark::Start);
        self.mark(cmd, Mark::Spacer);
    }

    /// # Safety
    /// `cmd` must be recording, and the timer must have been started.
    pub(super) unsafe fn lap(&mut self, cmd: vk::CommandBuffer, stage: Stage, label: String) {
        self.mark(cmd, Mark::End(stage, label));
    }

    /// # Safety
    /// `cmd` must be recording, after the reset that the first `start` records.
    unsafe fn mark(&mut self, cmd: vk::CommandBuffer, mark: Mark) {
        let query = self.marks.len() as u32;
        if query < QUERIES {
            let write = self.pool.gpu.synchronization.cmd_write_timestamp2_khr;
            write(cmd, vk::PipelineStageFlags2::BOTTOM_OF_PIPE, self.pool.handle, query);
            self.marks.push(mark);
        }
    }

    pub(super) fn take_times(&mut self) -> Vec<PassTime> {
        let gpu = &self.pool.gpu;
        let marks = std::mem::take(&mut self.marks);
        let mut ticks = vec![0_u64; marks.len()];
        let flags = vk::QueryResultFlags::TYPE_64;
        if marks.is_empty()
            || unsafe { gpu.device.get_query_pool_results(self.pool.handle, 0, &mut ticks, flags) }.is_err()
        {
            return Vec::new();
        }
        let mask = u64::MAX >> (64 - gpu.timestamp_bits);
        let mut times = Vec::new();
        let mut last = 0;
        for (mark, now) in marks.into_iter().zip(ticks) {
            match mark {
                Mark::Start => {}
                Mark::Spacer => continue,
                Mark::End(stage, label) => {
                    let nanoseconds =
                        (now.wrapping_sub(last) & mask) as f64 * f64::from(gpu.limits.timestamp_period);
                    times.push(PassTime { stage, label, milliseconds: nanoseconds / 1e6 });
                }
            }
            last = now;
        }
        times
    }
}
