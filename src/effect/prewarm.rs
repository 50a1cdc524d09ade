//! How an effect changes with time, and what a prewarm of it costs.

use super::{Effect, Force, Rate, Source, SystemDesc, departs_from_one};

/// Nearly an hour at the usual step. More is a mistake of units, and would look like a hang.
pub(crate) const MOST_PREWARM_STEPS: f64 = 100_000.0;

impl SystemDesc {
    /// In seconds.
    pub(crate) fn prewarm_step(&self) -> f64 {
        self.fixed_step.map_or(1.0 / 30.0, f64::from)
    }
}

impl Effect {
    /// The longest that a particle and its descendants hold slots, in seconds.
    pub(crate) fn longest_stay(&self, system: &SystemDesc) -> f64 {
        let spans = (0..self.emitters.len()).map(|index| self.span_of_line(index));
        f64::from(spans.fold(0.0, f32::max) + system.settle)
    }

    /// Whether any force or collider moves within its instance.
    pub(crate) fn has_moving_surroundings(&self) -> bool {
        let still = [0.0; 3];
        let drifts = |force: &Force| matches!(force.plain(), Force::Field(field) if field.scroll != still || field.sway != still);
        self.forces.iter().any(drifts) || self.has_moving_colliders()
    }

    pub(super) fn has_moving_colliders(&self) -> bool {
        self.colliders
            .iter()
            .any(|collider| collider.velocity != [0.0; 3] || collider.angular_velocity != [0.0; 3])
    }

    /// Whether its motion is exact at any step.
    pub(crate) fn flies_freely(&self) -> bool {
        self.colliders.is_empty()
            && self.forces.iter().all(Force::is_steady)
            && !self.emitters.iter().any(|emitter| departs_from_one(&emitter.speed_over_life))
    }

    /// The seconds at the end of a prewarm that must be simulated. What was born more than a life earlier
    /// cannot be seen. A filled stream takes one life to open its slots and a second to even out.
    pub(crate) fn prewarm_to_run(&self, system: &SystemDesc, prewarm: f32) -> f64 {
        let lives = match system.source {
            Source::Stateless => 0.0,
            _ if self.emitters.iter().any(|emitter| emitter.rate == Rate::Fill) => 2.0,
            _ => 1.0,
        };
        (lives * self.longest_stay(system)).min(prewarm.into())
    }

    pub(crate) fn prewarm_problem(&self, system: &SystemDesc, prewarm: f32) -> Option<String> {
        let most = MOST_PREWARM_STEPS * system.prewarm_step();
        (!self.flies_freely() && self.prewarm_to_run(system, prewarm) > most).then(|| {
            format!("a prewarm of {prewarm} s takes over {MOST_PREWARM_STEPS} steps with these lives; {most:.0} s would fit")
        })
    }
}
