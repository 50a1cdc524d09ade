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

    /// For a frame that may have no use for them.
    pub fn bind_if(&self, is_used: bool, bindings: &Bindings) -> Result<Option<[Bound; N]>> {
        is_used.then(|| self.bind(bindings)).transpose()
    }
}
