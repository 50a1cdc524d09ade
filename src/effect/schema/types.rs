use std::ops::RangeInclusive;

use crate::effect::keys::limits::Limits;

/// A key of one of a file's tables.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Key {
    /// As a file writes it.
    pub name: &'static str,
    /// What it does, in a few sentences of Markdown.
    pub help: String,
    /// The heading that it goes under in a table of many keys, or else empty.
    pub topic: &'static str,
    /// What it takes.
    pub value: Type,
    /// What it is when a file leaves it out, as TOML. `None` if it is then unset or empty, or is a table.
    pub default: Option<String>,
    /// Whether a file must give it.
    pub is_required: bool,
}

/// What a key takes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Type {
    /// `true` or `false`.
    Flag,
    /// Any text.
    Text,
    /// A path that starts from the effect file's folder.
    File,
    /// The name or the index of one of the effect's emitters.
    Emitter,
    /// A whole number within these limits.
    Whole(RangeInclusive<u32>),
    /// A number within these limits. A limit of ±10⁹ is only that of all numbers.
    Number(RangeInclusive<f32>),
    /// A list of so many numbers, each within these limits.
    Vector(usize, RangeInclusive<f32>),
    /// Three linear numbers or `"#rrggbb"`. An alpha may follow, but must be 1.
    Color,
    /// Three or four linear numbers, `"#rrggbb"` or `"#rrggbbaa"`.
    ColorWithAlpha,
    /// One of these words.
    Word(Vec<Choice>),
    /// One such value, or `[min, max]`.
    Range(Box<Type>),
    /// One such value, or a list of `{ at, value }` whose `at` rises within these limits.
    Curve(Box<Type>, RangeInclusive<f32>),
    /// A list of such values.
    List(Box<Type>),
    /// One such value, or a list of them in any order.
    Set(Box<Type>),
    /// A table with these keys.
    Table(Vec<Key>),
    /// A table whose key `type` is one of the choices. It has that choice's keys, and also the keys here.
    Typed(Vec<Choice>, Vec<Key>),
    /// Any of these.
    AnyOf(Vec<Type>),
}

/// A word that a key takes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// As a file writes it.
    pub word: &'static str,
    /// Other words that are read as this one.
    pub synonyms: &'static [&'static str],
    /// What it means, in Markdown.
    pub help: String,
    /// In a [`Type::Typed`], the keys that go with it.
    pub keys: Vec<Key>,
}

/// A Rust type that a key holds.
pub(crate) trait Describe {
    fn describe(limits: &Limits) -> Type;

    /// This value as TOML, for those that serve as defaults.
    fn to_toml(&self) -> Option<String> {
        None
    }
}
