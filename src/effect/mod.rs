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
mod settings;
mod shapes;
mod sheet;
mod timetable;
mod trail_looks;
mod values;

pub(crate) use axes::Axes;
pub use axes::{Handedness, Up};
pub use colliders::{Collider, Solid};
pub use emitter::{Burst, Emitter, Launch, RandomVelocity, Rate};
pub(crate) use family::GENERATIONS;
pub use family::{EventKind, Parent, Trigger};
#[cfg(feature = "toml")]
pub use file::{EffectFile, LoadOptions};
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
        /// What pushes them.
        forces as "force": Vec<Force> = Vec::new();
        /// What they hit.
        colliders as "collider": Vec<Collider> = Vec::new();
        /// Lights that move with each instance, and shine on all of the system's lit particles.
        lights as "light": Vec<PointLight> = Vec::new();
    }
}

/// An enum whose variants an effect file names with a word.
macro_rules! keyword_enum {
    ($(#[$doc:meta])* $type:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $type {
            /// Every choice. Later releases may add more.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
        }

        /// The word that an effect file uses.
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $word,)*
                })
            }
        }
    };
}
use keyword_enum;
