//! The particles on the GPU, behind one face for all sources.

use std::mem::offset_of;
use std::sync::Arc;

use glam::Vec3;

use super::fed::{Fed, FedSprite, SpriteBatch};
use super::fused::Fused;
use super::kernels::{Kernels, Passes};
use super::ledger::Ledger;
use super::pool::Pool;
use super::records::{Counters, SortKey};
use super::reorder::Reorder;
use super::scene::Scene;
use super::stateless;
use super::stream::{Stream, StreamStep};
use super::tables::{Births, Tables, Tick, WARM_STEPS};
use crate::Result;
use crate::effect::{Source, SystemDesc};
use crate::error::require;
use crate::gpu::constants::GROUP;
use crate::gpu::{Bindings, Bound, Buffer, Gpu, Groups, Next, Recorder, Stage};

/// Fixed steps in one call. Time beyond them is skipped, and counted.
const MAX_FIXED_STEPS: u32 = 256;

enum Storage {
    Pool(Box<Pool>),
    Stream(Box<Stream>),
    /// With the slots of the last step.
    Stateless(u32),
    Host(Box<Fed>),
}

pub(crate) struct Store {
    pub(super) gpu: Arc<Gpu>,
    pub desc: SystemDesc,
    storage: Storage,
    pub(super) tables: Tables,
    pub(super) counters: Buffer,
    reorder: Option<Reorder>,
    reordered_since_step: bool,
    /// The point that the stored positions count from.
    pub reference: Vec3,
    pub(super) ledger: Ledger,
    /// Time that has yet to make up a fixed step.
    unspent: f64,
    /// Whether the buffers hold a whole step. They do not before the first, or after a failed one.
    pub has_run: bool,
}

impl Storage {
    fn particles(&mut self) -> Option<&mut Buffer> {
        match self {
            Self::Pool(pool) => Some(&mut pool.particles),
            Self::Stream(stream) => Some(&mut stream.particles),
            Self::Stateless(_) | Self::Host(_) => None,
        }
    }
}

impl Store {
    pub(super) fn new(gpu: &Arc<Gpu>, desc: &SystemDesc) -> Result<Self> {
        let mut storage = match desc.source {
            Source::Pool => Storage::Pool(Box::new(Pool::new(gpu, desc.capacity)?)),
            Source::Stream => Storage::Stream(Box::new(Stream::new(gpu, desc)?)),
            Source::Host => Storage::Host(Box::new(Fed::new(gpu, desc.capacity)?)),
            Source::Stateless => Storage::Stateless(0),
        };
        Ok(Self {
            gpu: gpu.clone(),
            desc: desc.clone(),
            reorder: storage
                .particles()
                .map(|particles| Reorder::new(gpu, desc, particles))
                .transpose()?
                .flatten(),
            storage,
            tables: Tables::new(gpu)?,
            counters: Buffer::of::<Counters>(gpu, "counters", 1)?,
            reordered_since_step: false,
            ledger: Ledger::default(),
            unspent: 0.0,
            reference: Vec3::ZERO,
            has_run: false,
        })
    }

    pub(super) fn bytes(&self) -> u64 {
        let spare = if let Storage::Host(fed) = &self.storage { fed.spare_bytes() } else { 0 };
        spare
            + self.buffers().iter().map(|(_, buffer)| buffer.size).sum::<u64>()
            + self.reorder.as_ref().map_or(0, Reorder::bytes)
    }

    pub(super) fn buffers(&self) -> Vec<(&'static str, &Buffer)> {
        let own = match &self.storage {
            Storage::Pool(pool) => pool.buffers(),
            Storage::Stream(stream) => stream.buffers(),
            Storage::Host(fed) => vec![("Particles", &fed.shown)],
            Storage::Stateless(_) => Vec::new(),
        };
        own.into_iter().chain(self.tables.buffers()).chain([("CounterBuffer", &self.counters)]).collect()
    }

