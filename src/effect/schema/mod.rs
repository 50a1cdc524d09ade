//! Every key of an effect file, with its type, default and help: what an editor needs to build its controls.
//!
//! ```
//! use spindrift::effect::schema::{self, Type};
//!
//! let system = schema::keys().into_iter().find(|key| key.name == "system").unwrap();
//! let Type::Table(keys) = system.value else { unreachable!() };
//! let capacity = keys.iter().find(|key| key.name == "capacity").unwrap();
//! assert_eq!(capacity.default.as_deref(), Some("100000"));
//! ```
//!
//! A later release may add keys, reword their help, and give a key a wider [`Type`].

mod tables;
mod types;
mod values;

pub use tables::keys;
pub(crate) use types::Describe;
pub use types::{Choice, Key, Type};
