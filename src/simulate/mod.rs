//! Births, motion and deaths: everything that happens once a frame.

mod describe;
mod emission;
mod fed;
mod fused;
mod kernels;
mod ledger;
mod placement;
mod pool;
mod records;
mod reorder;
mod scene;
mod simulation;
mod snapshot;
mod stateless;
mod step;
mod store;
mod stream;
mod tables;
mod volumes;

pub use fed::{FedSprite, SpriteBatch};
pub(crate) use fused::Fused;
pub(crate) use kernels::Kernels;
pub use placement::{Placement, Playback, Priority};
pub(crate) use records::SortKey;
pub(crate) use scene::Scene;
pub(crate) use simulation::Simulation;
pub use snapshot::{Particle, Snapshot};
pub use step::{CollisionDepth, SceneNormals, Step};
pub(crate) use store::Store;
pub(crate) use stream::StreamStep;
