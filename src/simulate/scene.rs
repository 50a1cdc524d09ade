//! The effects of a system and the instances that play them, as the CPU knows them.

use std::collections::BTreeSet;

use super::emission::Emission;
use super::placement::{Placement, Playback, Pose, Priority};
use super::{SpriteBatch, stateless};
use crate::effect::{Effect, Rate, Source, SystemDesc};
use crate::error::require;
use crate::handle::{EffectId, InstanceId, Registry};
use crate::random::mix;
use crate::{Error, Result};

/// A pool particle names its spawner in 16 bits.
const MAX_SPAWNERS: usize = 1 << 16;
/// A sprite names its emitter in 12 bits.
const MAX_EMITTERS: usize = 1 << 12;

pub(crate) struct Scene {
    pub desc: SystemDesc,
    pub effects: Registry<EffectId, Effect>,
    /// Goes up whenever `effects` changes.
    pub revision: u64,
    pub(super) instances: Registry<InstanceId, Instance>,
    pub(super) spawners: Spawners,
    /// On a host-fed system, the batches that the next step will show.
    pub(super) fed: Vec<SpriteBatch>,
    plays: u32,
}

pub(super) struct Instance {
    pub effect: EffectId,
    pub seed: u32,
    /// Where it was at the end of the last step, and where it will be at the end of the next.
    pub from: Pose,
    pub to: Pose,
    pub clock: f64,
    /// It is hidden until its clock has run through this.
    pub prewarm: std::ops::Range<f64>,
    pub stop_at: f64,
    pub emissions: Vec<Emission>,
    pub priority: Priority,
    pub detail: f32,
    pub acts_on_all: bool,
    pub granted: Grant,
}

/// The room that an instance has on a stateless source, where nothing can be dropped as it is born.
#[derive(Clone, Copy, Default)]
pub(super) struct Grant {
    /// The share of its births that happen.
    pub share: f64,
    particles: f64,
    /// The revision of the effects that it was worked out for.
    revision: u64,
}

impl Instance {
    pub fn is_warming(&self) -> bool {
        self.clock < self.prewarm.end
    }
}

/// The slots of the spawner table.
#[derive(Default)]
pub(super) struct Spawners {
    /// No slot at or past this was ever used.
    pub count: u32,
    free: BTreeSet<u32>,
    /// These get one step with a life of 0, so that no particle outlives its spawner.
    dying: Vec<u32>,
}

impl Spawners {
    fn take(&mut self, desc: &SystemDesc) -> u32 {
        // A stream has one spawner, and clears itself when that dies.
        if desc.source == Source::Stream {
            return 0;
        }
        self.free.pop_first().unwrap_or_else(|| {
            self.count += 1;
            self.count - 1
        })
    }

    fn count_after_taking(&self, wanted: usize) -> usize {
        self.count as usize + wanted.saturating_sub(self.free.len())
    }

    /// Returns whether there were any to bury.
    pub fn bury_the_dying(&mut self) -> bool {
        let any = !self.dying.is_empty();
        self.free.extend(self.dying.drain(..));
        any
    }
}

impl Scene {
    pub fn new(desc: &SystemDesc) -> Self {
        let (effects, instances) = Default::default();
        Self {
            desc: desc.clone(),
            effects,
            revision: 0,
            instances,
            spawners: Spawners::default(),
            fed: Vec::new(),
            plays: 0,
        }
    }

    pub fn instance_count(&self) -> usize {
        self.instances.0.len()
    }

    pub fn contains(&self, instance: InstanceId) -> bool {
        self.instances.get(instance).is_ok()
    }

    pub fn is_warming(&self) -> bool {
        self.instances.0.values().any(Instance::is_warming)
    }

    /// The size of the spawner table once `wanted` more emitters play.
    pub fn spawners_after(&self, wanted: usize) -> Result<usize> {
        let count =
            if self.desc.source == Source::Stream { 1 } else { self.spawners.count_after_taking(wanted) };
        require!(count <= MAX_SPAWNERS, "a system plays at most {MAX_SPAWNERS} emitters at once");
        Ok(count)
    }

    /// Checks an effect that is to be added, or to replace another. Returns the spawners that it will take.
    pub fn admit(&self, effect: &Effect, replacing: Option<EffectId>) -> Result<usize> {
        effect.check(&self.desc)?;
        let replaced =
            replacing.map(|id| self.effects.get(id)).transpose()?.map_or(0, |old| old.emitters.len());
        let emitters: usize = self.effects.0.values().map(|effect| effect.emitters.len()).sum();
        require!(
            emitters - replaced + effect.emitters.len() <= MAX_EMITTERS,
            "a system holds at most {MAX_EMITTERS} emitters"
        );
        let others_emit = self
            .instances
            .0
            .values()
            .filter(|instance| !instance.emissions.is_empty() || Some(instance.effect) == replacing)
            .count()
            > 1;
        require!(
            self.desc.source != Source::Stream
                || replaced >= effect.emitters.len()
                || replacing.is_none()
                || !others_emit,
            "a stream plays one emitter at a time"
        );
        let playing = self.instances.0.values().filter(|instance| Some(instance.effect) == replacing).count();
        Ok(playing * effect.emitters.len().saturating_sub(replaced))
    }

