use glam::{Quat, Vec3};

use crate::Result;
use crate::effect::Axes;
use crate::error::require;

/// Where an instance stands in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// In the host's units.
    pub position: [f32; 3],
    /// A quaternion as x, y, z, w.
    pub rotation: [f32; 4],
    /// Scales the instance's distances, speeds and sprites.
    pub scale: f32,
}

impl Default for Placement {
    fn default() -> Self {
        Self::at([0.0; 3])
    }
}

impl Placement {
    /// Upright and at full size.
    pub fn at(position: [f32; 3]) -> Self {
        Self { position, rotation: [0.0, 0.0, 0.0, 1.0], scale: 1.0 }
    }

    /// This placement, with another rotation.
    pub fn rotated(self, rotation: [f32; 4]) -> Self {
        Self { rotation, ..self }
    }

    /// This placement, with another scale.
    pub fn scaled(self, scale: f32) -> Self {
        Self { scale, ..self }
    }

    pub(super) fn pose(self, axes: Axes) -> Result<Pose> {
        let Self { position, rotation, scale } = self;
        let in_metres = axes.to_metres(position);
        require!(
            in_metres.abs().cmple(Vec3::splat(1e9)).all(),
            "the position {position:?} is not within 1e9 m"
        );
        require!((1e-6..=1e6).contains(&scale), "the scale must be from 1e-6 to 1e6, not {scale}");
        let unit = glam::Vec4::from(rotation).try_normalize();
        require!(unit.is_some(), "the rotation {rotation:?} is not a quaternion");
        let rotation = axes.rotation_inside(Quat::from_vec4(unit.unwrap_or_default()));
        Ok(Pose { position: in_metres, rotation, scale })
    }
}

/// How to play an effect. A [`Placement`] converts into one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Playback {
    /// Where it starts.
    pub placement: Placement,
    /// Equal seeds give equal particles. By default each instance gets its own, from the system's.
    pub seed: Option<u32>,
    /// Seconds that it has already run when it is first seen. By default, the system's.
    pub prewarm: Option<f32>,
    /// When to stop, on the effect's clock.
    pub stop_at: Option<f32>,
    /// Who gives way when a pool is full.
    pub priority: Priority,
    /// The level of detail: scales the number of births, from 0 to 1.
    pub detail: f32,
    /// Whether its forces and colliders act on all of the system's particles, and not only on its own. An
    /// effect without emitters that is played so is the world: its wind, its ground, a moving car.
    pub acts_on_all: bool,
    /// Whether it stops by itself after its last burst and its last `duration`, and is removed when its particles have
    /// died. `play` fails if the effect never ends.
    pub once: bool,
}

impl Playback {
    /// For an effect that is fired and forgotten. See [`once`](Self#structfield.once).
    pub fn once(placement: Placement) -> Self {
        Self { placement, once: true, ..Self::default() }
    }
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            placement: Placement::default(),
            seed: None,
            prewarm: None,
            stop_at: None,
            priority: Priority::Normal,
            detail: 1.0,
            acts_on_all: false,
            once: false,
        }
    }
}

/// When a pool is full, births take the place of particles of a lower priority, lowest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Priority {
    /// Gives way to all others.
    Low,
    /// The default.
    #[default]
    Normal,
    /// Gives way only to `Critical`.
    High,
    /// Always emits, if need be in the place of other critical particles.
    Critical,
}

impl From<Placement> for Playback {
    fn from(placement: Placement) -> Self {
        Self { placement, ..Self::default() }
    }
}

/// A placement that has been checked.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pose {
    pub position: Vec3,
    pub rotation: Quat,
    pub scale: f32,
}

impl Pose {
    pub fn point(&self, local: impl Into<Vec3>) -> Vec3 {
        self.position + self.rotation * local.into() * self.scale
    }

    /// A share of the way to another.
    pub fn toward(self, other: Self, share: f32) -> Self {
        match share {
            1.0.. => other,
            0.0 => self,
            _ => Self {
                position: self.position.lerp(other.position, share),
                rotation: self.rotation.slerp(other.rotation, share),
                scale: self.scale + (other.scale - self.scale) * share,
            },
        }
    }

    /// The same pose, seen from `reference`.
    pub fn relative_to(self, reference: Vec3) -> Self {
        Self { position: self.position - reference, ..self }
    }
}

/// An instance's steady motion through one step.
#[derive(Clone, Copy)]
pub(super) struct Motion {
    pub from: Pose,
    pub to: Pose,
    pub velocity: Vec3,
    /// Axis × radians a second.
    pub spin: Vec3,
    /// 0 if it stands still.
    pub seconds: f32,
    /// The seconds of the instance's clock in one of these.
    pub pace: f32,
}

impl Motion {
    pub fn still(pose: Pose) -> Self {
        Self { from: pose, to: pose, velocity: Vec3::ZERO, spin: Vec3::ZERO, seconds: 0.0, pace: 1.0 }
    }

    pub fn new(from: Pose, to: Pose, seconds: f32) -> Self {
        if seconds < 1e-9 || from == to {
            return Self::still(to);
        }
        let spin = match from.rotation == to.rotation {
            true => Vec3::ZERO,
            false => Self::spin_of(to.rotation * from.rotation.inverse(), seconds),
        };
        Self { from, to, velocity: (to.position - from.position) / seconds, spin, seconds, pace: 1.0 }
    }

    /// The slowest spin that makes a turn in so many seconds.
    pub fn spin_of(turn: Quat, seconds: f32) -> Vec3 {
        let shortest = if turn.w < 0.0 { -turn } else { turn };
        shortest.to_scaled_axis() / seconds
    }

    /// The mean speed in the world of a point that moves within the instance.
    pub fn speed_of(&self, local: Vec3, local_velocity: Vec3) -> f32 {
        let midway = Self { to: self.from.toward(self.to, 0.5), ..*self };
        midway.velocity_of(local, local_velocity).length()
    }

    /// The velocity in the world of a point that moves within the instance.
    pub fn velocity_of(&self, local: Vec3, local_velocity: Vec3) -> Vec3 {
        let to_world = |vector: Vec3| self.to.rotation * vector * self.to.scale;
        self.velocity + self.spin.cross(to_world(local)) + to_world(local_velocity * self.pace)
    }
}
