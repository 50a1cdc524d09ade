//! Vector fields, distance fields and images, as plain data. Nothing here knows about Vulkan.

mod asset;
mod bitmap;
mod cells;
mod fields;
mod grid;
mod relief;
pub(crate) mod text;

pub use asset::Asset;
pub use bitmap::Bitmap;
pub(crate) use cells::{Cells, Outline};
pub use grid::Grid;
pub(crate) use relief::Relief;
