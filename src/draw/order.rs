//! How one view orders its sprites for the raster paths.

use std::sync::Arc;

use super::{Recipe, auto};
use crate::gpu::{Bindings, Buffer, Gpu, Groups, Kernel, Next, Recorder};
use crate::sort::{Bitonic, Radix, SortStep, sort_pairs};
use crate::{Result, Sort};

pub(super) enum Order {
    /// That of the storage, which may have been sorted itself.
    Storage,
    /// Pairs that persist from frame to frame, of which `set_up` have been written.
    Kept { kernel: Arc<Kernel>, step: SortStep, set_up: u32 },
    /// With both sorts, each frame chooses.
    Full { size: Arc<Kernel>, bitonic: Option<Bitonic>, radix: Option<Box<Radix>> },
}

/// What a sort works on.
pub(super) struct Sorting<'a> {
    pub bindings: &'a Bindings,
    pub pairs: &'a Buffer,
    pub size: &'a Buffer,
    /// Whether the tiled path has written `size` and the draw's arguments, for a radix sort.
    pub is_sized: bool,
    /// At least the number of pairs.
    pub most: u32,
    pub passes: u32,
}

impl Order {
    pub fn new(gpu: &Arc<Gpu>, recipe: &Recipe) -> Result<Self> {
        let kernel = |name| Kernel::compute(gpu, name, &recipe.constants);
        Ok(match recipe.sort {
            Sort::None => Self::Storage,
            Sort::OddEven => {
                Self::Kept { kernel: kernel("odd_even.comp")?, step: SortStep::new(0), set_up: 0 }
            }
            sort => Self::Full {
                size: kernel("sort_size.comp")?,
                bitonic: (sort != Sort::Radix).then(|| Bitonic::new(gpu)).transpose()?,
                radix: (sort != Sort::Bitonic)
                    .then(|| Radix::new(gpu, recipe.slots, true).map(Box::new))
                    .transpose()?,
            },
        })
    }

    pub fn bytes(&self) -> u64 {
        if let Self::Full { radix: Some(radix), .. } = self { radix.bytes() } else { 0 }
    }

    /// Flushes the pairs to the vertex shader, and returns the sort that it took.
    pub fn record(&mut self, recorder: &mut Recorder, sorting: &Sorting) -> Result<Sort> {
        let &Sorting { bindings, pairs, size, most, is_sized, passes } = sorting;
        match self {
            Self::Storage => Ok(Sort::None),
            Self::Kept { kernel, step, set_up } => {
                step.resize(*set_up);
                sort_pairs(recorder, &kernel.bind(bindings)?, step, passes, Next::VERTEX);
                Ok(Sort::OddEven)
            }
            Self::Full { size: sizing, bitonic, radix } => {
                let prefers_bitonic =
                    radix.is_none() || (!is_sized && auto::full_sort(most) == Sort::Bitonic);
                let bitonic = bitonic.as_ref().filter(|_| prefers_bitonic);
                if !is_sized {
                    let sorts_hidden = u32::from(bitonic.is_some() && radix.is_some());
                    let kernel = sizing.bind(bindings)?;
                    recorder
                        .pass("size the sort")
                        .dispatch(&kernel, &sorts_hidden, Groups::Count(1))
                        .flush(Next::COMPUTE | Next::INDIRECT | Next::VERTEX | Next::COPY);
                }
                match (bitonic, radix) {
                    (Some(sort), _) => {
                        sort.record(recorder, bindings, size, most, Next::VERTEX).map(|()| Sort::Bitonic)
                    }
                    (None, Some(sort)) => {
                        sort.record(recorder, pairs.range(), size, Next::VERTEX).map(|()| Sort::Radix)
                    }
                    (None, None) => unreachable!("a full order has a sort"),
                }
            }
        }
    }
}
