//! The `pool` source, after AMD's talk on compute-based GPU particles.

use std::mem::offset_of;
use std::sync::Arc;

use glam::Vec3;

use super::records::Counters;
use super::tables::Births;
use crate::Result;
use crate::gpu::constants::{GROUP, POOL_BLOCK};
use crate::gpu::{Bindings, Bound, Buffer, Constants, Gpu, Groups, Kernel, Next, Recorder, shared_struct};

shared_struct! {
    struct PoolParticle {
        position: [f32; 3],
        age: f32,
        velocity: [f32; 3],
        spawner_and_seed: u32,
    }

    struct PlanPush {
        requested: [u32; 4],
        capacity: u32,
    }

    struct EvictPush {
        requested: [u32; 4],
        capacity: u32,
    }
}

/// The pool's kernels, first as pipelines and then bound for a frame.
pub(crate) struct Passes<K> {
    plan: K,
    lists: K,
    emit: K,
    simulate: K,
    shift: K,
    /// Count, decide and kill; or none.
    evict: Vec<K>,
}

impl Passes<Arc<Kernel>> {
    pub(super) fn new(gpu: &Arc<Gpu>, constants: &Constants) -> Result<Self> {
        let kernel = |name| Kernel::compute(gpu, name, constants);
        Ok(Self {
            plan: kernel("pool_plan.comp")?,
            lists: kernel("pool_lists.comp")?,
            emit: kernel("pool_emit.comp")?,
            simulate: kernel("pool_simulate.comp")?,
            shift: kernel("pool_shift.comp")?,
            evict: Vec::new(),
        })
    }

    pub(super) fn enable_eviction(&mut self, gpu: &Arc<Gpu>) -> Result<()> {
        if self.evict.is_empty() {
            let kernel =
                |name| Kernel::compute(gpu, &format!("pool_evict.{name}.comp"), &gpu.shapes.constants());
            self.evict = ["count", "decide", "kill"].into_iter().map(kernel).collect::<Result<_>>()?;
        }
        Ok(())
    }

    pub(super) fn bind(&self, bindings: &Bindings) -> Result<Passes<Bound>> {
        Ok(Passes {
            plan: self.plan.bind(bindings)?,
            lists: self.lists.bind(bindings)?,
            emit: self.emit.bind(bindings)?,
            simulate: self.simulate.bind(bindings)?,
            shift: self.shift.bind(bindings)?,
            evict: self.evict.iter().map(|kernel| kernel.bind(bindings)).collect::<Result<_>>()?,
        })
    }
}

/// 32 B of state, 4 B in each list and a bit in the mask: 40.1 B a slot.
pub(super) struct Pool {
    capacity: u32,
    pub particles: Buffer,
    alive_list: Buffer,
    dead_list: Buffer,
    live_mask: Buffer,
    block_alive: Buffer,
    alive_before: Buffer,
    group_priorities: Buffer,
}

impl Pool {
    pub fn new(gpu: &Arc<Gpu>, capacity: u32) -> Result<Self> {
        let blocks = capacity.div_ceil(POOL_BLOCK);
        Ok(Self {
            capacity,
            particles: Buffer::of::<PoolParticle>(gpu, "particles", capacity)?,
            alive_list: Buffer::of::<u32>(gpu, "alive list", capacity)?,
            dead_list: Buffer::of::<u32>(gpu, "dead list", capacity)?,
            live_mask: Buffer::of::<u32>(gpu, "live mask", blocks * POOL_BLOCK / 32)?,
            block_alive: Buffer::of::<u32>(gpu, "alive in each block", blocks)?,
            alive_before: Buffer::of::<u32>(gpu, "alive before each block", blocks)?,
            group_priorities: Buffer::of::<[u32; 4]>(
                gpu,
                "priorities in each group",
                capacity.div_ceil(GROUP * gpu.shapes.rows),
            )?,
        })
    }

    pub fn buffers(&self) -> Vec<(&'static str, &Buffer)> {
        vec![
            ("Particles", &self.particles),
            ("AliveList", &self.alive_list),
            ("DeadList", &self.dead_list),
            ("LiveMask", &self.live_mask),
            ("BlockAlive", &self.block_alive),
            ("AliveBefore", &self.alive_before),
            ("GroupPriorities", &self.group_priorities),
        ]
    }

    pub fn clear(&self, recorder: &mut Recorder, counters: &Buffer) {
        recorder
            .pass("clear")
            .zero(counters)
            .zero(&self.live_mask)
            .zero(&self.block_alive)
            .flush(Next::COMPUTE | Next::INDIRECT);
    }

    pub fn shift(&self, recorder: &mut Recorder, passes: &Passes<Bound>, counters: &Buffer, by: Vec3) {
        if by != Vec3::ZERO {
            recorder
                .pass("shift the origin")
                .dispatch(&passes.shift, &by.to_array(), entries(counters))
                .flush(Next::COMPUTE);
        }
    }

    /// Kills unimportant particles if important births would find no room.
    pub fn evict(&self, recorder: &mut Recorder, passes: &Passes<Bound>, counters: &Buffer, births: &Births) {
        let [count, decide, kill] = passes.evict.as_slice() else { return };
        let push = EvictPush { requested: births.requested, capacity: self.capacity };
        recorder.pass("count priorities").dispatch(count, &push, entries(counters)).flush(Next::COMPUTE);
        recorder
            .pass("choose victims")
            .dispatch(decide, &push, Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT);
        recorder.pass("evict").dispatch(kill, &push, entries(counters)).flush(Next::COMPUTE);
    }

    pub fn step(
        &self,
        recorder: &mut Recorder,
        passes: &Passes<Bound>,
        counters: &Buffer,
        births: &Births,
        next: Next,
    ) {
        let &Births { requested, batch_count, .. } = births;
        recorder
            .pass("plan")
            .dispatch(&passes.plan, &PlanPush { capacity: self.capacity, requested }, Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT);
        recorder
            .pass("dead and alive lists")
            .dispatch(&passes.lists, &(), Groups::at(counters, offset_of!(Counters, list_groups)))
            .flush(Next::COMPUTE);
        if births.total() > 0 {
            let groups = Groups::at(counters, offset_of!(Counters, birth_groups));
            recorder.pass("emit").dispatch(&passes.emit, &batch_count, groups).flush(Next::COMPUTE);
        }
        recorder.pass("simulate").dispatch(&passes.simulate, &(), entries(counters)).flush(next);
    }
}

fn entries(counters: &Buffer) -> Groups {
    Groups::at(counters, offset_of!(Counters, entry_groups))
}
