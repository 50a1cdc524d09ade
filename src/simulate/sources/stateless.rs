//! The `stateless` source: instead of particles, the births that may still be alive.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::source::{Advance, ParticleSource};
use super::tally::Tally;
use crate::Result;
use crate::effect::{Source, SystemDesc};
use crate::gpu::constants::GROUP;
use crate::gpu::{Bindings, Bound, Buffer, Constants, Context, Groups, Next, Recorder, join_u64};
use crate::kinds::{Catalog, Family, MotionKind, Reading};
use crate::load::Library;
use crate::simulate::Instances;
use crate::simulate::births::Births;
use crate::simulate::clock::Tick;
use crate::simulate::demand::Demand;
use crate::simulate::emission::{Drive, Emission};
use crate::simulate::instance::{Grant, Instance, Turn};
use crate::simulate::ledger::{Bounds, Ledger};
use crate::simulate::run::Run;
use crate::simulate::tables::Tables;

pub(super) struct Stateless {
    desc: SystemDesc,
    /// Slots for each workgroup.
    group_slots: u32,
    census: Family<Reading>,
    bound: BTreeMap<Reading, Bound>,
    tally: Tally,
    /// In the last step.
    slots: u32,
}

impl Stateless {
    pub fn new(context: &Context, desc: &SystemDesc, catalog: &Catalog) -> Result<Self> {
        let compiler = context.clone();
        Ok(Self {
            desc: desc.clone(),
            group_slots: GROUP * context.gpu.shapes.rows,
            census: catalog.family(
                |kinds| kinds.readings(Source::Stateless),
                move |reading| {
                    compiler.compute(
                        &reading.shader("stateless_census", Source::Stateless),
                        &Constants::default(),
                    )
                },
            )?,
            bound: BTreeMap::new(),
            tally: Tally::new(&context.gpu)?,
            slots: 0,
        })
    }

    /// Gives each new instance as much of the capacity as it needs or is left, the most important first.
    fn grant_room(&self, instances: &mut Instances) {
        let granted: f64 =
            instances.all.values().filter_map(|instance| Some(instance.grant?.particles)).sum();
        let mut room = f64::from(self.desc.capacity) - granted;
        let mut new: Vec<_> =
            instances.all.values_mut().filter(|instance| instance.grant.is_none()).collect();
        new.sort_by_key(|instance| Reverse(instance.priority));
        for instance in new {
            let demand = demand(instance);
            let particles = demand.min(room.max(0.0));
            instance.grant =
                Some(Grant { share: if demand > 0.0 { particles / demand } else { 1.0 }, particles });
            room -= particles;
        }
    }

    /// Adds the births of one emitter that may be alive at the end of a turn, and returns whether there are any.
    fn add_window(&self, births: &mut Births, instance: &Instance, index: usize, turn: &Turn) -> bool {
        let wanted = instance.drive(index, turn);
        let granted =
            Drive { detail: wanted.detail * instance.grant.map_or(0.0, |grant| grant.share), ..wanted };
        let born = |drive| births_in(instance, index, turn, drive);
        births.dropped = births.dropped.saturating_add(born(wanted).saturating_sub(born(granted)));
        births.unseen = births.unseen.saturating_add(born(granted));
        let before = births.total();
        window(instance, index, granted, |run| {
            let room = self.desc.most_slots() - births.total();
            births.add_run(run, instance.emissions[index].spawner, instance.priority as usize, room.into());
        });
        births.total() > before
    }
}

impl ParticleSource for Stateless {
    fn buffers(&self) -> Vec<(&'static str, &Buffer)> {
        Vec::new()
    }

    fn tally(&self) -> &Tally {
        &self.tally
    }

    fn bytes(&self) -> u64 {
        self.tally.bytes()
    }

    fn bounds(&self, _: &Ledger) -> Bounds {
        Bounds::exactly(self.slots)
    }

    fn bind(&mut self, bindings: &Bindings, motions: &[MotionKind], _: &Demand) -> Result<()> {
        let wanted = [Reading::Plain, Reading::Styled]
            .into_iter()
            .filter(|&reading| !motions.is_empty() && self.census.has(reading));
        self.bound = self.census.bind_each(wanted, bindings)?;
        Ok(())
    }

