//! Kernels that a system needs only once an effect uses their feature.

use super::{Catalog, Family, Kinds};
use crate::Result;
use crate::gpu::{Bindings, Bound, Constants, Context};

pub(crate) struct Kit<const N: usize> {
    shaders: [&'static str; N],
    kernels: Family<&'static str>,
}

impl<const N: usize> Kit<N> {
    /// They are compiled with the first effect for which `is_needed` holds.
    pub fn new(
        context: &Context,
        catalog: &Catalog,
        is_needed: fn(&Kinds) -> bool,
        shaders: [&'static str; N],
        constants: Constants,
    ) -> Result<Self> {
        let context = context.clone();
        let kernels = catalog.family(
            move |kinds| if is_needed(kinds) { shaders.to_vec() } else { Vec::new() },
            move |shader| context.compute(shader, &constants),
        )?;
        Ok(Self { shaders, kernels })
    }

    pub fn is_compiled(&self) -> bool {
        self.shaders.iter().all(|shader| self.kernels.has(shader))
    }

    pub fn bind(&self, bindings: &Bindings) -> Result<[Bound; N]> {
        let bound: Vec<_> =
            self.shaders.iter().map(|shader| self.kernels.bind(shader, bindings)).collect::<Result<_>>()?;
        Ok(std::array::from_fn(|index| bound[index].clone()))
    }
}

/// A kit that is bound once a frame, for all of that frame's steps.
pub(crate) struct BoundKit<const N: usize> {
    kit: Kit<N>,
    bound: Option<[Bound; N]>,
}

impl<const N: usize> BoundKit<N> {
    /// It starts unbound.
    pub fn new(
        context: &Context,
        catalog: &Catalog,
        is_needed: fn(&Kinds) -> bool,
        shaders: [&'static str; N],
    ) -> Result<Self> {
        Ok(Self { kit: Kit::new(context, catalog, is_needed, shaders, Constants::default())?, bound: None })
    }

    pub fn is_compiled(&self) -> bool {
        self.kit.is_compiled()
    }

    /// Binds the kernels if this frame uses them, and otherwise lets go of the last frame's.
    pub fn bind_if(&mut self, is_used: bool, bindings: &Bindings) -> Result<()> {
        self.bound = if is_used { Some(self.kit.bind(bindings)?) } else { None };
        Ok(())
    }

    /// The kernels, if this frame uses them.
    pub fn get(&self) -> Option<&[Bound; N]> {
        self.bound.as_ref()
    }
}