    /// All that `include/source.glsl` declares.
    pub fn bindings(&self) -> Bindings {
        Bindings::default().with_all(self.buffers())
    }

    /// Where the reference point will be in the next step: for a pool the origin, and otherwise near an
    /// emitter, where half precision is finest.
    pub(super) fn next_reference(&self, scene: &Scene) -> Vec3 {
        match &self.storage {
            Storage::Stream(_) => {
                Stream::follow(scene, (self.ledger.totals.clears > 0).then_some(self.reference))
                    .unwrap_or(self.reference)
            }
            _ => Vec3::ZERO,
        }
    }

    pub fn feed(&mut self, scene: &mut Scene, batches: &[SpriteBatch]) -> Result<Vec<&mut [FedSprite]>> {
        let Storage::Host(fed) = &mut self.storage else {
            return Err(crate::Error::Argument(format!(
                "feed needs a host-fed system, not source = \"{}\"",
                self.desc.source
            )));
        };
        for batch in batches {
            let emitters = scene.effects.get(batch.effect)?.emitters.len();
            require!(
                (batch.emitter as usize) < emitters,
                "a batch names emitter {}, and its effect has {emitters}",
                batch.emitter
            );
        }
        let slices = fed.lend(&self.gpu, batches)?;
        scene.fed = batches.iter().copied().filter(|batch| batch.count > 0).collect();
        Ok(slices)
    }

    /// The most slots that there can ever be.
    pub fn most_slots(&self) -> u32 {
        match self.storage {
            Storage::Stateless(_) => stateless::most_slots(self.desc.capacity),
            _ => self.desc.capacity,
        }
    }

    /// At least the GPU's `counters.slots`, known without waiting for it.
    pub fn slot_bound(&self) -> u32 {
        match self.storage {
            Storage::Pool(_) => self.ledger.slot_bound(self.desc.capacity),
            Storage::Stream(_) => self.desc.capacity,
            Storage::Host(ref fed) => fed.count,
            Storage::Stateless(slots) => slots,
        }
    }

    /// Workgroups that cover the alive list, `ROWS` entries for each invocation.
    pub fn entry_groups(&self) -> Groups {
        match self.storage {
            Storage::Pool(_) => Groups::at(&self.counters, offset_of!(Counters, entry_groups)),
            _ => Groups::covering(self.slot_bound(), GROUP * self.gpu.shapes.rows),
        }
    }

    /// The steps that `dt` comes to: how many, and how long each is.
    fn divide(&mut self, dt: f32) -> (u32, f32) {
        let Some(fixed) =
            self.desc.fixed_step.filter(|_| matches!(self.desc.source, Source::Pool | Source::Stream))
        else {
            return (1, dt);
        };
        self.unspent += f64::from(dt);
        // The allowance keeps rounding from putting a step off to the next frame.
        let steps = (self.unspent / f64::from(fixed) + 1e-3).floor();
        self.unspent -= steps * f64::from(fixed);
        self.ledger.statistics.skipped_seconds +=
            (steps - f64::from(MAX_FIXED_STEPS)).max(0.0) * f64::from(fixed);
        ((steps as u32).min(MAX_FIXED_STEPS), fixed)
    }

    /// Takes the buffer that a fused draw has written, in exchange for the one that it read.
    pub(super) fn take_drawn(&mut self, advanced: &mut Buffer) {
        self.storage.particles().into_iter().for_each(|particles| std::mem::swap(particles, advanced));
        self.ledger.totals.fused_draws += 1;
    }

