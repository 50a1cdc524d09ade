//! Sprites that the host simulates itself, and hands over in batches.

use std::collections::VecDeque;
use std::sync::Arc;

use ash::vk;
use glam::Vec3;

use super::fed_sprite::{FedSprite, SpriteBatch};
use super::source::{Advance, ParticleSource};
use super::tally::Tally;
use crate::Result;
use crate::effect::SystemDesc;
use crate::error::require;
use crate::gpu::{Bindings, Buffer, Context, Gpu, MemoryUse, Next, Recorder};
use crate::handle::InstanceId;
use crate::kinds::{Bucket, List, MotionKind};
use crate::load::{Library, Loaded};
use crate::simulate::Instances;
use crate::simulate::clock::Tick;
use crate::simulate::demand::Demand;
use crate::simulate::ledger::{Bounds, Ledger};
use crate::simulate::playing::Presence;
use crate::simulate::records::Spawner;
use crate::simulate::run::Run;
use crate::simulate::snapshot::Owner;
use crate::simulate::tables::Tables;

/// Mapped buffers, one for each frame in flight. Each batch is a spawner.
pub(super) struct Fed {
    gpu: Arc<Gpu>,
    desc: SystemDesc,
    tally: Tally,
    /// What the last step shows.
    shown: Feed,
    count: u32,
    /// On a discrete GPU, where those would cross the bus in each pass that reads them, a copy in its own memory.
    local: Option<Buffer>,
    is_local_stale: bool,
    /// What the host has filled since.
    waiting: Option<Feed>,
    /// Each with the last frame that may read it.
    retired: VecDeque<(u64, Buffer)>,
}

struct Feed {
    sprites: Buffer,
    batches: Vec<SpriteBatch>,
}

impl Fed {
    pub fn new(context: &Context, desc: &SystemDesc) -> Result<Self> {
        let gpu = &context.gpu;
        Ok(Self {
            gpu: gpu.clone(),
            desc: desc.clone(),
            tally: Tally::new(gpu)?,
            shown: Feed { sprites: sprite_buffer(gpu, desc.capacity)?, batches: Vec::new() },
            count: 0,
            local: gpu
                .is_discrete
                .then(|| Buffer::of::<FedSprite>(gpu, "copy of the fed sprites", desc.capacity))
                .transpose()?,
            is_local_stale: false,
            waiting: None,
            retired: VecDeque::new(),
        })
    }
}

fn sprite_buffer(gpu: &Arc<Gpu>, capacity: u32) -> Result<Buffer> {
    Buffer::new(
        gpu,
        "fed sprites",
        Buffer::bytes_for::<FedSprite>(gpu, "fed sprites", capacity)?,
        MemoryUse::Upload,
    )
}

/// A batch's effect, unless that or its emitter has gone since it was fed.
fn effect_of<'a>(batch: &SpriteBatch, library: &'a Library) -> Option<&'a Loaded> {
    library
        .get(batch.effect)
        .ok()
        .map(|loaded| &**loaded)
        .filter(|loaded| (batch.emitter as usize) < loaded.numbers.len())
}

impl ParticleSource for Fed {
    fn buffers(&self) -> Vec<(&'static str, &Buffer)> {
        vec![("Particles", self.local.as_ref().unwrap_or(&self.shown.sprites))]
    }

    fn tally(&self) -> &Tally {
        &self.tally
    }

    fn bytes(&self) -> u64 {
        let buffers =
            1 + self.retired.len() + usize::from(self.waiting.is_some()) + usize::from(self.local.is_some());
        self.shown.sprites.size * buffers as u64 + self.tally.bytes()
    }

    fn bounds(&self, _: &Ledger) -> Bounds {
        Bounds::exactly(self.count)
    }

    fn reserve(&self, tables: &mut Tables) -> Result<()> {
        let batches = self.waiting.as_ref().unwrap_or(&self.shown).batches.len();
        tables.spawners.reserve(batches)?;
        tables.materials.reserve(batches)?;
        tables.batches.reserve(batches)
    }

    fn bind(&mut self, _: &Bindings, _: &[MotionKind], _: &Demand) -> Result<()> {
        Ok(())
    }

