//! Copies a frame's sprites and their order into a snapshot.

use ash::vk;

use super::Renderer;
use crate::Result;
use crate::draw::looks::Looks;
use crate::draw::plan::{Ordering, Plan};
use crate::draw::records::Footprint;
use crate::draw::sprites::SpriteBuffers;
use crate::gpu::{Buffer, MemoryUse, Next, Recorder, Stage};
use crate::load::Library;
use crate::simulate::{Simulation, Snapshot, SortKey};
use crate::sort::Pair;

/// What a snapshot's sprites are made from.
#[derive(Clone, Copy)]
pub(crate) struct SnapshotInputs<'a> {
    pub simulation: &'a Simulation,
    pub library: &'a Library,
    pub looks: &'a Looks,
}

impl Renderer {
    /// Adds to a snapshot what the last frame shows, and in which order.
    pub fn describe_sprites(
        &self,
        recorder: &mut Recorder,
        snapshot: &mut Snapshot,
        plan: &Plan,
        slots: u32,
    ) -> Result<()> {
        let slots = self.order.kept_pairs(slots).map_or(slots, |pairs| pairs.all);
        recorder.wait(Next::COMPUTE, Next::COPY);
        self.copy_sprites(recorder, snapshot, plan, &self.buffers, slots)
    }

    /// As `describe_sprites`, for a fused or splatted frame, which did not store every sprite. It runs the sprite pass
    /// again, into buffers of its own.
    pub fn remake_sprites(
        &self,
        recorder: &mut Recorder,
        snapshot: &mut Snapshot,
        plan: &Plan,
        sort_key: SortKey,
        inputs: SnapshotInputs,
    ) -> Result<()> {
        let SnapshotInputs { simulation, library, looks } = inputs;
        let slots = simulation.bounds().slots;
        let mut buffers = SpriteBuffers::new(&self.gpu, slots)?;
        buffers.reserve(plan)?;
        let bindings =
            self.bindings(recorder, simulation.drawn_bindings(), library, looks).with_all(buffers.named());
        let job = self.job(plan, bindings, sort_key, vk::Rect2D::default(), simulation);
        recorder.pass("clear").zero(&buffers.counters).flush(Next::COMPUTE);
        self.sprites.record(recorder, &job, Next::COPY)?;
        recorder.enter(Stage::Readback);
        self.copy_sprites(recorder, snapshot, plan, &buffers, slots)?;
        snapshot.are_pairs_sorted = false;
        Ok(())
    }

    fn copy_sprites(
        &self,
        recorder: &mut Recorder,
        snapshot: &mut Snapshot,
        plan: &Plan,
        from: &SpriteBuffers,
        slots: u32,
    ) -> Result<()> {
        snapshot.footprints = Some(self.download::<Footprint>(recorder, &from.footprints, slots)?);
        if plan.has_pairs() && plan.merged.is_some_and(|merged| merged.needs_order) {
            snapshot.pairs =
                Some(self.download::<Pair>(recorder, &from.pairs, slots + plan.pairs_of_strips())?);
            snapshot.are_pairs_sorted = plan.ordering != Ordering::InTiles;
        }
        Ok(())
    }

    fn download<T>(&self, recorder: &mut Recorder, from: &Buffer, count: u32) -> Result<Buffer> {
        let to = Buffer::new(
            &self.gpu,
            "snapshot",
            u64::from(count.max(1)) * size_of::<T>() as u64,
            MemoryUse::Readback,
        )?;
        recorder.pass("copy").copy(from, &to).flush(Next::HOST);
        Ok(to)
    }
}
