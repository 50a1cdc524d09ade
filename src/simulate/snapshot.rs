//! A copy of the particles for the CPU, for tools and tests.

use std::sync::Arc;

use glam::Vec3;

use super::{Scene, Simulation};
use crate::Result;
use crate::error::require;
use crate::gpu::constants::WIDE_GROUP;
use crate::gpu::{Buffer, Gpu, Groups, Kernel, MemoryUse, Next, Recorder, shared_struct};
use crate::handle::InstanceId;
use crate::sort::Pair;

shared_struct! {
    struct SnapshotPush {
        first: u32,
        count: u32,
        by_slot: u32,
    }

    struct Decoded {
        position: [f32; 3],
        age: f32,
        velocity: [f32; 3],
        life: f32,
        spawner: u32,
        _end: [u32; 3],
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
    /// In metres a second.
    pub velocity: [f32; 3],
    /// Seconds since its birth; 0 while it settles.
    pub age: f32,
    /// Its whole life span.
    pub life: f32,
    /// The instance that it came from. For a host-fed sprite, a stale handle.
    pub instance: InstanceId,
    /// The name of its emitter.
    pub emitter: Arc<str>,
    /// Whether the snapshot's view draws it. False without a view.
    pub visible: bool,
}

/// The particles as they were when [`System::cmd_snapshot`](crate::System::cmd_snapshot) was recorded.
pub struct Snapshot {
    gpu: Arc<Gpu>,
    frame: u64,
    reference: Vec3,
    spawners: Vec<Option<(InstanceId, Arc<str>)>>,
    chunks: Vec<Buffer>,
    /// A view's footprints, whose last word is 0 for a hidden sprite.
    pub(crate) footprints: Option<Buffer>,
    /// A view's pairs, and whether they have yet to be sorted.
    pub(crate) order: Option<(Buffer, bool)>,
}

impl Snapshot {
    /// Lists the particles by slot, or else by their entry in the alive list.
    pub(crate) fn record(
        gpu: &Arc<Gpu>,
        recorder: &mut Recorder,
        simulation: &Simulation,
        scene: &Scene,
        by_slot: bool,
    ) -> Result<Self> {
        let kernel = Kernel::compute(
            gpu,
            &format!("snapshot.{}.comp", simulation.store.desc.source),
            &simulation.kernels.constants,
        )?;
        let slots = simulation.store.slot_bound();
        let mut chunks = Vec::new();
        for first in (0..slots).step_by(CHUNK as usize) {
            let count = CHUNK.min(slots - first);
            let chunk = Buffer::new(
                gpu,
                "snapshot",
                u64::from(count) * size_of::<Decoded>() as u64,
                MemoryUse::Readback,
            )?;
            let bound = kernel.bind(&simulation.store.bindings().with("DecodedBuffer", &chunk))?;
            let push = SnapshotPush { first, count, by_slot: by_slot.into() };
            recorder
                .pass("decode particles")
                .dispatch(&bound, &push, Groups::covering(count, WIDE_GROUP))
                .flush(Next::HOST);
            chunks.push(chunk);
        }

        let mut spawners = vec![None; scene.spawners.count.max(1) as usize];
        for (&id, (instance, effect)) in scene.instances.0.keys().zip(scene.playing()) {
            for (index, (emission, emitter)) in instance.emissions.iter().zip(&effect.emitters).enumerate() {
                spawners[emission.spawner as usize] = Some((id, emitter.name_at(index).into()));
            }
        }
        spawners.extend(scene.fed.iter().map(|batch| {
            let emitter = scene.effects.0.get(&batch.effect)?.emitters.get(batch.emitter as usize)?;
            Some((InstanceId::from_bits(0), emitter.name_at(batch.emitter as usize).into()))
        }));
        let reference = simulation.store.reference;
        Ok(Self {
            gpu: gpu.clone(),
            frame: gpu.frame(),
            reference,
            spawners,
            chunks,
            footprints: None,
            order: None,
        })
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
        let mut places = vec![None; decoded.len()];
        if let Some((pairs, unsorted)) = &self.order {
            for (place, pair) in (0..).zip(pairs.read::<Pair>()) {
                if let Some(found) = places.get_mut(pair.value as usize) {
                    found.get_or_insert(if *unsorted { pair.key } else { place });
                }
            }
        }

        let describe = |(index, found): (usize, &Decoded)| {
            let (instance, emitter) =
                self.spawners.get(found.spawner as usize).filter(|_| found.age >= 0.0)?.clone()?;
            let visible = footprints.get(index).is_some_and(|footprint| footprint[3] != 0.0);
            let position = (self.reference + Vec3::from(found.position)).into();
            let &Decoded { velocity, age, life, .. } = found;
            let place = places[index].filter(|_| visible);
            Some(((!visible, place), Particle { position, velocity, age, life, instance, emitter, visible }))
        };
        let mut particles: Vec<_> = decoded.iter().enumerate().filter_map(describe).collect();
        particles.sort_by_key(|(rank, _)| *rank);
        Ok(particles.into_iter().map(|(_, particle)| particle).collect())
    }
}
