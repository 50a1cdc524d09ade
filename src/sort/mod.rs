//! Sorting on the GPU. Nothing here knows about particles, only keys and buffers.

mod bitonic;
mod odd_even;
mod radix;
mod records;
mod sorter;
mod step;

pub(crate) use bitonic::Bitonic;
pub(crate) use odd_even::{NetworkPass, record_network, sort_pairs};
pub(crate) use radix::Radix;
pub(crate) use records::{Pair, SortSize};
pub use sorter::{PairBuffer, Sorter};
pub use step::{SortPass, SortStep};