    pub fn add_effect(&mut self, effect: &Effect) -> EffectId {
        self.revision += 1;
        self.effects.add(effect.clone())
    }

    pub fn replace_effect(&mut self, id: EffectId, effect: &Effect) -> Result<()> {
        let old = std::mem::replace(self.effects.get_mut(id)?, effect.clone());
        self.revision += 1;
        for instance in self.instances.0.values_mut().filter(|instance| instance.effect == id) {
            let kept = instance.emissions.len().min(effect.emitters.len());
            self.spawners.dying.extend(instance.emissions.drain(kept..).map(|emission| emission.spawner));
            for (index, emitter) in effect.emitters.iter().enumerate() {
                if index >= kept {
                    instance.emissions.push(Emission::new(self.spawners.take(&self.desc), emitter.rate));
                } else if emitter.rate != old.emitters[index].rate {
                    instance.emissions[index].rate = emitter.rate;
                }
            }
        }
        Ok(())
    }

    pub fn remove_effect(&mut self, id: EffectId) -> Result<()> {
        self.effects.remove(id)?;
        self.revision += 1;
        self.remove_instances(|instance, _| instance.effect == id);
        Ok(())
    }

    pub fn play(&mut self, id: EffectId, playback: &Playback) -> Result<InstanceId> {
        require!(self.desc.source != Source::Host, "a host-fed system plays no instances; use feed");
        let pose = playback.placement.pose()?;
        let prewarm = playback.prewarm.unwrap_or(self.desc.prewarm);
        require!((0.0..=1e9).contains(&prewarm), "the prewarm must be from 0 to 1e9 s, not {prewarm}");
        let stop_at = playback.stop_at.unwrap_or(f32::INFINITY);
        require!(stop_at >= 0.0, "stop_at must be at least 0, not {stop_at}");
        check_detail(playback.detail)?;
        self.effects
            .get(id)?
            .prewarm_problem(&self.desc, prewarm)
            .map_or(Ok(()), |why| Err(Error::Argument(why)))?;
        let emits = !self.effects.get(id)?.emitters.is_empty();
        if self.desc.source == Source::Stream && emits {
            let idle = self
                .instances
                .0
                .values()
                .all(|instance| instance.emissions.is_empty() || instance.stop_at <= instance.clock);
            require!(idle, "a stream plays one emitter at a time: stop the last one first, or use a pool");
            // The same effect takes over the particles that are left. Another starts with none.
            self.remove_instances(|instance, _| !instance.emissions.is_empty() && instance.effect != id);
            self.instances.0.retain(|_, instance| instance.emissions.is_empty());
        }

        let effect = self.effects.get(id)?;
        let mut emissions: Vec<_> = effect
            .emitters
            .iter()
            .map(|emitter| Emission::new(self.spawners.take(&self.desc), emitter.rate))
            .collect();
        let skipped = f64::from(prewarm) - effect.prewarm_to_run(&self.desc, prewarm);
        for (emission, emitter) in emissions.iter_mut().zip(&effect.emitters) {
            emission.advance(emitter, 0.0..skipped, playback.detail.into(), |_| {});
        }
        self.plays = self.plays.wrapping_add(1);
        Ok(self.instances.add(Instance {
            effect: id,
            seed: playback.seed.map_or(mix(self.desc.seed, self.plays), |seed| mix(seed, 0)),
            from: pose,
            to: pose,
            clock: skipped,
            prewarm: skipped..prewarm.into(),
            stop_at: stop_at.into(),
            emissions,
            priority: playback.priority,
            detail: playback.detail,
            acts_on_all: playback.acts_on_all,
            granted: Grant::default(),
        }))
    }

    pub fn place(&mut self, id: InstanceId, placement: Placement, teleport: bool) -> Result<()> {
        self.needs_state("moving an instance")?;
        let instance = self.instances.get_mut(id)?;
        instance.to = placement.pose()?;
        if teleport {
            instance.from = instance.to;
        }
        Ok(())
    }

    pub fn stop(&mut self, id: InstanceId) -> Result<()> {
        let instance = self.instances.get_mut(id)?;
        instance.stop_at = instance.stop_at.min(instance.clock.max(instance.prewarm.end));
        Ok(())
    }

