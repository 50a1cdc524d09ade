//! How a frame's time is cut into steps.

use crate::effect::SystemDesc;

/// Fixed steps in one call. Time beyond them is skipped, and counted.
const MAX_FIXED_STEPS: u32 = 256;

/// Prewarm steps in one call, which bounds the work of a submission.
pub(super) const WARM_STEPS: u32 = 128;

/// Whose clocks a step moves.
#[derive(Clone, Copy)]
pub(super) enum Tick {
    /// A step for the instances that are still in their prewarm. Each has its own length of step.
    Warm,
    /// A step for the instances that are past their prewarm. Each also moves `share` of the remaining way to where the
    /// host put it. `left` is the seconds from this step's start to the end of the frame's last.
    Play { seconds: f32, share: f32, left: f32 },
}

impl Tick {
    /// The time that passes for the instances that are not in a prewarm.
    pub fn seconds(self) -> f32 {
        if let Self::Play { seconds, .. } = self { seconds } else { 0.0 }
    }

    pub fn seconds_left(self) -> f32 {
        if let Self::Play { left, .. } = self { left } else { 0.0 }
    }

    /// Whether the clocks that it is for move.
    pub fn takes_time(self) -> bool {
        !matches!(self, Self::Play { seconds: 0.0, .. })
    }
}

pub(super) struct Clock {
    fixed_step: Option<f32>,
    /// Time that has yet to make up a fixed step.
    unspent: f64,
    pub skipped_seconds: f64,
}

impl Clock {
    pub fn new(desc: &SystemDesc) -> Self {
        // Only a source with state has steps that could add up to something else.
        let fixed_step = if desc.source.has_state() { desc.fixed_step } else { None };
        Self { fixed_step, unspent: 0.0, skipped_seconds: 0.0 }
    }

    /// No step of a frame of `dt` is longer.
    pub fn longest_step(&self, dt: f32) -> f32 {
        self.fixed_step.unwrap_or(dt)
    }

    /// How far before the end of the last step an interpolating view shows the particles, from 0 to 1 step.
    pub fn lag(&self) -> f32 {
        self.fixed_step.map_or(0.0, |fixed| (1.0 - self.unspent as f32 / fixed).clamp(0.0, 1.0))
    }

    /// The steps that `dt` comes to. There is always one, if need be of no time, so that a change shows at once.
    pub fn divide(&mut self, dt: f32) -> Vec<Tick> {
        let Some(fixed) = self.fixed_step else {
            return vec![Tick::Play { seconds: dt, share: 1.0, left: dt }];
        };
        self.unspent += f64::from(dt);
        // The allowance keeps rounding from putting a step off to the next frame.
        let steps = (self.unspent / f64::from(fixed) + 1e-3).floor();
        self.unspent -= steps * f64::from(fixed);
        self.skipped_seconds += (steps - f64::from(MAX_FIXED_STEPS)).max(0.0) * f64::from(fixed);
        match (steps as u32).min(MAX_FIXED_STEPS) {
            0 => vec![Tick::Play { seconds: 0.0, share: 0.0, left: 0.0 }],
            steps => (1..=steps)
                .rev()
                .map(|left| Tick::Play {
                    seconds: fixed,
                    share: 1.0 / left as f32,
                    left: left as f32 * fixed,
                })
                .collect(),
        }
    }
}
