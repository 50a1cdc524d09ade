//! A copy of the particles for the CPU, for tools and tests.

use std::sync::Arc;

use glam::Vec3;

use super::Instances;
use crate::Result;
use crate::effect::{Axes, Blend, Effect, SystemDesc};
use crate::error::require;
use crate::gpu::constants::{NUMBERED_BY_ENTRY, NUMBERED_BY_SLOT, NUMBERED_MERGED, WIDE_GROUP};
use crate::gpu::{
    Bindings, Buffer, Constants, Context, Gpu, Groups, MemoryUse, Next, Recorder, shared_struct,
};
use crate::handle::InstanceId;
use crate::kinds::{Catalog, Family, Reading};
use crate::sort::Pair;

shared_struct! {
    struct SnapshotPush {
        first: u32,
        count: u32,
        numbering: u32,
    }

    struct Decoded {
        position: [f32; 3],
        age: f32,
        velocity: [f32; 3],
        life: f32,
        spawner: u32,
        sprite: u32,
        _end: [u32; 2],
    }
}

/// Particles in each readback buffer: 48 MiB, well within the 128 MiB that every device can bind.
const CHUNK: u32 = 1 << 20;

/// One live particle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Particle {
    /// In world space.
    pub position: [f32; 3],
    /// In the host's units a second.
    pub velocity: [f32; 3],
    /// Seconds since its birth; 0 while it settles, or is not yet born at the time that a view interpolates to.
    pub age: f32,
    /// Its whole life span.
    pub life: f32,
    /// The instance that it came from. For a host-fed sprite, a stale handle.
    pub instance: InstanceId,
    /// The name of its emitter.
    pub emitter: Arc<str>,
    /// Whether the snapshot's view draws it as a sprite. False without a view.
    pub visible: bool,
}

/// How a view numbers its sprites.
#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
pub(crate) enum Numbering {
    /// As the entries of the source, bucket by bucket.
    ByEntry = NUMBERED_BY_ENTRY,
    /// All buckets before the one that multiplies go together, in the order of their slots.
    Merged = NUMBERED_MERGED,
    BySlot = NUMBERED_BY_SLOT,
}

/// Whose a spawner is.
#[derive(Clone)]
pub(super) struct Owner {
    instance: InstanceId,
    emitter: Arc<str>,
    multiplies: bool,
}

impl Owner {
    pub fn new(instance: InstanceId, effect: &Effect, index: usize) -> Self {
        let emitter = &effect.emitters[index];
        Self {
            instance,
            emitter: emitter.name_at(index).into(),
            multiplies: emitter.blend == Blend::Multiply,
        }
    }

    pub fn of_spawners(instances: &Instances) -> Vec<Option<Self>> {
        let mut owners = vec![None; instances.spawners.count()];
        for (id, instance) in instances.all.iter() {
            for (index, emission) in instance.emissions.iter().enumerate() {
                owners[emission.spawner as usize] = Some(Self::new(id, &instance.loaded.effect, index));
            }
        }
        owners
    }
}

/// Turns any source's particles into one plain form.
pub(super) struct Decoder {
    gpu: Arc<Gpu>,
    kernels: Family<Reading>,
}

impl Decoder {
    pub fn new(context: &Context, desc: &SystemDesc, catalog: &Catalog) -> Result<Self> {
        let source = desc.source;
        let compiler = context.clone();
        let kernels = catalog.family(
            move |kinds| kinds.readings(source),
            move |reading| compiler.compute(&reading.shader("snapshot", source), &Constants::default()),
        )?;
        Ok(Self { gpu: context.gpu.clone(), kernels })
    }

