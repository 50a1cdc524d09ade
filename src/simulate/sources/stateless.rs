//! The `stateless` source: instead of particles, the births that may still be alive.

use std::cmp::Reverse;
use std::sync::Arc;

use super::source::{Advance, ParticleSource};
use super::tally::Tally;
use crate::Result;
use crate::effect::{Effect, Emitter, Rate, SystemDesc};
use crate::gpu::constants::GROUP;
use crate::gpu::{Bindings, Bound, Buffer, Constants, Context, Groups, Kernel, Next, Recorder};
use crate::kinds::MotionKind;
use crate::load::Library;
use crate::simulate::Instances;
use crate::simulate::births::Births;
use crate::simulate::clock::Tick;
use crate::simulate::emission::{Emission, Run};
use crate::simulate::instance::{Grant, Instance, Turn};
use crate::simulate::ledger::{Bounds, Ledger};
use crate::simulate::tables::Tables;

pub(super) struct Stateless {
    desc: SystemDesc,
    /// Slots for each workgroup.
    group_slots: u32,
    census: Arc<Kernel>,
    bound: Option<Bound>,
    tally: Tally,
    /// In the last step.
    slots: u32,
}

impl Stateless {
    pub fn new(context: &Context, desc: &SystemDesc) -> Result<Self> {
        Ok(Self {
            desc: desc.clone(),
            group_slots: GROUP * context.gpu.shapes.rows,
            census: context.compute("stateless_census.stateless.comp", &Constants::default())?,
            bound: None,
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
            let demand = demand(&instance.effect.effect);
            let particles = demand.min(room.max(0.0));
            instance.grant =
                Some(Grant { share: if demand > 0.0 { particles / demand } else { 1.0 }, particles });
            room -= particles;
        }
    }

    /// Adds the births of one emitter that may be alive at the end of a turn, and returns whether there are any.
    fn add_window(&self, births: &mut Births, instance: &Instance, index: usize, turn: &Turn) -> bool {
        let emitter = &instance.effect.effect.emitters[index];
        let [from, until] = [turn.clock.start, turn.clock.end].map(|clock| clock.min(instance.stop_at));
        let wanted = f64::from(instance.detail);
        let granted = wanted * instance.grant.map_or(0.0, |grant| grant.share);
        let born = |detail| births_before(emitter, until, detail) - births_before(emitter, from, detail);
        births.dropped = births.dropped.saturating_add(born(wanted).saturating_sub(born(granted)));
        births.unseen = births.unseen.saturating_add(born(granted));
        let before = births.total();
        window(emitter, turn.clock.end, until, granted, |run| {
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

    fn bind(&mut self, bindings: &Bindings, motions: &[MotionKind]) -> Result<()> {
        self.bound = (!motions.is_empty()).then(|| self.census.bind(bindings)).transpose()?;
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
            let serial = u64::from(batch.serial[0]) | u64::from(batch.serial[1]) << 32;
            batch.ring[0] = (batch.count() - (serial % u64::from(batch.count())) as u32) % batch.count();
        }
        self.slots = tables.births.total();
        if self.slots == 0 {
            tables.lists = Default::default();
            tables.playing.clear();
        }
    }

    fn advance(&mut self, recorder: &mut Recorder, tables: &mut Tables, step: &Advance) {
        let Some(census) = &self.bound else { return };
        let pass = recorder.pass("upload tables");
        self.tally
            .upload_batched(pass, tables, &self.desc, 0)
            .flush(Next::COMPUTE | Next::INDIRECT | Next::COPY);
        let groups = Groups::covering(self.slots, self.group_slots);
        // The validation layer does not miss this flush, since it takes no atomic for a write.
        recorder.pass("count the living").dispatch(census, &(), groups).flush(step.next());
    }
}

/// The most particles that an effect has at once, on average over their random lives.
fn demand(effect: &Effect) -> f64 {
    let steady = |emitter: &Emitter| match emitter.rate {
        Rate::PerSecond(rate) => f64::from(rate) * f64::from(emitter.life.min + emitter.life.max) / 2.0,
        Rate::Fill => 0.0,
    };
    let mut bursts = Vec::new();
    for emitter in &effect.emitters {
        let life = f64::from(emitter.life.max);
        for burst in &emitter.bursts {
            let every = burst.every.map_or(life, f64::from);
            let times =
                if burst.every.is_some() { burst.times.map_or(f64::INFINITY, f64::from) } else { 1.0 };
            let start = f64::from(burst.time);
            let at_once = f64::from(burst.count) * (life / every).ceil().min(times);
            bursts.push(BurstLoad { span: start..start + (times - 1.0) * every + life, at_once });
        }
    }
    let at = |time: f64| {
        bursts.iter().filter(|burst| burst.span.contains(&time)).map(|burst| burst.at_once).sum::<f64>()
    };
    effect.emitters.iter().map(steady).sum::<f64>()
        + bursts.iter().map(|burst| at(burst.span.start)).fold(0.0, f64::max)
}

/// A burst's particles: from its start to the last one's death, so many at once.
struct BurstLoad {
    span: std::ops::Range<f64>,
    at_once: f64,
}

/// The births up to `until` that may be alive at `clock`, with their times counted from then.
fn window(emitter: &Emitter, clock: f64, until: f64, detail: f64, mut emit: impl FnMut(Run)) {
    let life = f64::from(emitter.life.max);
    Emission::new(0, emitter.rate).advance(emitter, 0.0..until, detail, |mut run| {
        run.start -= clock;
        // The count holds steady from frame to frame, so that the slots can be a ring.
        run.skip(run.bursts.saturating_sub((life / run.interval).ceil() as u64));
        if run.bursts > 0 && run.start + (run.bursts - 1) as f64 * run.interval > -life {
            emit(run);
        }
    });
}

/// The births before `until`.
fn births_before(emitter: &Emitter, until: f64, detail: f64) -> u64 {
    let mut count = 0_u64;
    Emission::new(0, emitter.rate)
        .advance(emitter, 0.0..until, detail, |run| count = count.saturating_add(run.count()));
    count
}
