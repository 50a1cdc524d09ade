//! What the declarations come to.

use super::limits::Limits;
use crate::assets::Grid;
use crate::effect::check::at::{At, Check, Checked};
#[cfg(feature = "toml")]
use crate::effect::file::reader::{Entry, FromEntry, Parsed};
#[cfg(feature = "toml")]
use crate::effect::schema::{Describe, Type};

/// What is declared of one key.
pub(crate) struct Declaration {
    pub name: &'static str,
    pub limits: Limits,
    /// The lines of its doc comment.
    #[cfg(feature = "toml")]
    pub doc: &'static [&'static str],
    /// Set on the first key of a topic.
    #[cfg(feature = "toml")]
    pub topic: Option<&'static str>,
    #[cfg(feature = "toml")]
    pub is_required: bool,
}

/// The first paragraph of a doc comment, which is written for files and for Rust alike.
#[cfg(feature = "toml")]
pub(crate) fn help_in(doc: &[&str]) -> String {
    doc.iter().map(|line| line.trim()).take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

/// A table of an effect file: its keys, each with the field that holds it.
pub(crate) trait Table {
    fn keys(&self) -> Vec<(Declaration, &dyn Value)>;
    #[cfg(feature = "toml")]
    fn keys_mut(&mut self) -> Vec<(Declaration, &mut dyn Value)>;
}

/// A table whose `type` decides which other keys it has.
pub(crate) trait Typed: Sized {
    /// For each variant, the words that name it and the lines of its doc comment.
    #[cfg(feature = "toml")]
    const TYPES: &[(&[&str], &[&str])];

    /// With the defaults of that type, if there is one.
    fn of_type(word: &str) -> Option<Self>;
    fn type_name(&self) -> &'static str;
}

/// The value that reading starts from: a table's defaults, or a stand-in for a required key.
pub(crate) trait Blank {
    fn blank() -> Self;
}

/// What a key can hold.
pub(crate) trait Value: Check {
    #[cfg(feature = "toml")]
    fn read(&mut self, entry: &Entry) -> Parsed<()>;
    #[cfg(feature = "toml")]
    fn describe(&self, limits: &Limits) -> Type;
    #[cfg(feature = "toml")]
    fn to_toml(&self) -> Option<String>;
}

#[cfg(feature = "toml")]
impl<T: Check + FromEntry + Describe> Value for T {
    fn read(&mut self, entry: &Entry) -> Parsed<()> {
        entry.read().map(|value| *self = value)
    }

    fn describe(&self, limits: &Limits) -> Type {
        T::describe(limits)
    }

    fn to_toml(&self) -> Option<String> {
        Describe::to_toml(self)
    }
}

#[cfg(not(feature = "toml"))]
impl<T: Check> Value for T {}

/// Holds every value of a table, and of those within it, against its limits.
pub(crate) fn check_keys(at: &At, table: &impl Table) -> Checked {
    table.keys().iter().try_for_each(|(key, value)| value.check(at, key.name, &key.limits))
}

impl<T: Blank> Blank for Box<T> {
    fn blank() -> Self {
        Self::new(T::blank())
    }
}

impl Blank for f32 {
    fn blank() -> Self {
        0.0
    }
}

impl Blank for String {
    fn blank() -> Self {
        Self::new()
    }
}

impl Blank for [f32; 3] {
    fn blank() -> Self {
        [0.0; 3]
    }
}

impl Blank for Grid<f32> {
    fn blank() -> Self {
        Self::of_values([1; 3], vec![0.0]).expect("one cell is a grid")
    }
}
