//! The points that also simulate. `simulate/sources/fused.rs` says how their step is handed over.

use ash::vk;

use super::pipelines::Pipelines;
use crate::Result;
use crate::draw::job::Job;
use crate::draw::recipe::Recipe;
use crate::draw::records::{FusedPush, Raster};
use crate::gpu::{Bound, Context, DrawCall, Vertices};
use crate::kinds::{Catalog, Family, Kinds, LookKind, MotionKind};
use crate::simulate::{FusedStep, StreamStep};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Variant {
    motion: MotionKind,
    look: LookKind,
    stores: bool,
}

pub(in crate::draw) struct FusedPoints {
    kernels: Family<Variant>,
}

impl FusedPoints {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let pipelines = Pipelines::new(context, recipe);
        let integrator = recipe.desc.integrator;
        let wanted = |kinds: &Kinds| {
            let pairs = kinds.motions().flat_map(|motion| kinds.looks().map(move |look| (motion, look)));
            pairs
                .flat_map(|(motion, look)| [false, true].map(|stores| Variant { motion, look, stores }))
                .collect()
        };
        let build = move |Variant { motion, look, stores }| {
            let plain =
                format!("points_{}{}", pipelines.varyings(look), if stores { "_storing" } else { "" });
            let vertex = format!("fused.{}.vert", motion.variant(&plain));
            pipelines.build(&vertex, look, false, &motion.constants(integrator))
        };
        Ok(Self { kernels: catalog.family(wanted, build)? })
    }

    pub fn draw(&self, job: &Job, step: StreamStep, motion: MotionKind) -> Result<FusedDraw> {
        let bind = |stores| {
            self.kernels.bind(Variant { motion, look: job.plan.richest_look(), stores }, &job.bindings)
        };
        Ok(FusedDraw { drawing: bind(false)?, storing: bind(true)?, area: job.area, step, has_stored: false })
    }
}

pub(in crate::draw) struct FusedDraw {
    drawing: Bound,
    storing: Bound,
    area: vk::Rect2D,
    step: StreamStep,
    has_stored: bool,
}

impl FusedDraw {
    /// The draw to record now. The first does the step, unless compute has finished it since. A repeat of that
    /// one works out the same particles from the old buffer, and stores nothing.
    pub fn next_call(&mut self, unfinished: Option<&mut FusedStep>) -> DrawCall {
        let Self { area, step, .. } = *self;
        let stores = unfinished.is_some_and(|unfinished| unfinished.begin_draw(&step));
        self.has_stored |= stores;
        let push = FusedPush {
            raster: Raster::new(area, 1.0),
            _gap: [0; 2],
            step,
            advances: self.has_stored.into(),
        };
        let (label, kernel) =
            if stores { ("simulate and draw points", &self.storing) } else { ("points", &self.drawing) };
        DrawCall::new(label, kernel.clone(), &push, area, Vertices::Count(step.capacity))
    }
}
