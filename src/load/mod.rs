//! From an effect to what a system plays: first the slow part, on any thread, and then the system takes it in.

mod cells;
mod host_meshes;
mod influences;
mod kin;
mod library;
mod loader;
mod prepared;
mod sharing;

pub use host_meshes::HostMesh;
pub(crate) use influences::{Arrangement, Influences};
pub(crate) use library::{Library, Loaded, MAX_EMITTERS};
pub use loader::Loader;
pub use prepared::PreparedEffect;
pub(crate) use prepared::{Prepared, PreparedEmitter, SheetSupply, Supply};
