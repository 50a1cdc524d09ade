//! From particles to pixels: everything that happens once a view.

mod auto;
mod brightness;
mod chooser;
mod chunk_sort;
mod hidden;
mod job;
mod joints;
mod lamps;
mod layer;
mod look_record;
mod looks;
mod meshes;
mod motion;
mod order;
mod paths;
mod plan;
mod recipe;
mod records;
mod renderer;
mod scene_distances;
mod sprites;
mod target;
mod trials;
mod uniforms;
mod varyings;
mod view;

pub(crate) use job::Inputs;
pub(crate) use looks::Looks;
pub use meshes::{MeshBatch, MeshTransform};
pub use recipe::DebugView;
pub(crate) use recipe::Setup;
pub use target::TargetDesc;
pub(crate) use view::View;
