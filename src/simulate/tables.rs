//! Turns the scene into the tables that the shaders read. They are small, so each step builds them anew.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec3;

use super::emission::{Emission, Run};
use super::placement::Motion;
use super::records::{Batch, Collider, Counters, DepthCamera, Emitter, Force, Mount, Spawner};
use super::scene::{Instance, Scene};
use super::volumes::Volumes;
use super::{describe, stateless};
use crate::Result;
use crate::effect::{self, Effect, MOST_PREWARM_STEPS, Rate, Source, SystemDesc};
use crate::gpu::{Buffer, Gpu, Next, Recorder, Table};
use crate::handle::EffectId;
use crate::random::mix;

/// Prewarm steps in one call, which bounds the work of a submission.
pub(super) const WARM_STEPS: u32 = 128;

/// Of each priority, so that the sum of all four cannot overflow.
const MAX_REQUESTED: u64 = 1 << 29;

/// Whose clocks a step moves.
#[derive(Clone, Copy)]
pub(super) enum Tick {
    /// Those of the instances that are still in their prewarm.
    Warm,
    /// Those of the others, which also go a share of the way to where the host has moved them.
    Play { seconds: f32, share: f32 },
}

/// The births that a step asks for.
#[derive(Clone, Copy, Default)]
pub(super) struct Births {
    /// For each priority, lowest first. On a stateless source, its slots.
    pub requested: [u32; 4],
    pub batch_count: u32,
    /// Births too many to ask for.
    pub dropped: u64,
    /// Births that the GPU will not count: those of a stateless source, and those so early in a long
    /// step that they are dead by its end.
    pub unseen: u64,
    /// For `rate = "fill"`: the share of slots in use at the start and the end of the step.
    pub filled: Option<[f32; 2]>,
}

impl Births {
    pub fn total(&self) -> u32 {
        self.requested.iter().sum()
    }
}

pub(super) struct Tables {
    spawners: Table<Spawner>,
    mounts: Table<Mount>,
    batches: Table<Batch>,
    forces: Table<Force>,
    colliders: Table<Collider>,
    emitters: Table<Emitter>,
    pub depth_camera: Table<DepthCamera>,
    /// The scene's revision that `emitters` holds on the GPU.
    uploaded: Option<u64>,
    first_emitters: BTreeMap<EffectId, u32>,
    births: Births,
}

/// One instance's part of a step.
struct Turn<'a> {
    effect: &'a Effect,
    desc: &'a SystemDesc,
    motion: Motion,
    /// Its clock at the start and the end.
    clock: std::ops::Range<f64>,
    /// False if it sits this step out.
    moves: bool,
}

