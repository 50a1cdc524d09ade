//! From particles to pixels: everything that happens once a view.

mod auto;
mod brightness;
mod hidden;
mod job;
mod layer;
mod look_record;
mod looks;
mod order;
mod paths;
mod plan;
mod recipe;
mod records;
mod renderer;
mod scene_distances;
mod sprites;
mod target;
mod uniforms;
mod view;

pub(crate) use job::Inputs;
pub(crate) use looks::Looks;
pub use recipe::DebugView;
pub use target::TargetDesc;
pub(crate) use view::View;
