//! Births, motion and deaths: everything that happens once a frame.

mod births;
mod clock;
mod collider;
mod describe;
mod emission;
mod instance;
mod instances;
mod ledger;
mod placement;
mod playing;
mod records;
mod roster;
mod simulation;
mod snapshot;
mod sources;
mod step;
mod surroundings;
mod tables;

pub(crate) use instances::Instances;
pub(crate) use ledger::Bounds;
pub use placement::{Placement, Playback, Priority};
pub(crate) use playing::Playing;
pub(crate) use records::{Bucket as BucketRecord, SortKey};
pub(crate) use simulation::Simulation;
pub(crate) use snapshot::Numbering;
pub use snapshot::{Particle, Snapshot};
pub use sources::{FedSprite, SpriteBatch};
pub(crate) use sources::{FusedStep, StreamStep};
pub use step::{CollisionDepth, SceneNormals, Step};
