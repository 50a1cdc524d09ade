//! What the simulation asks of a source.

use glam::Vec3;

use super::fed_sprite::{FedSprite, SpriteBatch};
use super::fused::FusedStep;
use super::tally::Tally;
use crate::Result;
use crate::gpu::constants::JOINT_BYTES;
use crate::gpu::{Bindings, Buffer, Gpu, Next, Recorder};
use crate::kinds::MotionKind;
use crate::load::Library;
use crate::simulate::clock::Tick;
use crate::simulate::demand::Demand;
use crate::simulate::ledger::{Bounds, Ledger};
use crate::simulate::snapshot::Owner;
use crate::simulate::tables::Tables;
use crate::simulate::{Instances, SortKey};

/// What a source must know of a step, besides the tables.
pub(in crate::simulate) struct Advance {
    pub tick: Tick,
    /// What the stored positions must move by.
    pub rebase: Vec3,
    /// Counts the steps in which time has passed.
    pub index: u32,
    /// Whether no other of the frame has been recorded.
    pub is_first: bool,
    /// Whether the frame's statistics follow, and not another step.
    pub is_last: bool,
    /// See `Clock::lag`.
    pub lag: f32,
    /// Whether a birth might find no room.
    pub may_be_full: bool,
    /// Whether something less important than a birth might live.
    pub has_priorities: bool,
}

impl Advance {
    /// What the step's last pass flushes to. A later step of the frame may turn out to have nothing to do.
    pub fn next(&self) -> Next {
        let all = Next::COMPUTE | Next::INDIRECT | Next::COPY;
        if self.is_last { all } else { all | Next::UPLOAD }
    }
}

/// Where a source keeps the points of strips.
#[derive(Clone, Copy, Default)]
pub(crate) struct StripStore {
    pub first_trail_point: u32,
    /// There are no more points than these.
    pub trail_room: u32,
    pub ribbon_room: u32,
}

impl StripStore {
    /// The points of both kinds that a view can hold, and one dispatch covers.
    pub(super) fn most_joints(gpu: &Gpu) -> u32 {
        (gpu.limits.max_storage_buffer_range / JOINT_BYTES).min(3 << 22)
    }
}

/// A frame calls `reference_for`, `reserve` and `bind`, which may fail. Then for each step it calls `describe`, and
/// either `advance` or `rest`, which cannot.
pub(in crate::simulate) trait ParticleSource: Send + Sync {
    /// Under the names that its shaders give them.
    fn buffers(&self) -> Vec<(&'static str, &Buffer)>;
    fn tally(&self) -> &Tally;
    fn bytes(&self) -> u64;
    fn bounds(&self, ledger: &Ledger) -> Bounds;

    /// The particles that views draw, if those are not the ones that it simulates.
    fn drawn(&self) -> Option<&Buffer> {
        None
    }

    /// The point that positions will count from in the next step.
    fn reference_for(&self, _instances: &Instances, _present: Vec3) -> Vec3 {
        Vec3::ZERO
    }

    /// Makes room in the tables for what no instance accounts for.
    fn reserve(&self, _tables: &mut Tables) -> Result<()> {
        Ok(())
    }

    /// Makes room for children, reports and strips, on a source that takes them.
    fn reserve_kin(&mut self, _demand: &Demand, _ledger: &Ledger) -> Result<()> {
        Ok(())
    }

    fn strips(&self) -> StripStore {
        StripStore::default()
    }

    /// Binds its kernels for this frame, whose steps have no other kinds of motion than these.
    fn bind(&mut self, bindings: &Bindings, motions: &[MotionKind], demand: &Demand) -> Result<()>;
    /// Moves the instances' clocks, and writes the step into the tables.
    fn describe(&mut self, tables: &mut Tables, instances: &mut Instances, library: &Library, tick: Tick);
    /// Records the step, starting with the upload of the tables.
    fn advance(&mut self, recorder: &mut Recorder, tables: &mut Tables, step: &Advance);
    /// Lets a step pass in which nothing is alive.
    fn rest(&mut self) {}

    /// Sorts its storage of at most `entries`, if the settings ask for that.
    fn reorder(
        &mut self,
        _recorder: &mut Recorder,
        _bindings: Bindings,
        _by: SortKey,
        _entries: u32,
    ) -> Result<()> {
        Ok(())
    }

    /// For each spawner, whose it is.
    fn owners(&self, instances: &Instances, _library: &Library) -> Vec<Option<Owner>> {
        Owner::of_spawners(instances)
    }

    /// Memory for the host's own sprites.
    fn feed(&mut self, _library: &Library, _batches: &[SpriteBatch]) -> Result<Vec<&mut [FedSprite]>> {
        Ok(Vec::new())
    }

    /// The stages of a view's draw that read the source or its tables.
    fn draw_stages(&self) -> Next {
        Next::default()
    }

    /// The last step, if it was left to a fused draw and has not been finished.
    fn fused_step(&mut self) -> Option<&mut FusedStep> {
        None
    }

    /// Leaves the particles and the counters as that step would have by compute.
    fn finish_fused_step(&mut self, _recorder: &mut Recorder, _bindings: &Bindings) -> Result<()> {
        Ok(())
    }
}
