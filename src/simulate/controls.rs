//! What the host can change of an instance at no cost: its tint, its size, its time, and who sees it.

use crate::Result;
use crate::error::require;

/// An instance is in every layer until the host says otherwise.
const ALL_LAYERS: u32 = u32::MAX;

pub(crate) struct Controls {
    pub(super) tint: [f32; 4],
    pub(super) size: f32,
    pub(super) parameters: Option<[f32; 4]>,
    time_scale: f32,
    pub is_paused: bool,
    pub layers: u32,
    pub(super) radius: Option<f32>,
    sleeps_unseen: bool,
    pub(super) is_asleep: bool,
    /// On the effect's clock, so that a burst of the host's plays out whether or not anybody looks.
    awake_until: f64,
}

impl Controls {
    /// The controls of an instance that the host has left alone.
    pub(super) const UNTOUCHED: Self = Self {
        tint: [1.0; 4],
        size: 1.0,
        parameters: None,
        time_scale: 1.0,
        is_paused: false,
        layers: ALL_LAYERS,
        radius: None,
        sleeps_unseen: false,
        is_asleep: false,
        awake_until: 0.0,
    };

    pub fn set_tint(&mut self, tint: [f32; 4]) -> Result<()> {
        require!(
            tint.iter().all(|part| (0.0..=65504.0).contains(part)) && tint[3] <= 1.0,
            "the tint must be from 0 to 65504, with an alpha of at most 1, not {tint:?}"
        );
        self.tint = tint;
        Ok(())
    }

    pub fn set_size(&mut self, size: f32) -> Result<()> {
        require!((0.0..=1e6).contains(&size), "the size must be from 0 to 1e6, not {size}");
        self.size = size;
        Ok(())
    }

    pub fn set_parameters(&mut self, parameters: Option<[f32; 4]>) -> Result<()> {
        if let Some(values) = parameters {
            require!(
                values.iter().all(|value| value.is_finite()),
                "the parameters {values:?} are not all finite"
            );
        }
        self.parameters = parameters;
        Ok(())
    }

    pub fn set_time_scale(&mut self, scale: f32) -> Result<()> {
        require!((0.0..=100.0).contains(&scale), "the time scale must be from 0 to 100, not {scale}");
        self.time_scale = scale;
        Ok(())
    }

    pub fn set_bounds(&mut self, radius: Option<f32>, sleeps_unseen: bool) -> Result<()> {
        if let Some(radius) = radius {
            require!(
                (0.0..=1e9).contains(&radius),
                "the bounding radius must be from 0 to 1e9 m, not {radius}"
            );
        }
        require!(
            radius.is_some() || !sleeps_unseen,
            "an instance needs a bounding radius to sleep while it is unseen"
        );
        self.radius = radius;
        self.sleeps_unseen = sleeps_unseen;
        self.is_asleep &= sleeps_unseen;
        Ok(())
    }

    /// The seconds of its clock in one of the system's.
    pub(super) fn pace(&self) -> f32 {
        if self.is_paused || self.is_asleep { 0.0 } else { self.time_scale }
    }

    /// Whether its tint does more than dim its sprites: it changes their hue, or makes them brighter.
    pub(super) fn is_tinted(&self) -> bool {
        let [red, green, blue, _] = self.tint;
        red != green || green != blue || red > 1.0
    }

    /// Whether some view may not see it.
    pub(super) fn may_be_culled(&self) -> bool {
        self.layers != ALL_LAYERS || self.radius.is_some()
    }

    pub(super) fn may_sleep_at(&self, clock: f64) -> bool {
        self.sleeps_unseen && clock >= self.awake_until
    }

    pub(super) fn wake_until(&mut self, clock: f64) {
        self.is_asleep = false;
        self.awake_until = self.awake_until.max(clock);
    }
}