    pub fn kill(&mut self, id: InstanceId) -> Result<()> {
        let instance = self.instances.remove(id)?;
        self.spawners.dying.extend(instance.emissions.iter().map(|emission| emission.spawner));
        Ok(())
    }

    fn needs_state(&self, what: &str) -> Result<()> {
        require!(
            self.desc.source != Source::Stateless,
            "{what} has no closed form, and needs another source than \"stateless\""
        );
        Ok(())
    }

    pub fn seek(&mut self, id: InstanceId, time: f64) -> Result<()> {
        let source = self.desc.source;
        require!(
            source == Source::Stateless,
            "seeking needs source = \"stateless\", not source = \"{source}\""
        );
        require!((0.0..=1e9).contains(&time), "the time must be from 0 to 1e9 s, not {time}");
        let instance = self.instances.get_mut(id)?;
        (instance.clock, instance.prewarm) = (time, 0.0..0.0);
        Ok(())
    }

    pub fn set_detail(&mut self, id: InstanceId, detail: f32) -> Result<()> {
        check_detail(detail)?;
        self.instances.get_mut(id)?.detail = detail;
        Ok(())
    }

    pub fn shift_origin(&mut self, new_origin: glam::Vec3) {
        for instance in self.instances.0.values_mut() {
            [instance.from, instance.to] =
                [instance.from, instance.to].map(|pose| pose.relative_to(new_origin));
        }
    }

    /// On a stateless source, gives each new instance as much of the capacity as it needs or is left.
    pub(super) fn grant_room(&mut self) {
        if self.desc.source != Source::Stateless {
            return;
        }
        let (settled, mut new): (Vec<_>, Vec<_>) =
            self.instances.0.values_mut().partition(|instance| instance.granted.revision == self.revision);
        let mut room = f64::from(self.desc.capacity)
            - settled.iter().map(|instance| instance.granted.particles).sum::<f64>();
        new.sort_by_key(|instance| std::cmp::Reverse(instance.priority));
        for instance in new {
            let demand = stateless::demand(&self.effects.0[&instance.effect]);
            let particles = demand.min(room.max(0.0));
            instance.granted = Grant {
                share: if demand > 0.0 { particles / demand } else { 1.0 },
                particles,
                revision: self.revision,
            };
            room -= particles;
        }
    }

    pub fn burst(&mut self, id: InstanceId, emitter: &str, count: u32) -> Result<()> {
        let emission = self.emission(id, emitter)?;
        emission.requested = emission.requested.saturating_add(count.into());
        Ok(())
    }

    pub fn set_rate(&mut self, id: InstanceId, emitter: &str, rate: f32) -> Result<()> {
        require!((0.0..=1e9).contains(&rate), "the rate must be from 0 to 1e9 a second, not {rate}");
        self.emission(id, emitter)?.rate = Rate::PerSecond(rate);
        Ok(())
    }

    fn emission(&mut self, id: InstanceId, name: &str) -> Result<&mut Emission> {
        self.needs_state("a burst or a rate from the host")?;
        let instance = self.instances.get_mut(id)?;
        require!(instance.clock < instance.stop_at, "the instance has stopped");
        let names =
            self.effects.get(instance.effect)?.emitters.iter().enumerate().map(|(index, e)| e.name_at(index));
        match names.clone().position(|found| found == name) {
            Some(index) => Ok(&mut instance.emissions[index]),
            None => Err(Error::Argument(format!(
                "no emitter is called {name:?}; there are {:?}",
                names.collect::<Vec<_>>()
            ))),
        }
    }

    /// Removes the stopped instances whose last particle has died.
    pub(super) fn remove_finished(&mut self) {
        let desc = self.desc.clone();
        // The margin is for ages that the GPU has rounded.
        self.remove_instances(|instance, effect| {
            effect.is_none_or(|effect| instance.clock > instance.stop_at + 1.001 * effect.longest_stay(&desc))
        });
    }

    fn remove_instances(&mut self, mut goes: impl FnMut(&Instance, Option<&Effect>) -> bool) {
        self.instances.0.retain(|_, instance| {
            let goes = goes(instance, self.effects.0.get(&instance.effect));
            if goes {
                self.spawners.dying.extend(instance.emissions.iter().map(|emission| emission.spawner));
            }
            !goes
        });
    }

    /// Each instance with its effect.
    pub(super) fn playing(&self) -> impl Iterator<Item = (&Instance, &Effect)> {
        self.instances.0.values().map(|instance| (instance, &self.effects.0[&instance.effect]))
    }
}

fn check_detail(detail: f32) -> Result<()> {
    require!((0.0..=1.0).contains(&detail), "the detail must be from 0 to 1, not {detail}");
    Ok(())
}
