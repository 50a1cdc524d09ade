//! What follows the step of a pool's watched particles: their reports, and the births of their children.
//! `shaders/simulate/kin` explains it.

use std::mem::offset_of;

use super::slots::{Asking, ClaimPush, Lister, Slots, mask_words};
use crate::Result;
use crate::gpu::constants::{TRACE_BYTES, WIDE_GROUP};
use crate::gpu::{Bindings, Buffer, Context, Groups, Next, Pass, Recorder, shared_struct};
use crate::kinds::{BoundKit, Catalog, Kinds, ListSet, MotionKind};
use crate::simulate::clock::Tick;
use crate::simulate::demand::Demand;
use crate::simulate::records::{Counters, KinCounters};
use crate::simulate::sources::contact::Contact;

shared_struct! {
    struct Lineage {
        identity: u32,
        odometer: f32,
        color: [u32; 2],
        strip: u32,
        serial: u32,
        across: u32,
        trail: u32,
    }

    struct Trace {
        position: [f32; 3],
        age: f32,
        velocity: [f32; 3],
        news: u32,
        end_velocity: [f32; 3],
        normal: u32,
    }

    struct Knot {
        position: [f32; 3],
        age: f32,
        arrival: [f32; 3],
        normal: u32,
        departure: [f32; 3],
        next: u32,
    }

    struct Litter {
        births: u32,
        broods: u32,
    }

    struct Tallied {
        litter: Litter,
        odometer: f32,
    }

    struct Brood {
        position: [f32; 3],
        time: f32,
        velocity: [f32; 3],
        first: u32,
        spawner: u32,
        count: u32,
        number: u32,
        identity: u32,
        color: [u32; 2],
        normal: u32,
        parent: u32,
    }

    struct BroodGroup {
        births: [u32; 4],
        broods: [u32; 4],
        first_birth: [u32; 4],
        first_brood: [u32; 4],
    }

    struct EventsPush {
        seconds: f32,
        seconds_left: f32,
        buckets: u32,
        has_broods: u32,
    }
}

const _: () = assert!(size_of::<Trace>() == TRACE_BYTES as usize);

/// In one round, the events that give birth; and in one step, the impacts. Each may be as many as there are slots, up
/// to this, which is a million children a second at 2 Hz.
const MOST_EVENTS: u32 = 1 << 19;
/// A few particles may bounce many times in a long step.
const FEWEST_KNOTS: u32 = 1 << 16;

/// Its buffers get their memory when an instance first needs them.
pub(super) struct KinPasses {
    capacity: u32,
    christen: BoundKit<1>,
    bury: BoundKit<1>,
    act: BoundKit<1>,
    breed: BoundKit<3>,
    emit: BoundKit<1>,
    emit_styled: BoundKit<1>,
    list_newborn: BoundKit<1>,
    has_reports: bool,
    lineages: Buffer,
    are_lineages_new: bool,
    traces: Buffer,
    knots: Buffer,
    tallies: Buffer,
    brood_groups: Buffer,
    broods: Buffer,
    newborn_mask: Buffer,
}

impl KinPasses {
    pub fn new(context: &Context, catalog: &Catalog, capacity: u32) -> Result<Self> {
        let gpu = &context.gpu;
        let one = |is_needed, shader| BoundKit::new(context, catalog, is_needed, [shader]);
        let breed = ["events.count.comp", "sum_broods.comp", "pool_claim.children.comp"];
        Ok(Self {
            capacity,
            christen: one(Kinds::has_lineages, "christen.comp")?,
            bury: one(|kinds| !kinds.watched.is_empty(), "bury.comp")?,
            act: one(|kinds| kinds.children || kinds.reports, "events.act.comp")?,
            breed: BoundKit::new(context, catalog, |kinds| kinds.children, breed)?,
            emit: one(|kinds| kinds.children, "emit_children.plain.comp")?,
            emit_styled: one(|kinds| kinds.styled_children, "emit_children.styled.comp")?,
            list_newborn: one(|kinds| kinds.children, "pool_lists.comp")?,
            has_reports: false,
            lineages: Buffer::of::<Lineage>(gpu, "lineages", 0)?,
            are_lineages_new: false,
            traces: Buffer::of::<Trace>(gpu, "traces", 0)?,
            knots: Buffer::of::<Knot>(gpu, "knots", 0)?,
            tallies: Buffer::of::<Tallied>(gpu, "children of each parent", 0)?,
            brood_groups: Buffer::of::<BroodGroup>(gpu, "broods of each group", 0)?,
            broods: Buffer::of::<Brood>(gpu, "broods", 0)?,
            newborn_mask: Buffer::of::<u32>(gpu, "newborn mask", 0)?,
        })
    }

