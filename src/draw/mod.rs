//! From particles to pixels: everything that happens once a view.

mod auto;
mod fused;
mod layer;
mod looks;
mod order;
mod raster;
mod recipe;
mod records;
mod renderer;
mod scene;
mod sheets;
mod splat;
mod sprites;
mod target;
mod tiled;
mod uniforms;
mod view;

pub(crate) use looks::Looks;
pub use recipe::DebugView;
pub(crate) use recipe::{Ingredients, Recipe};
pub(crate) use renderer::Renderer;
pub use target::TargetDesc;
pub(crate) use view::{Frame, View};
