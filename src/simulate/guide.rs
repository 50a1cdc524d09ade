//! How an instance carries its emitters' particles along, as the shaders take it.

use glam::{Quat, Vec3};

use super::instance::{Instance, Turn};
use super::placement::{Motion, Pose};
use super::records::{Guide, Jump};
use crate::effect::Emitter;

/// An instance's way through a step, from the reference point.
pub(super) struct Way {
    /// Where the last step left it. It jumps from there to the start of its motion if it was teleported, or moved
    /// while no time passed.
    left_at: Pose,
    start: Pose,
    /// In the instance's own time.
    pub motion: Motion,
    /// Where the host has it, which fixed steps may have yet to catch up with.
    bound_for: Pose,
}

impl Way {
    /// `instance` has taken its `turn`.
    pub fn of(instance: &Instance, turn: &Turn, reference: Vec3) -> Self {
        let start = turn.moved_from.unwrap_or(instance.from);
        let left_at = turn.jumped_from.as_deref().copied().unwrap_or(start);
        let [left_at, start, end, bound_for] =
            [left_at, start, instance.from, instance.to].map(|pose| pose.relative_to(reference));
        Self { left_at, start, motion: Motion::new(start, end, turn.seconds() as f32), bound_for }
    }

    /// Its motion as others see it, in a step of so many seconds. `pace` is the instance's.
    pub fn in_system_time(&self, seconds: f32, pace: f32) -> Motion {
        Motion { pace, ..Motion::new(self.start, self.motion.to, seconds) }
    }

    /// Whether it changes its place in no time.
    pub fn jumps(&self) -> bool {
        Pose { scale: self.left_at.scale, ..self.motion.from } != self.left_at
    }

    pub fn goes_anywhere(&self) -> bool {
        [self.motion.from, self.motion.to, self.bound_for] != [self.left_at; 3]
    }
}

/// `speed_curve` is the place of the emitter's `speed_over_life`.
pub(super) fn describe(emitter: &Emitter, way: &Way, speed_curve: [u32; 2]) -> Guide {
    let follow = emitter.follow;
    let Motion { from, to, velocity, spin, .. } = way.motion;
    Guide {
        // Births and colliders take a new scale at the start of the step, and so do followers.
        jump: jump(way.left_at, Pose { scale: to.scale, ..from }, follow),
        ahead: jump(to, way.bound_for, follow),
        pivot: to.position.into(),
        follow,
        velocity: velocity.into(),
        is_brief: emitter.at_least_one_frame.into(),
        spin: (spin * follow).into(),
        speed_curve,
        ..Guide::default()
    }
}

fn jump(from: Pose, to: Pose, share: f32) -> Jump {
    if from == to || share == 0.0 {
        return Jump::default();
    }
    let turn: Vec3 = Motion::spin_of(to.rotation * from.rotation.inverse(), 1.0);
    Jump {
        rotation: Quat::from_scaled_axis(turn * share).into(),
        pivot: from.position.into(),
        growth: (to.scale / from.scale).powf(share) - 1.0,
        shift: ((to.position - from.position) * share).into(),
        _end: 0,
    }
}