    fn describe(&mut self, tables: &mut Tables, _: &mut Instances, library: &Library, _: Tick) {
        if let Some(waiting) = self.waiting.take() {
            self.retired.push_back((self.gpu.frame(), std::mem::replace(&mut self.shown, waiting).sprites));
            self.is_local_stale = true;
        }
        let mut end = 0;
        for (spawner, batch) in self.shown.batches.iter().enumerate() {
            let count = u64::from(batch.count);
            end += count;
            let Some(loaded) = effect_of(batch, library) else { continue };
            let index = batch.emitter as usize;
            let look = library.look_of(loaded, index);
            let blend = loaded.effect.emitters[index].blend;
            let list = List { bucket: Bucket::of(look, blend), motion: MotionKind::default() };
            let emitter = loaded.numbers[index];
            tables.spawners.set(
                spawner,
                Spawner {
                    emitter,
                    scale: 1.0,
                    rotation: [0, 0, 0, i16::MAX],
                    tint: [1.0; 4],
                    list: list.index(),
                    ..Spawner::default()
                },
            );
            tables.materials.set(spawner, &loaded.effect.emitters[index], None, Vec3::ZERO);
            tables.enter(&Presence {
                list,
                motion: list.motion,
                look,
                blend,
                emitter: emitter as u16,
                // Each sprite brings a colour of its own.
                is_tinted: true,
                is_styled: false,
                trail: None,
            });
            let run = Run { bursts: 1, burst_size: count, serial: end - count, ..Run::default() };
            tables.births.add_run(run, spawner as u32, 0, count);
        }
        tables.births.gather();
        self.count = tables.births.total();
    }

    fn advance(&mut self, recorder: &mut Recorder, tables: &mut Tables, step: &Advance) {
        let mut pass = recorder.pass("upload tables");
        if let Some(local) = &self.local
            && std::mem::take(&mut self.is_local_stale)
        {
            let count: u64 = self.shown.batches.iter().map(|batch| u64::from(batch.count)).sum();
            let all = vk::BufferCopy::default().size(count * size_of::<FedSprite>() as u64);
            pass = pass.copy_regions(&self.shown.sprites, local, &[all]);
        }
        self.tally
            .upload_batched(pass, tables, &self.desc, self.count)
            .flush(step.next() | Next::COMPUTE_READ);
    }

    fn owners(&self, _: &Instances, library: &Library) -> Vec<Option<Owner>> {
        let owner = |batch: &SpriteBatch| {
            Some(Owner::new(
                InstanceId::from_bits(0),
                &effect_of(batch, library)?.effect,
                batch.emitter as usize,
            ))
        };
        self.shown.batches.iter().map(owner).collect()
    }

    fn feed(&mut self, library: &Library, batches: &[SpriteBatch]) -> Result<Vec<&mut [FedSprite]>> {
        for batch in batches {
            let emitters = library.get(batch.effect)?.numbers.len();
            require!(
                (batch.emitter as usize) < emitters,
                "a batch names emitter {}, and its effect has {emitters}",
                batch.emitter
            );
        }
        let total: u64 = batches.iter().map(|batch| u64::from(batch.count)).sum();
        let capacity = self.desc.capacity;
        require!(
            total <= capacity.into(),
            "{total} sprites are more than the system's capacity of {capacity}"
        );

        let idle = self.waiting.take().map(|waiting| waiting.sprites).or_else(|| {
            self.retired.pop_front_if(|(frame, _)| self.gpu.has_finished(*frame)).map(|(_, sprites)| sprites)
        });
        let sprites = idle.map_or_else(|| sprite_buffer(&self.gpu, capacity), Ok)?;
        let filled = batches.iter().copied().filter(|batch| batch.count > 0).collect();
        let waiting = self.waiting.insert(Feed { sprites, batches: filled });
        let mut rest: &mut [FedSprite] = bytemuck::cast_slice_mut(waiting.sprites.mapped_mut());
        Ok(batches.iter().filter_map(|batch| rest.split_off_mut(..batch.count as usize)).collect())
    }
}
