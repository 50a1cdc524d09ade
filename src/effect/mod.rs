//! What an effect is. Nothing here knows about Vulkan.
//!
//! The fields are the keys of an effect file, with the same units: metres, seconds and degrees,
//! right-handed with +Y up, linear colours with straight alpha. Start from a `default()` or a
//! constructor and set what differs, so that new fields do not break your code.

mod axes;
mod check;
mod colliders;
mod emitter;
mod family;
#[cfg(feature = "toml")]
mod file;
mod forces;
mod forms;
mod keys;
mod lights;
mod looks;
#[cfg(feature = "toml")]
mod preview;
mod prewarm;
#[cfg(feature = "toml")]
pub mod schema;
mod settings;
mod shapes;
mod sheet;
mod timetable;
mod trail_looks;
mod values;
#[cfg(feature = "toml")]
mod warnings;

pub(crate) use axes::Axes;
pub use axes::{Handedness, Up};
pub use colliders::{Collider, Solid};
pub use emitter::{Burst, Emitter, Launch, RandomVelocity, Rate};
pub(crate) use family::GENERATIONS;
pub use family::{EventKind, Parent, Trigger};
#[cfg(feature = "toml")]
pub use file::{EffectFile, LoadOptions, Review};
pub use forces::{Attractor, Field, FieldMode, Force, Orbit, Qualified, Vectors, Vortex};
pub use forms::{Model, Trail};
pub use lights::{Fog, Lights, PointLight};
pub use looks::{Aspect, Blend, Facing, Lighting};
#[cfg(feature = "toml")]
pub use preview::{ColorFormat, Preview, PreviewMotion, PreviewSolid};
pub(crate) use prewarm::MOST_PREWARM_STEPS;
pub use settings::{Draw, Integrator, Sort, SortBy, SortPasses, Source, SystemDesc};
pub use shapes::{Shape, Shaping};
pub use sheet::{Filter, Frame, Picture, Sheet, Sprite, Volume};
pub(crate) use timetable::{Ramp, Timetable, Volley};
pub(crate) use values::departs_from_one;
pub use values::{Between, Keyframe};

keys::table! {
    /// Emitters, with the forces and colliders that act on their particles.
    #[derive(Clone, Debug, Default, PartialEq)]
    pub struct Effect {
        /// Where particles come from, and how they look.
        emitters as "emitter": Vec<Emitter> = Vec::new();
        /// What pushes the particles.
        forces as "force": Vec<Force> = Vec::new();
        /// What the particles hit.
        colliders as "collider": Vec<Collider> = Vec::new();
        /// Lights that move with each instance, and shine on all of the system's lit particles.
        lights as "light": Vec<PointLight> = Vec::new();
    }
}
