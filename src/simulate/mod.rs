//! Births, motion and deaths: everything that happens once a frame.

mod births;
mod clock;
mod collider;
mod controls;
mod describe;
mod emission;
mod guide;
mod instance;
mod instances;
mod ledger;
mod placement;
mod playing;
mod records;
mod roster;
mod run;
mod simulation;
mod snapshot;
mod sources;
mod step;
mod style;
mod surroundings;
mod tables;
mod watchlist;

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