    pub fn buffers(&self) -> [(&'static str, &Buffer); 7] {
        [
            ("Lineages", &self.lineages),
            ("Traces", &self.traces),
            ("Knots", &self.knots),
            ("Tallies", &self.tallies),
            ("BroodGroups", &self.brood_groups),
            ("Broods", &self.broods),
            ("NewbornMask", &self.newborn_mask),
        ]
    }

    pub fn reserve(&mut self, demand: &Demand) -> Result<()> {
        let capacity = self.capacity;
        if demand.has_lineages() {
            let size = self.lineages.size;
            self.lineages.reserve::<Lineage>(capacity.max(2))?;
            self.are_lineages_new |= self.lineages.size != size;
        }
        if !demand.watched.is_empty() {
            self.traces.reserve::<Trace>(capacity)?;
        }
        if Contact::kind_for(demand.watched.iter()).is_some() {
            self.knots.reserve::<Knot>(capacity.clamp(FEWEST_KNOTS, MOST_EVENTS))?;
        }
        if demand.children > 0 {
            self.tallies.reserve::<Tallied>(capacity)?;
            self.brood_groups.reserve::<BroodGroup>(capacity.div_ceil(WIDE_GROUP))?;
            self.broods.reserve::<Brood>(capacity.min(MOST_EVENTS))?;
            self.newborn_mask.reserve::<u32>(mask_words(capacity))?;
        }
        Ok(())
    }

    pub fn bind(&mut self, bindings: &Bindings, demand: &Demand) -> Result<()> {
        let has_children = demand.children > 0;
        self.has_reports = demand.reports;
        self.christen.bind_if(demand.has_lineages(), bindings)?;
        self.bury.bind_if(!demand.watched.is_empty(), bindings)?;
        self.act.bind_if(has_children || demand.reports, bindings)?;
        self.breed.bind_if(has_children, bindings)?;
        self.emit.bind_if(has_children, bindings)?;
        self.emit_styled.bind_if(has_children && self.emit_styled.is_compiled(), bindings)?;
        let of_newborn = has_children.then(|| bindings.clone().with("LiveMask", &self.newborn_mask));
        self.list_newborn.bind_if(has_children, of_newborn.as_ref().unwrap_or(bindings))
    }

    /// Adds to a step's upload what starts afresh with it, and with the frame if it `is_first`.
    pub fn reset<'r, 'a>(&mut self, mut pass: Pass<'r, 'a>, slots: &Slots, is_first: bool) -> Pass<'r, 'a> {
        // An edit can give a lineage to particles that were born with none.
        if std::mem::take(&mut self.are_lineages_new) {
            pass = pass.zero(&self.lineages);
        }
        if self.bury.get().is_none() {
            return pass;
        }
        const _: () = assert!(offset_of!(KinCounters, reports) == offset_of!(KinCounters, knots) + 4);
        let zeros: &[u32] = if is_first { &[0; 2] } else { &[0] };
        pass.update(&slots.tally.counters, offset_of!(Counters, kin.knots), zeros)
    }

    /// Gives the step's own births their lineages. It shares the flush of the next pass.
    pub fn christen(&self, recorder: &mut Recorder, slots: &Slots, batch_count: u32) {
        if let Some([christen]) = self.christen.get() {
            recorder.pass("lineages").dispatch(christen, &batch_count, slots.newborn()).end();
        }
    }

    /// Acts on the events of the watched particles in these lists, which have just been stepped. If a round of children
    /// is to follow, it writes their broods.
    pub fn act_on_events(
        &self,
        recorder: &mut Recorder,
        slots: &Slots,
        lists: ListSet,
        tick: Tick,
        breeds: bool,
        next: Next,
    ) {
        let watched = slots.moving_as(MotionKind::WATCHED);
        let push = EventsPush {
            seconds: tick.seconds(),
            seconds_left: tick.seconds_left(),
            buckets: lists.buckets_with(MotionKind::WATCHED).bits(),
            has_broods: breeds.into(),
        };
        if !breeds
            && !self.has_reports
            && let Some([bury]) = self.bury.get()
        {
            recorder.pass("bury").dispatch(bury, &push.buckets, watched).flush(next);
            return;
        }
        let Some([act]) = self.act.get() else { return };
        if breeds && let Some([count, sum, _]) = self.breed.get() {
            recorder
                .pass("count children")
                .dispatch(count, &push, watched)
                .flush(Next::COMPUTE | Next::INDIRECT);
            recorder.pass("sum broods").dispatch(sum, &(), Groups::Count(1)).flush(Next::COMPUTE);
        }
        // The validation layer cannot see the host read the reports.
        recorder.pass("events").dispatch(act, &push, watched).flush(next | Next::HOST);
    }

    /// Gives birth to the broods, and lists those children alone. They are in these lists.
    pub fn give_birth(
        &self,
        recorder: &mut Recorder,
        lister: Lister,
        lists: ListSet,
        tick: Tick,
        has_styles: bool,
    ) {
        let emit = if has_styles { self.emit_styled.get() } else { self.emit.get() };
        let (Some([_, _, claim]), Some([emit]), Some([list])) =
            (self.breed.get(), emit, self.list_newborn.get())
        else {
            return;
        };
        lister.give_out(recorder, Asking::Children, claim, ClaimPush { lists, batch_count: 0 });
        recorder.pass("emit children").dispatch(emit, &tick.seconds_left(), lister.slots.newborn()).end();
        lister.lay_out(recorder, lists);
        lister.write_lists(recorder, list, lists, Next::COMPUTE);
    }
}
