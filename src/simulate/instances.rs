//! The instances of a system, and the host's calls on them.

use std::sync::Arc;

use glam::Vec3;

use super::controls::Controls;
use super::emission::Emission;
use super::instance::{Instance, Rows, Turn};
use super::placement::{Placement, Playback};
use super::playing::Presence;
use super::roster::Roster;
use super::spawners::Spawners;
use crate::effect::{Rate, Source, SystemDesc};
use crate::error::require;
use crate::handle::{EffectId, InstanceId};
use crate::load::Loaded;
use crate::random::mix;
use crate::registry::Registry;
use crate::{Error, Result};

pub(crate) struct Instances {
    pub(super) desc: SystemDesc,
    pub(super) all: Registry<InstanceId, Instance>,
    pub(super) roster: Roster,
    pub(super) spawners: Spawners,
    /// Whether any instance has had a priority other than the default, so that a full pool has someone to evict.
    pub(super) have_priorities: bool,
    plays: u32,
}

impl Instances {
    pub fn new(desc: &SystemDesc) -> Self {
        Self {
            desc: desc.clone(),
            all: Registry::default(),
            roster: Roster::default(),
            spawners: Spawners::new(desc.source),
            have_priorities: false,
            plays: 0,
        }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn contains(&self, instance: InstanceId) -> bool {
        self.all.get(instance).is_ok()
    }

    pub fn is_warming(&self) -> bool {
        self.roster.warming.iter().any(|&id| self.all[id].is_warming())
    }

    /// Whether the instances of an effect have room for the emitters that an edit adds, if that leaves so many.
    pub fn check_edit(&self, id: EffectId, emitters: usize) -> Result<()> {
        let added = |instance: &Instance| match instance.effect_id == id {
            true => emitters.saturating_sub(instance.emissions.len()),
            false => 0,
        };
        let wanted = self.all.values().map(added).sum();
        if self.spawners.is_single {
            let emitting: usize = self.all.values().map(|instance| instance.emissions.len()).sum();
            require!(emitting + wanted <= 1, "a stream plays one emitter at a time");
        }
        self.spawners.check_room(wanted)
    }

    pub fn follow_edit(&mut self, effect: EffectId, edited: &Arc<Loaded>) {
        let emitters = edited.own_emitters();
        for (id, instance) in self.all.iter_mut().filter(|(_, instance)| instance.effect_id == effect) {
            self.roster.leave(id, instance);
            let old = std::mem::replace(&mut instance.loaded, edited.clone());
            let kept = instance.emissions.len().min(emitters.len());
            self.spawners.give_back(&instance.emissions.split_off(kept));
            for ((emission, new), old) in
                instance.emissions.iter_mut().zip(emitters).zip(&old.effect.emitters)
            {
                if new.rate != old.rate {
                    emission.rate = new.rate;
                }
                emission.restart_wait(instance.clock);
            }
            instance
                .emissions
                .extend(emitters[kept..].iter().map(|emitter| self.spawners.take(emitter.rate)));
            instance.grant = None;
            if let (Some(latest), Ok(end)) = (instance.latest_stop, edited.end()) {
                // Its particles are given a life from `stop_at`, so that cannot move into the past.
                instance.stop_at = end.min(latest.into()).max(instance.stop_at.min(instance.clock));
            }
            self.roster.enter(id, instance);
        }
    }

    pub fn remove_those_of(&mut self, effect: EffectId) -> Result<()> {
        let playing = self.all.iter().filter(|(_, instance)| instance.effect_id == effect);
        let ids: Vec<_> = playing.map(|(id, _)| id).collect();
        ids.into_iter().try_for_each(|id| self.kill(id))
    }

    pub(super) fn remove_finished(&mut self) -> Result<()> {
        for id in std::mem::take(&mut self.roster.ending) {
            if self.all[id].has_finished() {
                self.kill(id)?;
            }
        }
        Ok(())
    }

    pub fn play(
        &mut self,
        effect_id: EffectId,
        loaded: &Arc<Loaded>,
        playback: &Playback,
    ) -> Result<InstanceId> {
        require!(self.desc.source != Source::Host, "a host-fed system plays no instances; use feed");
        let effect = &loaded.effect;
        let pose = playback.placement.pose(self.desc.axes())?;
        let prewarm = playback.prewarm.unwrap_or(self.desc.prewarm);
        require!((0.0..=1e9).contains(&prewarm), "the prewarm must be from 0 to 1e9 s, not {prewarm}");
        let stop_at = playback.stop_at.unwrap_or(f32::INFINITY);
        require!(stop_at >= 0.0, "stop_at must be at least 0, not {stop_at}");
        let end = if playback.once { loaded.end()? } else { f64::INFINITY };
        check_detail(playback.detail)?;
        if let Some(why) = effect.prewarm_problem(&self.desc, prewarm) {
            return Err(Error::Argument(why));
        }
        self.spawners.check_room(loaded.own_emitters().len())?;
        let inherited = match self.spawners.is_single && !effect.emitters.is_empty() {
            true => self.vacate_the_stream(effect_id)?,
            false => None,
        };

        let skipped = f64::from(prewarm) - effect.prewarm_to_run(&self.desc, prewarm);
        let mut emissions = Vec::with_capacity(effect.emitters.len());
        for emitter in loaded.own_emitters() {
            let mut emission = self.spawners.take(emitter.rate);
            emission.presence = inherited;
            emission.restart_wait(skipped);
            emissions.push(emission);
        }
        self.plays = self.plays.wrapping_add(1);
        self.have_priorities |= playback.priority != Default::default();
        let mut instance = Instance {
            id: InstanceId::from_bits(0),
            effect_id,
            loaded: loaded.clone(),
            seed: playback.seed.map_or(mix(self.desc.seed, self.plays), |seed| mix(seed, 0)),
            from: pose,
            to: pose,
            teleported_from: None,
            clock: skipped,
            prewarm: skipped..prewarm.into(),
            stop_at: end.min(stop_at.into()),
            latest_stop: playback.once.then_some(stop_at),
            controls: None,
            emissions,
            priority: playback.priority,
            detail: playback.detail,
            acts_on_all: playback.acts_on_all,
            grant: None,
            world_rows: Rows::default(),
            own_rows: Rows::default(),
            steps: 0,
            jumps: 0,
            is_described: false,
        };
        for (index, emitter) in loaded.prepared.iter().enumerate().take(instance.emissions.len()) {
            let drive = instance.drive(index, &Turn::still(0.0..skipped));
            instance.emissions[index].skip(&emitter.timetable, &(0.0..skipped), drive);
        }
        let id = self.all.add(instance);
        self.all[id].id = id;
        self.roster.enter(id, &self.all[id]);
        Ok(id)
    }

    /// Removes the stopped instance that has the stream. If the next is of the same effect, it inherits the
    /// particles that are left, and this returns where they are.
    fn vacate_the_stream(&mut self, next: EffectId) -> Result<Option<Presence>> {
        let Some((id, last)) = self.all.iter().find(|(_, instance)| !instance.emissions.is_empty()) else {
            return Ok(None);
        };
        require!(
            last.stop_at <= last.clock,
            "a stream plays one emitter at a time: stop the last one first, or use a pool"
        );
        let last = self.take(id)?;
        if last.effect_id == next {
            return Ok(last.emissions[0].presence);
        }
        self.spawners.give_back(&last.emissions);
        Ok(None)
    }

    pub fn place(&mut self, id: InstanceId, placement: Placement, teleport: bool) -> Result<()> {
        self.needs_state("moving an instance")?;
        let instance = self.all.get_mut(id)?;
        instance.to = placement.pose(self.desc.axes())?;
        if teleport && instance.from != instance.to {
            instance.teleported_from.get_or_insert_with(|| instance.from.into());
            instance.from = instance.to;
            instance.is_described = false;
        }
        Ok(())
    }

    pub fn stop(&mut self, id: InstanceId) -> Result<()> {
        let instance = self.all.get_mut(id)?;
        instance.stop_at = instance.stop_at.min(instance.clock.max(instance.prewarm.end));
        instance.latest_stop = None;
        instance.wake_until(0.0);
        Ok(())
    }

    pub fn kill(&mut self, id: InstanceId) -> Result<()> {
        let instance = self.take(id)?;
        self.spawners.give_back(&instance.emissions);
        Ok(())
    }

    fn take(&mut self, id: InstanceId) -> Result<Instance> {
        self.all.remove(id).inspect(|instance| self.roster.leave(id, instance))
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
        let instance = self.all.get_mut(id)?;
        instance.clock = time;
        instance.prewarm = 0.0..0.0;
        instance.emissions.iter_mut().for_each(|emission| emission.restart_wait(time));
        self.roster.ending.insert(id);
        Ok(())
    }

    pub fn set_detail(&mut self, id: InstanceId, detail: f32) -> Result<()> {
        check_detail(detail)?;
        self.all.get_mut(id)?.detail = detail;
        Ok(())
    }

    pub fn shift_origin(&mut self, new_origin: Vec3) {
        for instance in self.all.values_mut() {
            instance.from = instance.from.relative_to(new_origin);
            instance.to = instance.to.relative_to(new_origin);
            if let Some(pose) = &mut instance.teleported_from {
                **pose = pose.relative_to(new_origin);
            }
            instance.is_described = false;
        }
    }

    pub fn controls(&mut self, id: InstanceId) -> Result<&mut Controls> {
        self.all.get_mut(id).map(Instance::controls_mut)
    }

    pub fn burst(&mut self, id: InstanceId, emitter: &str, count: u32) -> Result<()> {
        let index = self.emitter_to_drive(id, emitter)?;
        let instance = &mut self.all[id];
        instance.emissions[index].request(count, instance.clock, instance.loaded.longest_stay);
        instance.wake_until(instance.clock + Emission::MARGIN * instance.loaded.longest_stay);
        Ok(())
    }

    pub fn set_rate(&mut self, id: InstanceId, emitter: &str, rate: f32) -> Result<()> {
        require!((0.0..=1e9).contains(&rate), "the rate must be from 0 to 1e9 a second, not {rate}");
        let index = self.emitter_to_drive(id, emitter)?;
        self.all[id].emissions[index].rate = Rate::PerSecond(rate);
        Ok(())
    }

    /// The index of an emitter that the host wants births of.
    fn emitter_to_drive(&self, id: InstanceId, name: &str) -> Result<usize> {
        self.needs_state("a burst or a rate from the host")?;
        let instance = self.all.get(id)?;
        require!(instance.clock < instance.stop_at, "the instance has stopped");
        let index = instance.loaded.index_of(name)?;
        require!(
            instance.loaded.prepared[index].ties.parent.is_none(),
            "emitter {name:?} has `from`, so only its parent's particles make it give birth"
        );
        Ok(index)
    }
}

fn check_detail(detail: f32) -> Result<()> {
    require!((0.0..=1.0).contains(&detail), "the detail must be from 0 to 1, not {detail}");
    Ok(())
}
