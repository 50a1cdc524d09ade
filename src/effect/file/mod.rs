//! The TOML form of an effect.

mod color;
mod hints;
mod load;
mod mend;
pub(super) mod reader;
mod review;
pub(super) mod sections;
mod syntax;
mod tables;
mod tree;
mod values;

use super::{Effect, Fog, Lights, Preview, SystemDesc};
pub use load::LoadOptions;
pub use review::Review;

/// All that an effect file holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct EffectFile {
    /// `[system]`
    pub system: SystemDesc,
    /// `[[emitter]]`, `[[force]]`, `[[collider]]` and `[[light]]`
    pub effect: Effect,
    /// `[lights]`
    pub lights: Lights,
    /// `[fog]`
    pub fog: Option<Fog>,
    /// `[preview]`
    pub preview: Preview,
}