    /// Returns the buffers that will hold at most `entries`.
    pub fn record(
        &self,
        recorder: &mut Recorder,
        reading: Reading,
        bindings: &Bindings,
        entries: u32,
        numbering: Numbering,
    ) -> Result<Vec<Buffer>> {
        let decode = |first: u32| {
            let count = CHUNK.min(entries - first);
            let bytes = u64::from(count) * size_of::<Decoded>() as u64;
            let chunk = Buffer::new(&self.gpu, "snapshot", bytes, MemoryUse::Readback)?;
            let kernel = self.kernels.bind(reading, &bindings.clone().with("DecodedBuffer", &chunk))?;
            let push = SnapshotPush { first, count, numbering: numbering as u32 };
            recorder
                .pass("decode particles")
                .dispatch(&kernel, &push, Groups::covering(count, WIDE_GROUP))
                .flush(Next::HOST);
            Ok(chunk)
        };
        (0..entries).step_by(CHUNK as usize).map(decode).collect()
    }
}

/// The particles as they were when [`System::cmd_snapshot`](crate::System::cmd_snapshot) was recorded.
pub struct Snapshot {
    gpu: Arc<Gpu>,
    frame: u64,
    axes: Axes,
    reference: Vec3,
    owners: Vec<Option<Owner>>,
    chunks: Vec<Buffer>,
    /// A view's footprints, whose last word is 0 for a hidden sprite.
    pub(crate) footprints: Option<Buffer>,
    /// A view's pairs.
    pub(crate) pairs: Option<Buffer>,
    /// False if they are in any order, as where the tiles have sorted copies of them.
    pub(crate) are_pairs_sorted: bool,
}

impl Snapshot {
    pub(super) fn new(
        gpu: &Arc<Gpu>,
        axes: Axes,
        reference: Vec3,
        owners: Vec<Option<Owner>>,
        chunks: Vec<Buffer>,
    ) -> Self {
        let frame = gpu.frame();
        Self {
            gpu: gpu.clone(),
            frame,
            axes,
            reference,
            owners,
            chunks,
            footprints: None,
            pairs: None,
            are_pairs_sorted: true,
        }
    }

    /// The live particles. With a view, they come in the order that `quads` would draw them, and those
    /// that it does not draw come last.
    ///
    /// Fails until [`Context::begin_frame`](crate::Context::begin_frame) has reported the snapshot's
    /// frame as completed.
    pub fn particles(&self) -> Result<Vec<Particle>> {
        require!(self.gpu.has_finished(self.frame), "frame {} of the snapshot has not completed", self.frame);
        let decoded: Vec<Decoded> = self.chunks.iter().flat_map(Buffer::read).collect();
        let footprints: Vec<[f32; 4]> = self.footprints.as_ref().map(Buffer::read).unwrap_or_default();
        // Past the pairs of this frame lie older ones, so the first mention of a sprite counts.
        let mut places = vec![None; footprints.len()];
        for (place, pair) in (0..).zip(self.pairs.as_ref().map(Buffer::read::<Pair>).unwrap_or_default()) {
            if let Some(found) = places.get_mut(pair.value as usize) {
                found.get_or_insert(if self.are_pairs_sorted { place } else { pair.key });
            }
        }

        let describe = |found: &Decoded| {
            let &Decoded { age, life, sprite, .. } = found;
            let is_alive = age >= 0.0;
            if !is_alive {
                return None;
            }
            let Owner { instance, emitter, multiplies } = self.owners.get(found.spawner as usize)?.clone()?;
            let visible = footprints.get(sprite as usize).is_some_and(|footprint| footprint[3] != 0.0);
            let position = self.axes.to_host(self.reference + Vec3::from(found.position));
            let velocity = self.axes.to_host(found.velocity);
            // Sprites that multiply are drawn first, and unsorted.
            let place = (visible && !multiplies).then(|| places[sprite as usize]);
            Some((
                (!visible, place, sprite),
                Particle { position, velocity, age, life, instance, emitter, visible },
            ))
        };
        let mut particles: Vec<_> = decoded.iter().filter_map(describe).collect();
        particles.sort_by_key(|(rank, _)| *rank);
        Ok(particles.into_iter().map(|(_, particle)| particle).collect())
    }
}
