//! Each key of an effect file is declared once, as a field of a [`table!`] or of a variant in [`types!`]:
//!
//! ```text
//! ["Topic"]
//! /// The key's help.
//! ///
//! /// More for Rust programmers alone.
//! field as "key": Type = default, limits;
//! ```
//!
//! The field's name serves as the key unless `as` gives another. A key without a default is required, and one without
//! [limits](limits::Limits) takes any number. A topic holds for the keys after it too. The reader, the checks and the
//! [schema](super::schema) all walk these declarations.

mod keyword;
pub(super) mod limits;
mod macros;
mod table;

#[cfg(feature = "toml")]
pub(super) use keyword::Word;
pub(super) use keyword::{Keyword, keyword_enum};
pub(super) use macros::{blank_or, key, table, types};
#[cfg(feature = "toml")]
pub(super) use table::help_in;
pub(super) use table::{Blank, Declaration, Table, Typed, Value, check_keys};
