//! Where a rig's instances stand, how they move, and playing them again.

use glam::{Quat, Vec3};
use spindrift::effect::PreviewMotion;
use spindrift::{Placement, Playback, Source};

use super::{Rig, Work};
use crate::Result;
use crate::camera::placement_for_host;

/// The seconds at the end of a replay in which the instances follow the preview's motion.
const MOST_REPLAYED_MOTION: f32 = 3.0;

impl Rig {
    /// Plays the effect at each of these places, and no longer at the origin. They are in metres with +Y up. An
    /// empty list changes nothing.
    pub fn play_at(&mut self, placements: &[Placement]) -> Result<()> {
        if placements.is_empty() {
            return Ok(());
        }
        for instance in self.instances.drain(..) {
            self.system.kill(instance)?;
        }
        for &placement in placements {
            self.instances
                .push(self.system.play(self.effect, placement_for_host(placement, &self.file.system))?);
        }
        self.instance = self.instances[0];
        self.starts = placements.to_vec();
        Ok(())
    }

    /// Plays the effect again, as far as so many seconds. Each replay has the same seeds.
    pub fn replay(&mut self, seconds: f32) -> Result<()> {
        for instance in self.instances.drain(..) {
            self.system.kill(instance)?;
        }
        // This step frees their slots.
        self.frame(0.0, Work::Simulate)?;
        // A prewarm is the quickest way there, but an instance stands still in it.
        let stepped = if self.has_motion() { seconds.min(MOST_REPLAYED_MOTION) } else { 0.0 };
        self.moved = Placement::at(self.dragged.into());
        self.advance_motion(seconds - stepped);
        for (&start, number) in self.starts.iter().zip(0..) {
            let mut playback = Playback::from(self.placement_from(start));
            playback.seed = Some(self.file.system.seed.wrapping_add(number));
            playback.prewarm = Some(self.file.system.prewarm + seconds - stepped);
            self.instances.push(self.system.play(self.effect, playback)?);
        }
        self.instance = self.instances[0];
        self.warm_up()?;
        let steps = (stepped * 60.0).ceil();
        (0..steps as u32).try_for_each(|_| self.frame(stepped / steps, Work::Simulate))
    }

    /// Moves the instances by so many metres, during the next step. Those of a stateless source need a replay.
    pub fn drag(&mut self, by: Vec3) -> Result<()> {
        self.dragged += by;
        self.moved.position = (Vec3::from(self.moved.position) + by).into();
        if self.file.system.source == Source::Stateless { Ok(()) } else { self.move_instances() }
    }

    /// How far [`drag`](Self::drag) has moved them in all.
    pub fn dragged(&self) -> Vec3 {
        self.dragged
    }

    /// Where the first instance is now, in metres with +Y up.
    pub fn placement(&self) -> Placement {
        moved_by(self.starts[0], self.moved)
    }

    pub(super) fn has_motion(&self) -> bool {
        self.file.preview.motion != PreviewMotion::default()
    }

    /// Follows `[preview.motion]` for so many seconds.
    pub(super) fn advance_motion(&mut self, dt: f32) {
        let motion = self.file.preview.motion;
        let turn = Quat::from_scaled_axis(Vec3::from(motion.angular_velocity) * dt.to_radians());
        let turn = (turn * Quat::from_array(self.moved.rotation)).normalize();
        let shift = Vec3::from(self.moved.position) + Vec3::from(motion.velocity) * dt;
        self.moved = Placement::at(shift.into()).rotated(turn.into());
    }

    /// Where the instance that began at `start` belongs now, in the host's axes.
    fn placement_from(&self, start: Placement) -> Placement {
        placement_for_host(moved_by(start, self.moved), &self.file.system)
    }

    pub(super) fn move_instances(&mut self) -> Result<()> {
        for (&instance, &start) in self.instances.iter().zip(&self.starts) {
            self.system.move_to(instance, self.placement_from(start))?;
        }
        Ok(())
    }
}

fn moved_by(start: Placement, moved: Placement) -> Placement {
    let position = Vec3::from(start.position) + Vec3::from(moved.position);
    let rotation = Quat::from_array(moved.rotation) * Quat::from_array(start.rotation);
    Placement::at(position.into()).rotated(rotation.into()).scaled(start.scale)
}