impl Tables {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        Ok(Self {
            spawners: Table::new(gpu, "spawners")?,
            mounts: Table::new(gpu, "mounts")?,
            batches: Table::new(gpu, "batches")?,
            forces: Table::new(gpu, "forces")?,
            colliders: Table::new(gpu, "colliders")?,
            emitters: Table::new(gpu, "emitters")?,
            depth_camera: Table::new(gpu, "depth camera")?,
            uploaded: None,
            first_emitters: BTreeMap::new(),
            births: Births::default(),
        })
    }

    pub fn buffers(&self) -> [(&'static str, &Buffer); 7] {
        [
            ("Spawners", &self.spawners.buffer),
            ("Mounts", &self.mounts.buffer),
            ("Batches", &self.batches.buffer),
            ("Forces", &self.forces.buffer),
            ("Colliders", &self.colliders.buffer),
            ("Emitters", &self.emitters.buffer),
            ("DepthCamera", &self.depth_camera.buffer),
        ]
    }

    /// Makes room for any step of the scene, so that nothing can fail once its clocks have moved.
    pub fn reserve(&mut self, scene: &Scene) -> Result<()> {
        if self.uploaded != Some(scene.revision) {
            self.emitters.records.clear();
            let mut append =
                |effect: &Effect| self.emitters.append(effect.emitters.iter().map(describe::emitter))[0];
            self.first_emitters = scene.effects.0.iter().map(|(&id, effect)| (id, append(effect))).collect();
            self.emitters.reserve(self.emitters.records.len())?;
        }
        let effects = || scene.playing().map(|(_, effect)| effect);
        self.batches.reserve(
            effects().flat_map(|effect| &effect.emitters).map(Emission::most_runs).sum::<usize>()
                + scene.fed.len(),
        )?;
        self.forces.reserve(effects().map(|effect| effect.forces.len()).sum())?;
        self.colliders.reserve(effects().map(|effect| effect.colliders.len()).sum())?;
        self.mounts.reserve(scene.spawners.count as usize)?;
        self.spawners.reserve(scene.spawners.count as usize + scene.fed.len() + 1)
    }

    /// Moves the scene's clocks, and describes that step with positions relative to `reference`.
    pub fn build(&mut self, scene: &mut Scene, tick: Tick, reference: Vec3, volumes: &Volumes) -> Births {
        self.batches.records.clear();
        self.forces.records.clear();
        self.colliders.records.clear();
        // A slot that nobody fills keeps a life of 0, which kills whatever still names it.
        self.spawners.records.clear();
        self.spawners
            .records
            .resize(scene.spawners.count.max(1) as usize, Spawner { mass: [1.0, 0.0], ..Spawner::default() });
        self.mounts.records.resize(self.spawners.records.len(), Mount::default());
        self.births = Births::default();

        for batch in &scene.fed {
            // A batch whose emitter has since gone keeps a scale of 0, which hides it.
            let exists = scene
                .effects
                .0
                .get(&batch.effect)
                .is_some_and(|effect| (batch.emitter as usize) < effect.emitters.len());
            let shown = exists.then(|| Spawner {
                emitter: self.first_emitters[&batch.effect] + batch.emitter,
                scale: 1.0,
                ..Spawner::default()
            });
            let [spawner, _] = self.spawners.append([shown.unwrap_or_default()]);
            self.add_run(
                Run { bursts: 1, burst_size: batch.count.into(), start: 0.0, interval: 0.0, serial: 0 },
                spawner,
                0,
                u64::MAX,
            );
        }

        let Scene { instances, effects, desc, .. } = scene;
        let feels_others = instances.0.values().any(|instance| instance.acts_on_all);
        let mut turns: Vec<_> = (instances.0.values_mut())
            .map(|instance| {
                (
                    take_turn(instance, &effects.0[&instance.effect], desc, tick, reference, feels_others),
                    instance,
                )
            })
            .collect();
        turns.sort_by_key(|(_, instance)| Reverse(instance.priority));

        let mut common = Spawner::default();
        for (turn, _) in turns.iter().filter(|(_, instance)| instance.acts_on_all) {
            self.add_surroundings(&mut common, turn, volumes);
        }
        let [forces, colliders] =
            [self.forces.records.len(), self.colliders.records.len()].map(|count| [count as u32; 3]);
        for (turn, instance) in turns {
            let mut shared = Spawner { forces, colliders, ..common };
            if !instance.acts_on_all {
                self.add_surroundings(&mut shared, &turn, volumes);
            }
            self.add_emitters(instance, &turn, shared);
        }
        Births { batch_count: self.batches.records.len() as u32, ..self.births }
    }

    fn add_surroundings(&mut self, spawner: &mut Spawner, turn: &Turn, volumes: &Volumes) {
        let Turn { effect, motion, clock, .. } = turn;
        describe::add_steady_forces(spawner, &effect.forces);
        let forces =
            effect.forces.iter().filter_map(|force| describe::force(force, motion, clock.end, volumes));
        spawner.forces[1..].copy_from_slice(&self.forces.append(forces));
        let colliders =
            effect.colliders.iter().map(|collider| describe::collider(collider, motion, clock.end, volumes));
        spawner.colliders[1..].copy_from_slice(&self.colliders.append(colliders));
    }

    fn add_emitters(&mut self, instance: &mut Instance, turn: &Turn, shared: Spawner) {
        let shared = Spawner {
            dt: (turn.clock.end - turn.clock.start) as f32,
            scale: if instance.is_warming() { 0.0 } else { turn.motion.to.scale },
            priority: instance.priority as u32,
            ..shared
        };
        let is_stateless = turn.desc.source == Source::Stateless;
        let first_emitter = self.first_emitters[&instance.effect];
        for (index, emitter) in turn.effect.emitters.iter().enumerate() {
            let (slot, record) = (instance.emissions[index].spawner as usize, first_emitter + index as u32);
            let (life, mass) = (emitter.life.min_and_span(), emitter.mass.min_and_span());
            self.spawners.records[slot] = Spawner { life, mass, emitter: record, ..shared };
            let mount = describe::mount(
                emitter,
                &turn.motion,
                if is_stateless { turn.clock.end } else { turn.clock.start },
            );
            self.mounts.records[slot] =
                Mount { emitter: record, seed: mix(instance.seed, index as u32), ..mount };
            if is_stateless {
                self.add_window(instance, index, emitter, turn);
            } else if turn.moves && turn.clock.start <= instance.stop_at {
                self.add_births(instance, index, emitter, turn);
            }
        }
    }

    fn add_births(&mut self, instance: &mut Instance, index: usize, emitter: &effect::Emitter, turn: &Turn) {
        let (emission, detail) = (&mut instance.emissions[index], f64::from(instance.detail));
        let (span, spawner) = (turn.clock.start..turn.clock.end.min(instance.stop_at), emission.spawner);
        if emission.rate == Rate::Fill {
            // A prewarm opens the slots over one life, so that equal lives do not pulse.
            let opening =
                turn.effect.longest_stay(turn.desc).min(instance.prewarm.end - instance.prewarm.start);
            let filled =
                |time: f64| (((time - instance.prewarm.start) / opening.max(1e-9)).min(1.0) * detail) as f32;
            self.births.filled = (!span.is_empty()).then(|| [filled(span.start), filled(span.end)]);
            emission.advance(emitter, span, detail, |run| {
                self.births.dropped = self.births.dropped.saturating_add(run.count())
            });
            return;
        }
        let dead_before = turn.clock.end - turn.clock.start - f64::from(emitter.life.max + turn.desc.settle);
        emission.advance(emitter, span, detail, |mut run| {
            self.births.unseen = self.births.unseen.saturating_add(run.skip_before(dead_before));
            let room = MAX_REQUESTED - u64::from(self.births.requested[instance.priority as usize]);
            self.add_run(run, spawner, instance.priority as usize, room.min(turn.desc.capacity.into()));
        });
    }

    fn add_window(&mut self, instance: &Instance, index: usize, emitter: &effect::Emitter, turn: &Turn) {
        let [from, until] = [turn.clock.start, turn.clock.end].map(|clock| clock.min(instance.stop_at));
        let (wanted, granted) =
            (f64::from(instance.detail), f64::from(instance.detail) * instance.granted.share);
        let births = |detail| {
            stateless::births_before(emitter, until, detail) - stateless::births_before(emitter, from, detail)
        };
        let dropped = self.births.dropped.saturating_add(births(wanted).saturating_sub(births(granted)));
        self.births.unseen = self.births.unseen.saturating_add(births(granted));
        stateless::window(emitter, turn.clock.end, until, granted, |run| {
            let room = stateless::most_slots(turn.desc.capacity) - self.births.total();
            self.add_run(run, instance.emissions[index].spawner, 0, room.into());
        });
        self.births.dropped = dropped;
    }

    /// Adds at most `most` of a run's births, spread over its whole length.
    fn add_run(&mut self, run: Run, spawner: u32, priority: usize, most: u64) {
        let bursts = run.bursts.min(most);
        let burst_size = run.burst_size.min(most / bursts.max(1));
        let count = bursts * burst_size;
        self.births.dropped = self.births.dropped.saturating_add(run.count() - count);
        if count > 0 {
            self.batches.records.push(Batch {
                first: self.births.total(),
                spawner,
                serial: [run.serial as u32, (run.serial >> 32) as u32],
                start: run.start as f32,
                interval: if bursts > 1 {
                    (run.interval * run.bursts as f64 / bursts as f64) as f32
                } else {
                    0.0
                },
                ring: [((count - run.serial % count) % count) as u32, count as u32],
                burst_size: burst_size as u32,
                _end: 0,
            });
            self.births.requested[priority] += count as u32;
        }
    }

    /// A source without state has its `counters` set by the CPU, with the tables.
    pub fn upload(&mut self, recorder: &mut Recorder, revision: u64, counters: Option<(&Buffer, Counters)>) {
        let stale = self.uploaded.replace(revision) != Some(revision);
        let pass = recorder
            .pass("upload tables")
            .upload(&self.spawners)
            .upload(&self.mounts)
            .upload(&self.batches)
            .upload(&self.forces)
            .upload(&self.colliders)
            .upload(&self.depth_camera)
            .when(stale, |pass| pass.upload(&self.emitters));
        match counters {
            Some((buffer, counters)) => pass.update(buffer, &[counters]).flush(Next::COMPUTE | Next::COPY),
            None => pass.flush(Next::COMPUTE_READ),
        }
    }
}

