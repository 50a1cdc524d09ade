//! Writes one instance's records into the tables.

use glam::Vec3;

use super::{StepContext, Tables};
use crate::effect::Emitter;
use crate::kinds::{Bucket, List, MotionKind};
use crate::random::mix;
use crate::simulate::guide::{self, Way};
use crate::simulate::instance::{Instance, Turn};
use crate::simulate::kin::{self, Standing};
use crate::simulate::placement::Motion;
use crate::simulate::playing::Presence;
use crate::simulate::records::{Mount, Spawner};
use crate::simulate::rotation::{euler, packed, radians, travelled, turned};

impl Tables {
    /// Writes the records of what moves within an instance, and if it `is_stale`, all its others.
    #[inline(never)]
    pub(super) fn describe(
        &mut self,
        instance: &mut Instance,
        step: &StepContext,
        turn: &Turn,
        is_stale: bool,
    ) {
        let is_hidden = step.hides(instance);
        let way = Way::of(instance, turn, self.basis.reference);
        instance.jumps = instance.jumps.wrapping_add(way.jumps().into());
        if is_stale || instance.loaded.has_moving_surroundings {
            self.surroundings.describe_own(instance, &way.motion, step.library);
            if instance.acts_on_all {
                let motion = match is_hidden {
                    true => way.motion,
                    false => way.in_system_time(step.tick.seconds(), instance.controls().pace()),
                };
                self.surroundings.describe_for_all(instance, &motion, step.library);
            }
        }
        if is_stale || instance.loaded.has_moving_emitters {
            // A stateless source counts its births' times back from the end of the step.
            let clock = if step.desc.source.is_closed_form() { turn.clock.end } else { turn.clock.start };
            self.describe_mounts(instance, &way.motion, clock);
        }
        if is_stale {
            self.describe_spawners(instance, step, &way, is_hidden.then(|| turn.seconds() as f32));
        }
    }

    fn describe_mounts(&mut self, instance: &Instance, motion: &Motion, clock: f64) {
        for (index, (emission, emitter)) in
            instance.emissions.iter().zip(&instance.loaded.effect.emitters).enumerate()
        {
            let mount = Mount {
                emitter: instance.loaded.numbers[index],
                seed: mix(instance.seed, index as u32),
                ..mount_of(emitter, motion, clock)
            };
            self.mounts.set(emission.spawner as usize, mount);
        }
    }

    /// An instance that is hidden in its prewarm has a `warm_step` of its own.
    fn describe_spawners(
        &mut self,
        instance: &mut Instance,
        step: &StepContext,
        way: &Way,
        warm_step: Option<f32>,
    ) {
        let loaded = &*instance.loaded;
        let is_hidden = warm_step.is_some();
        for (index, emitter) in loaded.own_emitters().iter().enumerate() {
            let emission = &instance.emissions[index];
            if !emission.is_awake && emission.presence.is_none() {
                continue;
            }
            let presence = self.presence_of(instance, index, step, way, is_hidden);
            if let Some(former) = emission.presence.filter(|former| former.list != presence.list) {
                self.left.insert(former.list);
            }
            let row = emission.spawner as usize;
            self.spawners.set(row, self.spawner_of(instance, index, &presence, warm_step));
            self.materials.set(row, emitter, instance.controls().parameters, self.basis.reference);
            if presence.motion.is_guided() {
                let speed_curve = step.library.place_of(&loaded.prepared[index].speed_curve);
                self.guides.set(row, guide::describe(emitter, way, speed_curve));
            }
            if loaded.has_kin {
                let standing = Standing { motion: presence.motion, is_hidden };
                self.kins.set(row, kin::describe(instance, index, standing, step.library, step.desc));
            }
            self.enter(&presence);
            instance.emissions[index].presence = emission.is_awake.then_some(presence);
        }
    }

    /// The list that one emitter's particles belong in, and how they are drawn.
    fn presence_of(
        &self,
        instance: &Instance,
        index: usize,
        step: &StepContext,
        way: &Way,
        is_hidden: bool,
    ) -> Presence {
        let loaded = &*instance.loaded;
        let emitter = &loaded.effect.emitters[index];
        let prepared = &loaded.prepared[index];
        let controls = instance.controls();
        let is_awake = instance.emissions[index].is_awake;
        let look = step.library.look_of(loaded, index);
        let motion = prepared.motion.join(self.surroundings.world_motion);
        let is_carried = emitter.follow > 0.0 && way.goes_anywhere();
        let is_frozen = step.desc.source.can_freeze() && controls.pace() == 0.0 && is_awake && !is_carried;
        let is_watched = prepared.ties.is_watched() && is_awake;
        let list = List {
            bucket: if is_hidden {
                Bucket::WARMING
            } else {
                Bucket::of_form(prepared.form, look, emitter.blend)
            },
            motion: if is_watched {
                MotionKind::WATCHED
            } else if is_frozen && !is_hidden {
                MotionKind::FROZEN
            } else {
                motion
            },
        };
        let trail = prepared.ties.trail.filter(|_| is_watched);
        Presence {
            list,
            motion,
            look,
            blend: emitter.blend,
            emitter: loaded.numbers[index] as u16,
            is_tinted: controls.is_tinted(),
            is_styled: prepared.has_style || motion.is_guided(),
            trail: trail.map(|trail| (step.library.look_of(loaded, trail), loaded.numbers[trail] as u16)),
        }
    }

    fn spawner_of(
        &self,
        instance: &Instance,
        index: usize,
        presence: &Presence,
        warm_step: Option<f32>,
    ) -> Spawner {
        let emitter = &instance.loaded.effect.emitters[index];
        let controls = instance.controls();
        let is_awake = instance.emissions[index].is_awake;
        Spawner {
            dt: warm_step.unwrap_or(0.0),
            pace: if warm_step.is_some() { 0.0 } else { controls.pace() },
            scale: if warm_step.is_some() { 0.0 } else { instance.from.scale * controls.size },
            rotation: packed(instance.from.rotation),
            tint: controls.tint,
            priority: instance.priority as u32,
            // A spawner that has had its last birth gets one more step with no life, so that no particle outstays it.
            life: if is_awake { emitter.shown_life().min_and_span() } else { [0.0; 2] },
            mass: emitter.mass.min_and_span(),
            radius: emitter.collision_radius * instance.from.scale,
            lead: instance.steps.wrapping_sub(self.steps),
            is_guided: presence.motion.is_guided().into(),
            emitter: instance.loaded.numbers[index],
            list: presence.list.index(),
            ..self.surroundings.spawner_of(instance, index)
        }
    }
}

/// `clock` is the effect's at the start of `motion`.
fn mount_of(emitter: &Emitter, motion: &Motion, clock: f64) -> Mount {
    Mount {
        rotation: motion.from.rotation.into(),
        position: motion.from.position.into(),
        scale: motion.to.scale,
        velocity: motion.velocity.into(),
        spin: motion.spin.into(),
        offset: (Vec3::from(emitter.position) + travelled(emitter.velocity, clock)).into(),
        inherit: emitter.inherit_velocity,
        own_rotation: (turned(emitter.angular_velocity, clock) * euler(emitter.rotation)).into(),
        own_velocity: emitter.velocity,
        moves: (emitter.moves() || emitter.rotation != [0.0; 3]).into(),
        own_spin: radians(emitter.angular_velocity).into(),
        ..Mount::default()
    }
}
