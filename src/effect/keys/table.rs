//! What the declarations come to.

use super::limits::Limits;
use crate::assets::Grid;
use crate::effect::check::at::{At, Check, Checked};
#[cfg(feature = "toml")]
use crate::effect::file::reader::{Entry, FromEntry, Parsed};

#[cfg_attr(not(feature = "toml"), allow(dead_code, reason = "the checks need only the name and the limits"))]
pub(crate) struct Key {
    pub name: &'static str,
    pub help: &'static str,
    pub limits: Limits,
    pub is_required: bool,
}

/// A table of an effect file: its keys, each with the field that holds it.
pub(crate) trait Table {
    fn keys(&self) -> Vec<(Key, &dyn Value)>;
    #[cfg(feature = "toml")]
    fn keys_mut(&mut self) -> Vec<(Key, &mut dyn Value)>;
}

/// A table whose `type` decides which other keys it has.
pub(crate) trait Typed: Sized {
    #[cfg(feature = "toml")]
    const TYPES: &[&str];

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
}

#[cfg(feature = "toml")]
impl<T: Check + FromEntry> Value for T {
    fn read(&mut self, entry: &Entry) -> Parsed<()> {
        entry.read().map(|value| *self = value)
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