/// Moves an instance's clock and its pose.
fn take_turn<'a>(
    instance: &mut Instance,
    effect: &'a Effect,
    desc: &'a SystemDesc,
    tick: Tick,
    reference: Vec3,
    feels_others: bool,
) -> Turn<'a> {
    let (start, from) = (instance.clock, instance.from);
    let (end, share) = match (tick, instance.is_warming()) {
        (Tick::Warm, true) => {
            // Free flight is exact at any step, so it always gets through its prewarm in one call.
            let steps =
                if effect.flies_freely() && !feels_others { WARM_STEPS.into() } else { MOST_PREWARM_STEPS };
            let step =
                ((instance.prewarm.end - instance.prewarm.start) / steps * 1.001).max(desc.prewarm_step());
            instance.from = instance.to;
            (Some((start + step).min(instance.prewarm.end)), 0.0)
        }
        (Tick::Play { seconds, share }, false) => (Some(start + f64::from(seconds)), share),
        _ => (None, 0.0),
    };
    let from = if share > 0.0 { from } else { instance.from };
    instance.clock = end.unwrap_or(start);
    instance.from = from.toward(instance.to, share);
    let motion = Motion::new(
        from.relative_to(reference),
        instance.from.relative_to(reference),
        (instance.clock - start) as f32,
    );
    Turn { effect, desc, motion, clock: start..instance.clock, moves: end.is_some() }
}
