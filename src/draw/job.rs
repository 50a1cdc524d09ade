//! What a view is given for a frame, and what it hands on to its stages.

use std::mem::offset_of;

use ash::vk;

use super::looks::Looks;
use super::plan::Plan;
use crate::effect::Lights;
use crate::gpu::{Bindings, Buffer, Groups};
use crate::kinds::{Bucket, Reading};
use crate::load::Library;
use crate::simulate::{Bounds, BucketRecord, Simulation, SortKey};
use crate::{Camera, SceneDepth};

/// The system's and the host's part in preparing a view.
pub(crate) struct Inputs<'a> {
    pub simulation: &'a mut Simulation,
    pub library: &'a mut Library,
    pub looks: &'a mut Looks,
    pub lights: &'a Lights,
    pub camera: &'a Camera,
    pub depth: Option<SceneDepth>,
    pub timed: bool,
    /// Whether equal calls must give equal pictures, bit for bit.
    pub must_repeat: bool,
    /// Whether no other view needs the step, so that this one's draw may do it.
    pub is_alone: bool,
}

/// One frame of one view, as each of its stages sees it.
pub(super) struct Job<'a> {
    pub plan: &'a Plan,
    pub bindings: Bindings,
    /// The target's area, and the size that sprites are drawn at.
    pub area: vk::Rect2D,
    pub extent: vk::Extent2D,
    /// The most that the host's picture holds.
    pub scene_brightness: f32,
    pub depth: Option<SceneDepth>,
    /// Whether equal sprites must give an equal picture, as they also must while time stands still.
    pub must_repeat: bool,
    pub sort_key: SortKey,
    pub bounds: Bounds,
    pub reading: Reading,
    pub buckets: &'a Buffer,
    /// The view's counters, which hold the arguments of its draws.
    pub counters: vk::Buffer,
}

impl Job<'_> {
    /// Workgroups that cover a bucket's entries.
    pub fn groups_of(&self, bucket: Bucket) -> Groups {
        Groups::at(
            self.buckets,
            bucket.index() as usize * size_of::<BucketRecord>() + offset_of!(BucketRecord, groups),
        )
    }
}
