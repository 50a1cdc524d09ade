//! All of the simulation that depends on which effects a system has.

use std::sync::Arc;

use super::volumes::Volumes;
use super::{describe, pool, stream};
use crate::Result;
use crate::effect::{Effect, Force, Integrator, SortBy, Source, SystemDesc};
use crate::gpu::constants::{INTEGRATOR_EULER, INTEGRATOR_RK4, INTEGRATOR_VERLET};
use crate::gpu::{Bindings, Bound, Constants, Gpu, Kernel};

/// A source's kernels, first as pipelines and then bound for a frame.
pub(super) enum Passes<K> {
    Pool(pool::Passes<K>),
    Stream(stream::Passes<K>),
    /// The census.
    Stateless(K),
    Host,
}

/// The pipelines, specialized so that no effect pays for a feature that none uses.
pub(crate) struct Kernels {
    /// Every shader that reads the source needs these.
    pub constants: Constants,
    pub(super) volumes: Volumes,
    passes: Passes<Arc<Kernel>>,
}

impl Kernels {
    pub fn new(
        gpu: &Arc<Gpu>,
        desc: &SystemDesc,
        effects: &[&Effect],
        one_spawner: bool,
        previous: Option<&Self>,
    ) -> Result<Self> {
        let volumes = Volumes::new(gpu, effects, previous.map(|previous| &previous.volumes))?;
        let emitters = || effects.iter().flat_map(|effect| &effect.emitters);
        let forces = || effects.iter().flat_map(|effect| &effect.forces);
        let colliders = effects.iter().flat_map(|effect| &effect.colliders);
        let bits = |all: u32, kind: u32| all | 1 << kind;
        let force_kinds = forces().filter_map(describe::force_kind).fold(0, bits);
        let integrator = match desc.integrator {
            Integrator::Verlet if force_kinds != 0 => INTEGRATOR_VERLET,
            Integrator::Rk4 if force_kinds != 0 => INTEGRATOR_RK4,
            _ => INTEGRATOR_EULER,
        };
        let constants = (gpu.shapes.constants())
            .with("ONE_SPAWNER", one_spawner && desc.source != Source::Host)
            .with("INTEGRATOR", integrator)
            .with("FORCE_KINDS", force_kinds)
            .with("FIELDS", volumes.field_count())
            .with(
                "COLLIDER_KINDS",
                colliders.map(|collider| describe::collider_kind(&collider.solid)).fold(0, bits),
            )
            .with("HAS_DRAG", forces().any(Force::drags))
            .with("HAS_MASS", emitters().any(|emitter| emitter.mass != 1.0.into()))
            .with(
                "HAS_OWN_MOTION",
                emitters()
                    .any(|e| [e.velocity, e.angular_velocity, [e.inherit_velocity; 3]] != [[0.0; 3]; 3]),
            )
            .with("HAS_SETTLE", desc.settle > 0.0)
            .with("BY_DISTANCE", desc.sort_by == SortBy::Distance);
        let passes = match desc.source {
            Source::Pool => Passes::Pool(pool::Passes::new(gpu, &constants)?),
            Source::Stream => Passes::Stream(stream::Passes::new(gpu, desc, effects, &constants)?),
            Source::Host => Passes::Host,
            Source::Stateless => {
                Passes::Stateless(Kernel::compute(gpu, "stateless_census.stateless.comp", &constants)?)
            }
        };
        Ok(Self { constants, volumes, passes })
    }

    /// Compiles the pool's eviction, which a system needs only once it has priorities.
    pub fn enable_eviction(&mut self, gpu: &Arc<Gpu>) -> Result<()> {
        match &mut self.passes {
            Passes::Pool(passes) => passes.enable_eviction(gpu),
            _ => Ok(()),
        }
    }

    /// A stream's pass for `rate = "fill"`, if any effect has that.
    pub(super) fn fill(&self) -> Option<&Kernel> {
        if let Passes::Stream(passes) = &self.passes { passes.fill.as_deref() } else { None }
    }

    pub(super) fn bind(&self, bindings: &Bindings) -> Result<Passes<Bound>> {
        Ok(match &self.passes {
            Passes::Pool(passes) => Passes::Pool(passes.bind(bindings)?),
            Passes::Stream(passes) => Passes::Stream(passes.bind(bindings)?),
            Passes::Host => Passes::Host,
            Passes::Stateless(census) => Passes::Stateless(census.bind(bindings)?),
        })
    }
}
