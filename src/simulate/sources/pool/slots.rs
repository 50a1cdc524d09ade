//! The pool's slots: who has which, the alive lists, and the passes that give them out.

use std::mem::offset_of;
use std::sync::Arc;

use glam::Vec3;

use crate::Result;
use crate::gpu::constants::{GROUP, LIST_BITS, LISTS, MOTIONS, POOL_BLOCK};
use crate::gpu::{
    Bindings, Bound, Buffer, Constants, Context, Groups, Kernel, Next, Recorder, shared_struct,
};
use crate::kinds::{ListSet, MotionKind};
use crate::simulate::records::Counters;
use crate::simulate::sources::tally::Tally;

shared_struct! {
    struct Membership {
        planes: [u32; LIST_BITS as usize],
    }

    struct Rank {
        merged: u32,
        before: u32,
    }

    struct PoolLists {
        motion_groups: [[u32; 4]; MOTIONS as usize],
        spans: [[u32; 2]; LISTS as usize],
    }

    struct PlanPush {
        requested: [u32; 4],
        capacity: u32,
        takes_children: u32,
    }

    struct ReapPush {
        seconds: f32,
        most_survivors: u32,
    }

    struct ClaimPush {
        lists: ListSet,
        batch_count: u32,
    }
}

/// The kernels that serve every kind: first as names, then as pipelines, and then bound for a frame.
pub(super) struct Passes<K> {
    shift: K,
    regroup: K,
    reap: K,
    count_priorities: K,
    choose_victims: K,
    evict: K,
    plan: K,
    pub claim: K,
    pub emit: K,
    layout: K,
    pub lists: K,
}

const SHADERS: Passes<&str> = Passes {
    shift: "pool_shift.comp",
    regroup: "pool_regroup.comp",
    reap: "pool_reap.comp",
    count_priorities: "pool_evict.count.comp",
    choose_victims: "pool_evict.decide.comp",
    evict: "pool_evict.kill.comp",
    plan: "pool_plan.comp",
    claim: "pool_claim.scheduled.comp",
    emit: "pool_emit.comp",
    layout: "pool_layout.comp",
    lists: "pool_lists.comp",
};

impl<K> Passes<K> {
    fn try_map<T>(&self, turn: impl Fn(&K) -> Result<T>) -> Result<Passes<T>> {
        Ok(Passes {
            shift: turn(&self.shift)?,
            regroup: turn(&self.regroup)?,
            reap: turn(&self.reap)?,
            count_priorities: turn(&self.count_priorities)?,
            choose_victims: turn(&self.choose_victims)?,
            evict: turn(&self.evict)?,
            plan: turn(&self.plan)?,
            claim: turn(&self.claim)?,
            emit: turn(&self.emit)?,
            layout: turn(&self.layout)?,
            lists: turn(&self.lists)?,
        })
    }
}

/// The births that want slots.
#[derive(Clone, Copy)]
pub(super) enum Asking {
    /// So many of each priority.
    Scheduled([u32; 4]),
    /// The births that the GPU has counted.
    Children,
}

pub(super) struct Slots {
    capacity: u32,
    kernels: Passes<Arc<Kernel>>,
    pub tally: Tally,
    alive_list: Buffer,
    pub dead_list: Buffer,
    live_mask: Buffer,
    memberships: Buffer,
    ranks: Buffer,
    block_alive: Buffer,
    alive_before: Buffer,
    list_blocks: Buffer,
    lists: Buffer,
    group_priorities: Buffer,
}

/// The slots with their kernels for a frame.
#[derive(Clone, Copy)]
pub(super) struct Lister<'a> {
    pub slots: &'a Slots,
    pub passes: &'a Passes<Bound>,
}

/// The words of a mask with a bit for each slot.
pub(super) fn mask_words(capacity: u32) -> u32 {
    capacity.div_ceil(POOL_BLOCK) * POOL_BLOCK / 32
}

impl Slots {
    pub fn new(context: &Context, capacity: u32) -> Result<Self> {
        let gpu = &context.gpu;
        let blocks = capacity.div_ceil(POOL_BLOCK);
        let words = mask_words(capacity);
        let groups = capacity.div_ceil(GROUP * gpu.shapes.rows);
        Ok(Self {
            capacity,
            tally: Tally::new(gpu)?,
            alive_list: Buffer::of::<u32>(gpu, "alive lists", capacity)?,
            dead_list: Buffer::of::<u32>(gpu, "dead list", capacity)?,
            live_mask: Buffer::of::<u32>(gpu, "live mask", words)?,
            memberships: Buffer::of::<Membership>(gpu, "list of each slot", words)?,
            ranks: Buffer::of::<Rank>(gpu, "ranks", words)?,
            block_alive: Buffer::of::<u32>(gpu, "alive in each block", blocks)?,
            alive_before: Buffer::of::<u32>(gpu, "alive before each block", blocks)?,
            list_blocks: Buffer::of::<[u32; LISTS as usize]>(gpu, "each block's place in the lists", blocks)?,
            lists: Buffer::of::<PoolLists>(gpu, "spans of the lists", 1)?,
            group_priorities: Buffer::of::<[u32; 4]>(gpu, "priorities in each group", groups)?,
            kernels: SHADERS.try_map(|shader| context.compute(shader, &Constants::default()))?,
        })
    }