    fn describe(&mut self, tables: &mut Tables, instances: &mut Instances, library: &Library, tick: Tick) {
        // A gone instance has no births in the window, and so no particles.
        instances.spawners.take_orphans();
        self.grant_room(instances);
        tables.advance(instances, library, tick, |births, instance, index, turn| {
            self.add_window(births, instance, index, turn)
        });
        for batch in &mut tables.births.batches {
            let serial = join_u64(batch.serial);
            batch.ring[0] = (batch.count() - (serial % u64::from(batch.count())) as u32) % batch.count();
        }
        self.slots = tables.births.total();
        if self.slots == 0 {
            tables.all.lists = Default::default();
            tables.playing.clear();
        }
    }

    fn advance(&mut self, recorder: &mut Recorder, tables: &mut Tables, step: &Advance) {
        let reading = Reading::of(Source::Stateless, tables.playing.has_styles);
        let Some(census) = self.bound.get(&reading) else { return };
        let pass = recorder.pass("upload tables");
        self.tally
            .upload_batched(pass, tables, &self.desc, 0)
            .flush(Next::COMPUTE | Next::INDIRECT | Next::COPY);
        let groups = Groups::covering(self.slots, self.group_slots);
        // The validation layer does not miss this flush, since it takes no atomic for a write.
        recorder.pass("count the living").dispatch(census, &(), groups).flush(step.next());
    }
}

/// The most particles that an instance has at once, on average over their random lives.
fn demand(instance: &Instance) -> f64 {
    let mut steady = 0.0;
    let mut bursts = Vec::new();
    for (index, emitter) in instance.loaded.effect.emitters.iter().enumerate() {
        let timetable = &instance.loaded.prepared[index].timetable;
        let life = f64::from(emitter.life.max);
        let rate = emitter.rate.per_second() + instance.drive(index, &Turn::still(0.0..0.0)).moving_rate;
        steady += rate * timetable.most_area_within(life.midpoint(emitter.life.min.into()));
        for volley in &timetable.volleys {
            let span = volley.span();
            bursts.push(BurstLoad {
                span: span.start..span.end + life,
                at_once: f64::from(volley.most) * volley.most_within(life),
            });
        }
    }
    let at = |time: f64| {
        bursts.iter().filter(|burst| burst.span.contains(&time)).map(|burst| burst.at_once).sum::<f64>()
    };
    steady + bursts.iter().map(|burst| at(burst.span.start)).fold(0.0, f64::max)
}

/// A burst's particles: from its start to the last one's death, so many at once.
struct BurstLoad {
    span: std::ops::Range<f64>,
    at_once: f64,
}

/// One emitter's births that may be alive now, with their times counted from now.
fn window(instance: &Instance, index: usize, drive: Drive, mut emit: impl FnMut(Run)) {
    let emitter = &instance.loaded.effect.emitters[index];
    let timetable = &instance.loaded.prepared[index].timetable;
    let life = f64::from(emitter.life.max);
    let clock = instance.clock;
    let until = clock.min(instance.stop_at);
    let mut emission = Emission::new(0, emitter.rate);
    // Runs that repeat are too many to go through from the start.
    let from = if timetable.runs_a_second > 0.0 { (clock - life).clamp(0.0, until) } else { 0.0 };
    emission.skip(timetable, &(0.0..from), drive);
    emission.advance(timetable, from..until, from, drive, |mut run| {
        run.start -= clock;
        if emitter.rate_over_time.len() > 1 {
            run.skip_before(-life);
        } else {
            // The count holds steady from frame to frame, so that the slots can be a ring.
            run.skip(run.bursts.saturating_sub((life / run.interval).ceil() as u64));
        }
        if run.bursts > 0 && run.time_of(run.bursts - 1) > -life {
            emit(run);
        }
    });
}

/// How many births one emitter has in a turn.
fn births_in(instance: &Instance, index: usize, turn: &Turn, drive: Drive) -> u64 {
    let timetable = &instance.loaded.prepared[index].timetable;
    let [from, until] = [turn.clock.start, turn.clock.end].map(|clock| clock.min(instance.stop_at));
    let mut emission = Emission::new(0, instance.loaded.effect.emitters[index].rate);
    emission.skip(timetable, &(0.0..from), drive);
    emission.pass_over(timetable, &(from..until), drive)
}
