//! Children, reports and strips as the shaders take them, and the rounds of children that a step needs.

use glam::Vec3;

use super::instance::Instance;
use super::playing::Cohort;
use super::records::{Kin, Parentage};
use crate::effect::{EventKind, Parent, SystemDesc, Trigger};
use crate::gpu::constants::*;
use crate::gpu::split_u64;
use crate::kinds::MotionKind;
use crate::load::Library;
use crate::random::mix;

/// The births of children that may follow a step, each from the events of the cohort before.
#[derive(Default)]
pub(super) struct Rounds {
    pub cohorts: Vec<Cohort>,
    /// Whether any come from an emitter with a style.
    pub has_styles: bool,
}

impl Rounds {
    pub fn clear(&mut self) {
        self.cohorts.clear();
        self.has_styles = false;
    }

    /// Adds an instance that has taken its turn. A child can be born in as many rounds as it has living
    /// generations above it.
    pub fn add(&mut self, instance: &Instance) {
        let emitters = &instance.loaded.prepared;
        for (emission, prepared) in instance.emissions.iter().zip(emitters) {
            let Some(presence) = &emission.presence else { continue };
            let ancestors =
                std::iter::successors(prepared.ties.parent, |&parent| emitters[parent].ties.parent);
            let rounds = ancestors.take_while(|&ancestor| instance.emissions[ancestor].is_awake).count();
            self.cohorts.resize(self.cohorts.len().max(rounds), Cohort::default());
            self.cohorts[..rounds].iter_mut().for_each(|cohort| cohort.add(presence));
            self.has_styles |= rounds > 0 && prepared.has_style;
        }
    }
}

/// What a spawner's `Kin` record needs that the instance does not hold.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub motion: MotionKind,
    /// In a prewarm, nothing is reported.
    pub is_hidden: bool,
}

pub(super) fn describe(
    instance: &Instance,
    index: usize,
    standing: Standing,
    library: &Library,
    desc: &SystemDesc,
) -> Kin {
    let loaded = &*instance.loaded;
    let emitter = &loaded.effect.emitters[index];
    let ties = &loaded.prepared[index].ties;
    let spawner_of =
        |index: Option<usize>| index.map_or(NO_SPAWNER, |index| instance.emissions[index].spawner);
    let report = |kind: &EventKind| match kind {
        EventKind::Death => 1 << EVENT_DEATH,
        EventKind::Collision => 1 << EVENT_COLLISION,
    };
    // A strip is cut where a jump of the instance carries its newest end further than the rest.
    let head_follows = match ties.parent {
        _ if !emitter.ribbon => emitter.follow,
        Some(parent) => loaded.effect.emitters[parent].follow,
        None => 1.0,
    };
    let rest_follows = if emitter.ribbon { emitter.follow } else { 0.0 };
    let reports = emitter.report.iter().map(report).fold(0, |all, bit| all | bit);
    let mut kin = Kin {
        axis: Vec3::from(emitter.axis).as_dvec3().normalize().as_vec3().into(),
        cuts: if head_follows == rest_follows { 0 } else { instance.jumps },
        colors: library.place_of(&ties.colors),
        tints: library.place_of(&ties.tints),
        instance: split_u64(instance.id.to_bits()),
        first_child: spawner_of(ties.first_child),
        motion: standing.motion.index(),
        reports: if standing.is_hidden { 0 } else { reports },
        layers: instance.controls().layers,
        follows: (emitter.follow > 0.0).into(),
        ..Kin::default()
    };
    if let Some(parent) = &emitter.from {
        let must_be_born = ties.has_events || emitter.at_least_one_frame;
        kin.parentage = Parentage {
            seed: mix(instance.seed, index as u32),
            life: if must_be_born { f32::MAX } else { emitter.life.max },
            next: spawner_of(ties.next_sibling),
            ..parentage(parent, instance.from.scale)
        };
    }
    if let Some((trail, looks)) = emitter.trail.as_ref().zip(ties.trail) {
        kin.trail_points = trail.stored_points(desc);
        kin.trail_look = loaded.numbers[looks];
        kin.trail_interval = trail.interval();
        kin.trail_seconds = trail.seconds;
    }
    kin
}

/// `scale` is the instance's.
fn parentage(parent: &Parent, scale: f32) -> Parentage {
    Parentage {
        trigger: match parent.on {
            Trigger::Birth => TRIGGER_BIRTH,
            Trigger::Death => TRIGGER_DEATH,
            Trigger::Collision => TRIGGER_COLLISION,
            Trigger::Time => TRIGGER_TIME,
            Trigger::Distance => TRIGGER_DISTANCE,
        },
        every: parent.every.unwrap_or(1.0) * if parent.on == Trigger::Distance { scale } else { 1.0 },
        count: [parent.count, parent.most()],
        chance: parent.chance,
        inherit_velocity: parent.inherit_velocity,
        inherits_color: parent.inherit_color.into(),
        ..Parentage::default()
    }
}