    /// Returns the last step, if that is left to a fused draw.
    pub(super) fn advance(
        &mut self,
        recorder: &mut Recorder,
        scene: &mut Scene,
        dt: f32,
        reference: Vec3,
        kernels: &Kernels,
        passes: &Passes<Bound>,
    ) -> Option<StreamStep> {
        scene.remove_finished();
        scene.grant_room();
        let spawner_died = scene.spawners.bury_the_dying();
        if self.ledger.totals.clears == 0 || (spawner_died && self.desc.source == Source::Stream) {
            self.ledger.totals.clears += 1;
            match &mut self.storage {
                Storage::Pool(pool) => pool.clear(recorder, &self.counters),
                Storage::Stream(stream) => stream.clear(recorder, &self.counters),
                Storage::Stateless(_) | Storage::Host(_) => {}
            }
        }
        let mut rebase = std::mem::replace(&mut self.reference, reference) - reference;
        (self.has_run, self.reordered_since_step) = (true, false);

        let mut warm_steps = 0..WARM_STEPS;
        let (mut steps_left, seconds) = self.divide(dt);
        loop {
            let tick = match steps_left {
                _ if scene.is_warming() && warm_steps.next().is_some() => Tick::Warm,
                0 => Tick::Play { seconds: 0.0, share: 0.0 },
                _ => Tick::Play { seconds, share: 1.0 / steps_left as f32 },
            };
            let plays = matches!(tick, Tick::Play { .. });
            steps_left = steps_left.saturating_sub(plays.into());
            let is_last = plays && steps_left == 0;
            let births = self.tables.build(scene, tick, reference, &kernels.volumes);
            let (slots, batch_count) = (births.total(), births.batch_count);
            let counters = Counters { entries: slots, slots, batch_count, ..Counters::default() };
            let counters = match self.storage {
                Storage::Stateless(_) => Some(counters),
                Storage::Host(_) => Some(Counters { alive: slots, ..counters }),
                _ => None,
            };
            self.tables.upload(recorder, scene.revision, counters.map(|counters| (&self.counters, counters)));
            let undone = self.step(recorder, passes, &births, std::mem::take(&mut rebase), is_last);
            if is_last {
                return undone;
            }
        }
    }

    /// `rebase` is what the stored positions must move by.
    fn step(
        &mut self,
        recorder: &mut Recorder,
        passes: &Passes<Bound>,
        births: &Births,
        rebase: Vec3,
        is_last: bool,
    ) -> Option<StreamStep> {
        let next = Next::COMPUTE | Next::INDIRECT | if is_last { Next::COPY } else { Next::UPLOAD };
        self.ledger.request(births);
        match (&mut self.storage, passes) {
            (Storage::Pool(pool), Passes::Pool(passes)) => {
                pool.shift(recorder, passes, &self.counters, rebase);
                if self.ledger.most_alive() > self.desc.capacity.into() {
                    pool.evict(recorder, passes, &self.counters, births);
                }
                pool.step(recorder, passes, &self.counters, births, next);
            }
            (Storage::Stream(stream), Passes::Stream(passes)) => {
                let may_defer = is_last && Fused::is_possible(&self.gpu, &self.desc);
                return stream.step(recorder, passes, births, rebase, next, may_defer);
            }
            (Storage::Stateless(slots), Passes::Stateless(census)) => {
                *slots = births.total();
                // The validation layer does not miss this flush, since it takes no atomic for a write.
                recorder.pass("count the living").dispatch(census, &(), self.entry_groups()).flush(next);
            }
            (Storage::Host(fed), Passes::Host) => {
                fed.show_waiting(self.gpu.frame());
                fed.count = births.total();
            }
            _ => unreachable!("storage and kernels come from one description"),
        }
        None
    }

    /// Sorts the storage, if the settings ask for that and it has not been done since the last step.
    pub fn reorder(&mut self, recorder: &mut Recorder, by: SortKey) -> Result<()> {
        if self.reorder.is_none() || std::mem::replace(&mut self.reordered_since_step, true) {
            return Ok(());
        }
        let (bindings, count) = (self.bindings(), self.slot_bound());
        if let Storage::Stream(stream) = &mut self.storage {
            stream.counted = false;
        }
        match (&mut self.reorder, self.storage.particles()) {
            (Some(reorder), Some(particles)) => recorder
                .stage(Stage::Sort, |recorder| reorder.record(recorder, bindings, particles, by, count)),
            _ => Ok(()),
        }
    }
}
