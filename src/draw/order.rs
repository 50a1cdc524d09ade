//! How one view orders its sprites for the raster paths.

use std::sync::Arc;

use super::Recipe;
use crate::gpu::{Bindings, Buffer, Gpu, Groups, Kernel, Next, Recorder};
use crate::sort::{Bitonic, Radix, SortStep, sort_pairs};
use crate::{Result, Sort};

pub(super) enum Order {
    /// That of the storage, which may have been sorted itself.
    Storage,
    /// Pairs that persist from frame to frame, of which `set_up` have been written.
    Kept {
        kernel: Arc<Kernel>,
        step: SortStep,
        set_up: u32,
    },
    Bitonic {
        size: Arc<Kernel>,
        sort: Bitonic,
    },
    Radix {
        size: Arc<Kernel>,
        sort: Box<Radix>,
    },
}

/// What a sort works on.
pub(super) struct Sorting<'a> {
    pub bindings: &'a Bindings,
    pub pairs: &'a Buffer,
    pub size: &'a Buffer,
    /// Whether `size` and the draw's arguments have been written.
    pub is_sized: bool,
    /// At least the number of pairs.
    pub most: u32,
    pub passes: u32,
}

impl Order {
    pub fn new(gpu: &Arc<Gpu>, recipe: &Recipe) -> Result<Self> {
        let kernel = |name| Kernel::compute(gpu, name, &recipe.constants);
        Ok(match recipe.sort {
            Sort::OddEven => {
                Self::Kept { kernel: kernel("odd_even.comp")?, step: SortStep::new(0), set_up: 0 }
            }
            Sort::Bitonic => Self::Bitonic { size: kernel("sort_size.comp")?, sort: Bitonic::new(gpu)? },
            Sort::Radix => Self::Radix {
                size: kernel("sort_size.comp")?,
                sort: Box::new(Radix::new(gpu, recipe.slots, true)?),
            },
            _ => Self::Storage,
        })
    }

    pub fn bytes(&self) -> u64 {
        if let Self::Radix { sort, .. } = self { sort.bytes() } else { 0 }
    }

    /// Flushes the pairs to the vertex shader.
    pub fn record(&mut self, recorder: &mut Recorder, sorting: &Sorting) -> Result<()> {
        let &Sorting { bindings, pairs, size, most, .. } = sorting;
        if let Self::Bitonic { size, .. } | Self::Radix { size, .. } = self
            && !sorting.is_sized
        {
            let kernel = size.bind(bindings)?;
            recorder
                .pass("size the sort")
                .dispatch(&kernel, &(), Groups::Count(1))
                .flush(Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::COPY);
        }
        match self {
            Self::Storage => Ok(()),
            Self::Kept { kernel, step, .. } => {
                step.resize(most);
                sort_pairs(recorder, &kernel.bind(bindings)?, step, sorting.passes, Next::VERTEX);
                Ok(())
            }
            Self::Bitonic { sort, .. } => sort.record(recorder, bindings, size, most, Next::VERTEX),
            Self::Radix { sort, .. } => sort.record(recorder, pairs.range(), size, Next::VERTEX),
        }
    }
}
