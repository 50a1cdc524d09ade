//! The draw that also simulates. `simulate/fused.rs` keeps track of whose turn that is.

use ash::vk;

use super::raster;
use super::records::FusedPush;
use crate::gpu::{Bound, DrawCall, Vertices};
use crate::simulate::{Simulation, StreamStep};

pub(super) struct FusedDraw {
    /// The kernel that only draws, and the one that also stores.
    kernels: [Bound; 2],
    area: vk::Rect2D,
    step: StreamStep,
    has_stored: bool,
}

impl FusedDraw {
    pub fn new(kernels: [Bound; 2], area: vk::Rect2D, step: StreamStep) -> Self {
        Self { kernels, area, step, has_stored: false }
    }

    /// The draw to record now. The first does the step, unless compute has done it since. A repeat of that
    /// one works out the same particles from the old buffer, and stores nothing.
    pub fn next_call(&mut self, simulation: &mut Simulation) -> DrawCall {
        let Self { area, step, .. } = *self;
        let stores = simulation.begin_fused_draw(&step);
        self.has_stored |= stores;
        let push = FusedPush {
            raster: raster::push(area, 1.0),
            _gap: [0; 3],
            step,
            advances: self.has_stored.into(),
        };
        let label = if stores { "simulate and draw points" } else { "points" };
        DrawCall::new(
            label,
            self.kernels[usize::from(stores)].clone(),
            &push,
            area,
            Vertices::Count(step.capacity),
        )
    }
}
