//! Vector fields, distance fields, images and meshes, as plain data. Nothing here knows about Vulkan.

mod asset;
mod bitmap;
mod cells;
pub(crate) mod density;
mod fields;
mod gltf;
mod grid;
mod images;
mod mesh;
mod obj;
mod relief;
mod resample;
pub(crate) mod srgb;
pub(crate) mod text;

pub use asset::Asset;
pub use bitmap::Bitmap;
pub(crate) use cells::{Artwork, Outline, SheetLayout};
pub use grid::Grid;
pub use mesh::Mesh;
pub(crate) use mesh::Triangle;
pub(crate) use relief::Relief;