    pub fn buffers(&self) -> [(&'static str, &Buffer); 10] {
        [
            ("AliveList", &self.alive_list),
            ("DeadList", &self.dead_list),
            ("LiveMask", &self.live_mask),
            ("Memberships", &self.memberships),
            ("Ranks", &self.ranks),
            ("BlockAlive", &self.block_alive),
            ("AliveBefore", &self.alive_before),
            ("ListBlocks", &self.list_blocks),
            ("PoolListBuffer", &self.lists),
            ("GroupPriorities", &self.group_priorities),
        ]
    }

    pub fn bind(&self, bindings: &Bindings) -> Result<Passes<Bound>> {
        self.kernels.try_map(|kernel| kernel.bind(bindings))
    }

    /// Workgroups that cover all alive lists.
    pub fn entries(&self) -> Groups {
        Groups::at(&self.tally.counters, offset_of!(Counters, entry_groups))
    }

    /// One for each block that is in use.
    pub fn blocks(&self) -> Groups {
        Groups::at(&self.tally.counters, offset_of!(Counters, list_groups))
    }

    /// An invocation for each birth that has found room.
    pub fn newborn(&self) -> Groups {
        Groups::at(&self.tally.counters, offset_of!(Counters, birth_groups))
    }

    /// The workgroups that cover the lists with one kind of motion.
    pub fn moving_as(&self, motion: MotionKind) -> Groups {
        let index = motion.index() as usize;
        Groups::at(&self.lists, offset_of!(PoolLists, motion_groups) + index * size_of::<[u32; 4]>())
    }

    pub fn clear(&self, recorder: &mut Recorder) {
        let pass = recorder.pass("clear").zero(&self.tally.counters).zero(&self.live_mask);
        pass.zero(&self.block_alive).flush(Next::COMPUTE | Next::INDIRECT | Next::UPLOAD);
    }

    fn plan_of(&self, asking: Asking) -> PlanPush {
        match asking {
            Asking::Scheduled(requested) => {
                PlanPush { requested, capacity: self.capacity, takes_children: 0 }
            }
            Asking::Children => PlanPush { requested: [0; 4], capacity: self.capacity, takes_children: 1 },
        }
    }
}

impl Lister<'_> {
    pub fn shift(self, recorder: &mut Recorder, by: Vec3) {
        let pass = recorder.pass("shift the origin");
        pass.dispatch(&self.passes.shift, &by.to_array(), self.slots.entries()).flush(Next::COMPUTE);
    }

    /// Moves the particles of these lists to those that their spawners name now.
    pub fn regroup(self, recorder: &mut Recorder, left: ListSet) {
        recorder
            .pass("regroup")
            .dispatch(&self.passes.regroup, &left, self.slots.blocks())
            .flush(Next::COMPUTE);
    }

    /// Frees the slots of the particles that a step of so many seconds will end, unless so many births fit as it is.
    pub fn reap(self, recorder: &mut Recorder, seconds: f32, births: u32) {
        let push = ReapPush { seconds, most_survivors: self.slots.capacity.saturating_sub(births) };
        recorder.pass("reap").dispatch(&self.passes.reap, &push, self.slots.entries()).flush(Next::COMPUTE);
    }

    /// Frees the slots of unimportant particles. All must be listed.
    pub fn evict(self, recorder: &mut Recorder, asking: Asking) {
        let Self { slots, passes } = self;
        let push = slots.plan_of(asking);
        recorder
            .pass("count priorities")
            .dispatch(&passes.count_priorities, &push, slots.entries())
            .flush(Next::COMPUTE);
        recorder
            .pass("choose victims")
            .dispatch(&passes.choose_victims, &push, Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT);
        recorder.pass("evict").dispatch(&passes.evict, &push, slots.entries()).flush(Next::COMPUTE);
    }

    /// Puts the slots of the births that find room into the dead list. `claim` is the kernel for such births.
    pub fn give_out(self, recorder: &mut Recorder, asking: Asking, claim: &Bound, push: ClaimPush) {
        recorder
            .pass("plan")
            .dispatch(&self.passes.plan, &self.slots.plan_of(asking), Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT);
        recorder.pass("claim slots").dispatch(claim, &push, self.slots.blocks()).flush(Next::COMPUTE);
    }

    /// It follows `give_out`, and flushes any pass since.
    pub fn lay_out(self, recorder: &mut Recorder, lists: ListSet) {
        recorder
            .pass("lay out the lists")
            .dispatch(&self.passes.layout, &lists, Groups::Count(1))
            .flush(Next::COMPUTE | Next::INDIRECT);
    }

    /// It follows `lay_out`, and flushes any pass since. `kernel` is bound to the mask of the slots to list.
    pub fn write_lists(self, recorder: &mut Recorder, kernel: &Bound, lists: ListSet, next: Next) {
        recorder.pass("alive lists").dispatch(kernel, &lists, self.slots.blocks()).flush(next);
    }

    /// Writes these alive lists afresh, with no births.
    pub fn relist(self, recorder: &mut Recorder, lists: ListSet, next: Next) {
        self.give_out(
            recorder,
            Asking::Scheduled([0; 4]),
            &self.passes.claim,
            ClaimPush { lists, batch_count: 0 },
        );
        self.lay_out(recorder, lists);
        self.write_lists(recorder, &self.passes.lists, lists, next);
    }
}
