//! Each key of an effect file is declared once, as a field of a [`table!`] or of a variant in [`types!`]:
//!
//! ```text
//! /// One line of help.
//! field as "key": Type = default, limits;
//! ```
//!
//! The field's name serves as the key unless `as` gives another. A key without a default is required, and one without
//! [limits](limits::Limits) takes any number. The reader and the checks walk these declarations.

pub(super) mod limits;
mod macros;
#[cfg(all(test, feature = "toml"))]
mod manual;
mod table;

pub(super) use macros::{blank_or, key, table, types};
pub(super) use table::{Blank, Key, Table, Typed, Value, check_keys};
